package kombridge.mirror;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.mime.Body;
import kombridge.mime.Letter;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.mirror.ListManager.Column;
import kombridge.store.Blob;
import kombridge.store.Mirrors;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a conference asks of its outside list: to join or leave, with the one confirmation that this
 * calls for, and any other command.
 */
public final class ListRequests {
  private static final Logger LOG = LoggerFactory.getLogger(ListRequests.class);

  /** How long after the request a confirmation is answered. */
  private static final Duration VALIDITY = Duration.ofDays(1);

  private static final int EXCERPT = 400;

  private final Store store;
  private final Mirrors mirrors;
  private final ListMembership membership;
  private final Conference conference;
  private final String list;
  private final ListAddress own;

  ListRequests(Store store, ListMembership membership, String list) {
    this.store = store;
    this.mirrors = store.mirrors();
    this.membership = membership;
    this.conference = membership.conference();
    this.list = list;
    this.own = ListAddress.of(list);
  }

  /** Sends a request to join or leave, in place of any earlier one. */
  public void apply(boolean joining, Optional<String> to) {
    List<String> addresses = to.map(List::of).orElseGet(() -> usualAddresses(verb(joining)));
    Instant expires = store.clock().instant().plus(VALIDITY);
    store.atomically(
        () -> {
          membership.application().ifPresent(this::dropMailOf);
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
  private List<String> usualAddresses(String verb) {

    // A request that the list has taken shows the way, also to a digest list or another domain.
    Stream<String> proven =
        taken().stream()
            .map(
                addresses ->
                    addresses.get(0).replaceFirst("(?i)(?<=[-+])(un)?subscribe(?=@)", verb))
            .filter(address -> address.contains(verb + "@") || own.fits(address, Column.SITE));
    Stream<ListManager> managers =
        knownManager()
            .map(Stream::of)
            .orElseGet(() -> ListManager.ALL.stream().filter(ListManager::isGuessed));
    return Stream.concat(proven, managers.map(manager -> own.at(manager.request(), verb)))
        .distinct()
        .toList();
  }

  /** The manager that the list's domain shows, or else the plus sign in its envelope sender. */
  private Optional<ListManager> knownManager() {
    boolean plus = membership.subscription().usesPlus();
    Stream<ListManager> withPlus =
        ListManager.ALL.stream().filter(manager -> plus && manager.request().contains("+"));
    return ListManager.hosting(own.domain()).or(withPlus::findFirst);
  }

  /** The addresses of the latest request, if the list has taken it. */
  private Optional<List<String>> taken() {
    return membership
        .application()
        .filter(
            found ->
                found.stage() == Mirrors.Stage.CONFIRMED || found.stage() == Mirrors.Stage.DONE)
        .map(Mirrors.Application::addresses);
  }

  private void ask(Mirrors.Application application, List<String> addresses) {
    ListCommand command = ListCommand.request(addresses.get(0), verb(application.joining()), own);
    mirrors.put(application.sent(addresses, send(command, List.of())));
  }

  /**
   * Where the list takes this command, as far as its domain and its mail have shown. Empty if its
   * commands are part of an address, and the words cannot be.
   */
  public Optional<String> addressFor(String words) {

    // Release 0.2 kept the addresses that were left to try, and there was no answer among them.
    List<String> taken = taken().filter(addresses -> addresses.size() <= 2).orElse(List.of());
    for (String address : taken) {
      Optional<ListManager> site = ListManager.serving(ListAddress.local(address));
      if (site.isPresent() && !site.get().commands().startsWith("L")) {
        return Optional.of(site.get().commands() + "@" + ListAddress.domain(address));
      }
    }
    ListManager manager =
        knownManager()
            .or(
                () ->
                    taken.stream()
                        .skip(1)
                        .flatMap(
                            address -> own.managersWith(address, Column.SERVICE, Column.PEOPLE))
                        .findFirst())
            .orElse(ListManager.ALL.get(0));
    return manager.commands().contains("WORD") && !words.matches("[A-Za-z][\\w.-]{0,30}")
        ? Optional.empty()
        : Optional.of(own.at(manager.commands(), words));
  }

  /** Sends the list a command from the conference's address, and returns its Message-ID. */
  public String send(ListCommand command) {
    return send(command, List.of());
  }

  private static String verb(boolean joining) {
    return joining ? "subscribe" : "unsubscribe";
  }

  /** The mail is not marked as automatic, since list managers ignore such commands. */
  private String send(ListCommand command, List<String> answered) {
    String id = store.config().newMessageId();
    Letter letter =
        new Letter()
            .date(store.clock().instant())
            .mailbox("From", new Mailbox("", membership.ownAddress()))
            .text("Subject", command.subject())
            .header("Message-ID", id)
            .ids("In-Reply-To", answered);
    Outgoing mail =
        new Outgoing(
            Outgoing.Kind.LIST_COMMAND,
            conference.number(),
            Optional.empty(),
            id,
            Plain.shorten(command.subject(), 200));
    store
        .outbox()
        .add(
            mail,
            Blob.of(letter.toBytes(Body.text(command.body()))),
            List.of(Outbox.Addressee.of(command.to())));
    return id;
  }

  /**
   * Acts on a notice that the list has sent and that concerns no post, within a transaction.
   *
   * @return whether it was the awaited request to confirm, and has been answered
   */
  public boolean hear(ListNotice notice, Mail mail, String envelopeSender) {
    membership.noteNotice(notice.kind(), envelopeSender);
    Optional<Mirrors.Application> open = underWay();
    if (open.isEmpty()) {
      return false;
    }
    Mirrors.Application application = open.get();
    boolean joining = application.joining();
    List<String> route = List.of(application.addresses().get(0), answerer(mail, application));
    String words = ListNotice.excerpt(mail.subject() + "\n" + mail.body(), EXCERPT);
    boolean unanswered = application.stage() != Mirrors.Stage.CONFIRMED;
    if (unanswered
        && notice.answer().isPresent()
        && notice.kind() == ListNotice.Kind.CONFIRM_UNCLEAR) {
      String command = notice.answer().get().line(conference.address());
      mirrors.put(application.at(Mirrors.Stage.UNCLEAR, words + "\n\n" + command));
      return false;
    }
    if (unanswered
        && notice.answer().isPresent()
        && notice.kind()
            == (joining ? ListNotice.Kind.CONFIRM_JOIN : ListNotice.Kind.CONFIRM_LEAVE)) {
      String id = send(notice.answer().get(), mail.headers().ids("Message-ID"));
      mirrors.put(application.at(Mirrors.Stage.CONFIRMED, "").sent(route, id));
      store.afterCommit(
          () ->
              LOG.info(
                  "answered the list {}, confirming the request to {} conference {}",
                  list,
                  verb(joining),
                  conference.number()));
      return true;
    }
    if (notice.kind() == (joining ? ListNotice.Kind.WELCOME : ListNotice.Kind.GOODBYE)) {
      mirrors.put(
          application
              .at(Mirrors.Stage.DONE, words)
              .sent(unanswered ? route : application.addresses(), application.messageId()));
    } else if (notice.kind() == ListNotice.Kind.REFUSED) {
      mirrors.put(application.at(Mirrors.Stage.FAILED, words));
    } else if (application.stage() != Mirrors.Stage.UNCLEAR) {
      mirrors.put(application.at(application.stage(), words));
    }
    return false;
  }

  /** The list's address that wrote the notice, which shows what program runs the list. */
  private String answerer(Mail mail, Mirrors.Application application) {
    return Addresses.mailbox(mail.headers().fromAddress())
        .filter(membership.list()::isService)
        .orElse(application.addresses().get(0));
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

  /** Whether a request to join or leave awaits the list's answer. */
  public boolean isApplying() {
    return underWay().isPresent();
  }

  private Optional<Mirrors.Application> underWay() {
    return membership
        .application()
        .filter(
            found -> found.stage() != Mirrors.Stage.DONE && found.stage() != Mirrors.Stage.FAILED)
        .filter(found -> found.expires().isAfter(store.clock().instant()));
  }
}
