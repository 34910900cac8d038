package kombridge.mirror;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Body;
import kombridge.mime.Letter;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Mirrors;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A conference's membership of its outside list: asking to join or leave, answering the one
 * confirmation that this calls for, and keeping track of what the list says.
 */
public final class ListMembership {
  private static final Logger LOG = LoggerFactory.getLogger(ListMembership.class);

  /** How long after the request a confirmation is answered. */
  private static final Duration VALIDITY = Duration.ofDays(1);

  private static final int EXCERPT = 400;

  private final Store store;
  private final Mirrors mirrors;
  private final Conference conference;
  private final String list;

  private ListMembership(Store store, Conference conference, String list) {
    this.store = store;
    this.mirrors = store.mirrors();
    this.conference = conference;
    this.list = list;
  }

  /** Empty unless the conference is served and mirrors a list. */
  public static Optional<ListMembership> of(Store store, ConfNo number) {
    return store
        .served()
        .get(number)
        .flatMap(
            conference ->
                conference.list().map(list -> new ListMembership(store, conference, list)));
  }

  public Conference conference() {
    return conference;
  }

  /** The list's addresses, with those around the one that the operator last sent a request to. */
  public ListAddress list() {
    ListAddress own = ListAddress.of(list);
    return application().map(found -> own.alsoAt(found.addresses().get(0))).orElse(own);
  }

  public Mirrors.Subscription subscription() {
    return mirrors.subscription(conference.number(), list);
  }

  public Optional<Mirrors.Application> application() {
    return mirrors.application(conference.number(), list);
  }

  /** Sends a request to join or leave, in place of any earlier one. */
  public void apply(boolean joining, Optional<String> to) {
    List<String> addresses = to.map(List::of).orElseGet(() -> usualAddresses(joining));
    Instant expires = store.clock().instant().plus(VALIDITY);
    store.atomically(
        () -> {
          application().ifPresent(this::dropMailOf);
          ask(
              new Mirrors.Application(
                  conference.number(),
                  list,
                  joining,
                  addresses,
                  "",
                  Mirrors.Stage.ASKED,
                  "",
                  expires),
              addresses);
        });
  }

  private void dropMailOf(Mirrors.Application earlier) {
    store
        .outbox()
        .find(Addresses.bare(earlier.messageId()), Optional.empty())
        .forEach(delivery -> store.outbox().drop(delivery, "a later request has taken its place"));
  }

  /**
   * The addresses to try, each if the one before is refused. The one with a plus sign comes last
   * unless it is known to be right, since other lists would take mail to it for a post.
   */
  private List<String> usualAddresses(boolean joining) {
    ListAddress own = ListAddress.of(list);
    String plus = own.name() + "+" + verb(joining) + "@" + own.domain();
    return subscription().usesPlus() || own.domain().equals("googlegroups.com")
        ? List.of(plus)
        : List.of(
            own.name() + "-" + verb(joining) + "@" + own.domain(), "sympa@" + own.domain(), plus);
  }

  private void ask(Mirrors.Application application, List<String> addresses) {
    String to = addresses.get(0);
    // An address that serves all the lists of a site must be told which one is meant.
    boolean shared = to.matches("(?i)(sympa|majordomo|listserv)@.*");
    String command =
        verb(application.joining()) + (shared ? " " + ListAddress.of(list).name() : "");
    String body = to.matches("(?i)(majordomo|listserv)@.*") ? command : "";
    mirrors.put(application.sent(addresses, send(to, command, List.of(), body)));
  }

  private static String verb(boolean joining) {
    return joining ? "subscribe" : "unsubscribe";
  }

  /** The mail is not marked as automatic, since list managers ignore such commands. */
  private String send(String to, String subject, List<String> answered, String body) {
    String id = "<" + UUID.randomUUID() + "@" + store.config().mail().domain() + ">";
    Letter letter =
        new Letter()
            .date(store.clock().instant())
            .mailbox("From", new Mailbox("", store.config().address(conference.address())))
            .text("Subject", subject)
            .header("Message-ID", id)
            .ids("In-Reply-To", answered);
    Outgoing mail =
        new Outgoing(
            Outgoing.Kind.LIST_COMMAND,
            conference.number(),
            Optional.empty(),
            id,
            Plain.shorten(subject, 200));
    store
        .outbox()
        .add(mail, Blob.of(letter.toBytes(Body.text(body))), List.of(Outbox.Addressee.of(to)));
    return id;
  }

  /**
   * Acts on a notice that the list has sent and that concerns no post, within a transaction.
   *
   * @return whether it was the awaited request to confirm, and has been answered
   */
  public boolean hear(ListNotice notice, Mail mail, String envelopeSender) {
    standing(notice.kind()).ifPresent(standing -> note(standing, envelopeSender));
    Optional<Mirrors.Application> open = underWay();
    if (open.isEmpty()) {
      return false;
    }
    Mirrors.Application application = open.get();
    boolean joining = application.joining();
    Optional<String> replyTo = notice.replyTo().flatMap(Addresses::mailbox);
    if (application.stage() == Mirrors.Stage.ASKED
        && notice.kind() == (joining ? ListNotice.Kind.CONFIRM_JOIN : ListNotice.Kind.CONFIRM_LEAVE)
        && replyTo.isPresent()) {
      String id =
          send(
              replyTo.get(),
              "Re: " + Plain.shorten(mail.subject(), 500),
              mail.headers().ids("Message-ID"),
              "");
      mirrors.put(application.at(Mirrors.Stage.CONFIRMED, "").sent(application.addresses(), id));
      store.afterCommit(
          () ->
              LOG.info(
                  "confirmed to {} that conference {} is to {}",
                  list,
                  conference.number(),
                  verb(joining)));
      return true;
    }
    Mirrors.Stage stage =
        notice.kind() == (joining ? ListNotice.Kind.WELCOME : ListNotice.Kind.GOODBYE)
            ? Mirrors.Stage.DONE
            : notice.kind() == ListNotice.Kind.REFUSED ? Mirrors.Stage.FAILED : application.stage();
    mirrors.put(
        application.at(stage, ListNotice.excerpt(mail.subject() + "\n" + mail.body(), EXCERPT)));
    return false;
  }

  private static Optional<Mirrors.Standing> standing(ListNotice.Kind kind) {
    return switch (kind) {
      case WELCOME -> Optional.of(Mirrors.Standing.SUBSCRIBED);
      case GOODBYE -> Optional.of(Mirrors.Standing.UNSUBSCRIBED);
      case DISABLED -> Optional.of(Mirrors.Standing.DISABLED);
      default -> Optional.empty();
    };
  }

  /** Notes that the list has sent a post to the conference, as it does only to members. */
  public void notePost(String envelopeSender) {
    note(Mirrors.Standing.SUBSCRIBED, envelopeSender);
  }

  private void note(Mirrors.Standing standing, String envelopeSender) {
    if (standing != Mirrors.Standing.SUBSCRIBED && standing != subscription().standing()) {
      store.afterCommit(
          () -> LOG.warn("conference {} no longer gets the list {}", conference.number(), list));
    }
    mirrors.note(
        conference.number(), list, standing, ListAddress.of(list).usesPlus(envelopeSender));
  }

  public void noteFate(TextNo text, Mirrors.Fate fate) {
    mirrors.noteFate(conference.number(), text, fate);
  }

  /**
   * Whether a failure of mail with one of these IDs, or to one of these addresses, is the
   * request's.
   */
  public boolean concernsApplication(List<String> messageIds, List<String> recipients) {
    return underWay()
        .filter(
            found ->
                messageIds.contains(found.messageId())
                    || recipients.stream().anyMatch(found.addresses().get(0)::equalsIgnoreCase))
        .isPresent();
  }

  /** Tries the next address after the request's mail has failed, or gives up. */
  public void applicationFailed(String words) {
    underWay()
        .ifPresent(
            application -> {
              List<String> addresses = application.addresses();
              String said = (application.words() + "\n" + addresses.get(0) + ": " + words).strip();
              dropMailOf(application);
              if (application.stage() == Mirrors.Stage.ASKED && addresses.size() > 1) {
                ask(
                    application.at(Mirrors.Stage.ASKED, said),
                    addresses.subList(1, addresses.size()));
              } else {
                mirrors.put(application.at(Mirrors.Stage.FAILED, said));
              }
            });
  }

  private Optional<Mirrors.Application> underWay() {
    return application()
        .filter(
            found ->
                found.stage() == Mirrors.Stage.ASKED || found.stage() == Mirrors.Stage.CONFIRMED)
        .filter(found -> found.expires().isAfter(store.clock().instant()));
  }
}
