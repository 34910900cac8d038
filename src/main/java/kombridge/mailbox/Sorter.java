package kombridge.mailbox;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.bounces.Undelivered;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.importer.Request;
import kombridge.importer.Router;
import kombridge.kom.TextNo;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;
import kombridge.mime.Robots;
import kombridge.mirror.ListMembership;
import kombridge.store.Delivery;
import kombridge.store.Outgoing;
import kombridge.store.Stamps;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the gateway's mail from the owner's, by headers alone. For the gateway's, it finds the
 * recipients that the mail would have had at a site with its own domain. In doubt a mail is the
 * owner's, who can still pass it on: a private mail that has become a text cannot be called back.
 */
final class Sorter {
  /** Gives the headers of the mail that a report returns. It is asked only about reports. */
  interface Returned {
    Optional<Headers> headers() throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Sorter.class);

  private final Store store;
  private final Config config;
  private final Router router;
  private final List<ListMembership> lists;

  /** It keeps the configuration and the lists as they are now, so each batch makes its own. */
  Sorter(Store store, Router router) {
    this.store = store;
    this.config = store.config();
    this.router = router;
    this.lists =
        store.served().all().stream()
            .flatMap(found -> ListMembership.of(store, found.number()).stream())
            .toList();
  }

  /** Empty if the mail is the owner's. */
  List<Recipient> recipients(Headers headers, Returned returned) throws IOException {
    List<Recipient> fromLists = known(mirrorsOf(headers));
    // The gateway's own mail is here because the owner subscribes, unless a list has sent it back.
    if (textOf(headers).isPresent()) {
      return fromLists;
    }
    List<Recipient> addressed =
        known(Delivered.to(headers).stream().flatMap(to -> config.own().localPart(to).stream()));
    if (!addressed.isEmpty() || !fromLists.isEmpty()) {
      return addressed.isEmpty() ? fromLists : addressed;
    }
    boolean report =
        Robots.isAnswer(headers, Delivered.from(headers).orElseGet(headers::fromAddress))
            || Robots.mayBeComplaint(headers);
    if (report) {
      return known(reported(headers, returned.headers()).stream());
    }
    // What the owner writes is never an answer to the gateway, and nor is a post on another list.
    return isOwner(headers.fromAddress()) || headers.has("List-Id")
        ? List.of()
        : known(answered(headers).stream());
  }

  private List<Recipient> known(Stream<String> localParts) {
    List<Recipient> recipients = new ArrayList<>();
    for (String local : localParts.distinct().toList()) {
      try {
        router.known(local).ifPresent(recipients::add);
      } catch (Refusal refusal) {
        LOG.info("a mail stays in the mailbox for its owner: {}", refusal.words());
      }
    }
    return recipients;
  }

  private Stream<String> mirrorsOf(Headers headers) {
    return Delivered.from(headers).stream()
        .flatMap(
            sender ->
                lists.stream()
                    .filter(
                        list ->
                            list.list()
                                .sentAmongOthers(headers, sender, list.requests().isApplying())))
        .map(list -> list.conference().address());
  }

  /** The number in the gateway's own stamp, if the headers have it. */
  private Optional<Long> textOf(Headers headers) {
    return store.stamps().looped(headers.texts(Stamps.LOOP_HEADER));
  }

  /** The local part for a bounce, a complaint or an automatic reply. */
  private Optional<String> reported(Headers report, Optional<Headers> returned) throws IOException {
    Optional<String> signed =
        returned
            .map(ours -> bounceAddress(ours.text(Stamps.BOUNCE_HEADER)))
            .filter(
                local ->
                    Request.parse(local.substring(local.indexOf('+') + 1), store.stamps())
                        .isPresent());
    if (signed.isPresent()) {
      return signed;
    }
    Optional<String> id = returned.isPresent() ? returned.get().messageId() : parent(report);
    String failed =
        report.mailboxes("X-Failed-Recipients").stream()
            .map(Mailbox::address)
            .findFirst()
            .orElseGet(report::fromAddress);
    Optional<Delivery> sent = id.flatMap(found -> store.outbox().sentAs(found, failed));
    if (sent.isEmpty()) {
      return id.flatMap(store.exportIds()::verified)
          .or(
              () ->
                  returned.flatMap(this::textOf).flatMap(number -> TextNo.parse(number.toString())))
          .flatMap(this::conferenceOf);
    }
    Delivery delivery = sent.get();
    if (isBorrowed(delivery, failed)) {
      return Optional.empty();
    }
    if (delivery.mail().kind() == Outgoing.Kind.LIST_COMMAND
        || (delivery.mail().kind() == Outgoing.Kind.TEXT && delivery.subscriber() == 0)) {
      return Optional.of(store.served().localPart(delivery.mail().conference()));
    }
    Stamps stamps = store.stamps();
    return Optional.of(
        bounceAddress(
            delivery.subscriber() == 0
                ? stamps.stamp(Stamps.Use.DELIVERY_BOUNCE, delivery.id())
                : isTo(delivery, failed)
                    ? stamps.stamp(Stamps.Use.SUBSCRIBER_BOUNCE, delivery.subscriber())
                    : stamps.stamp(Stamps.Use.DELIVERY_BOUNCE, 0)));
  }

  /** A signed address is valid whatever stands before its plus sign, so {@code p0} will do. */
  private static String bounceAddress(String stamp) {
    return "p0+bounce-" + stamp.toLowerCase(Locale.ROOT);
  }

  /**
   * The local part for a person's answer to From, by where an answer to Reply-To would have gone.
   */
  private Optional<String> answered(Headers answer) throws IOException {
    Optional<String> id = parent(answer);
    Optional<Delivery> sent =
        id.flatMap(found -> store.outbox().sentAs(found, answer.fromAddress()));
    if (sent.isEmpty()) {
      return id.flatMap(store.exportIds()::verified).flatMap(this::conferenceOf);
    }
    if (isBorrowed(sent.get(), answer.fromAddress())) {
      return Optional.empty();
    }
    return headersOf(sent.get()).mailboxes("Reply-To").stream()
        .flatMap(to -> config.own().localPart(to.address()).stream())
        .findFirst()
        .or(
            () ->
                sent.get().mail().kind() == Outgoing.Kind.PERSONAL
                    ? sent.get().mail().text().flatMap(this::conferenceOf)
                    : Optional.of(store.served().localPart(sent.get().mail().conference())));
  }

  /** Only the mail that is answered counts. Its ancestors are also those of a private answer. */
  private static Optional<String> parent(Headers headers) {
    return headers.ids("In-Reply-To").stream()
        .findFirst()
        .or(() -> headers.ids("References").stream().reduce((before, last) -> last));
  }

  /**
   * A mail that is passed on keeps its author's Message-ID, which others know too. So only a
   * recipient of the gateway's copy can be said to answer that copy, and not if the owner wrote it.
   */
  private boolean isBorrowed(Delivery delivery, String correspondent) throws IOException {
    if (delivery.mail().kind() != Outgoing.Kind.PASSED_ON) {
      return false;
    }
    String author = headersOf(delivery).text(Undelivered.AUTHOR_HEADER);
    return !isTo(delivery, correspondent) || isOwner(author) || isTo(delivery, author);
  }

  /** The one served conference that a text has left from, where no mail in the store tells. */
  private Optional<String> conferenceOf(TextNo text) {
    List<Conference> seen =
        store.cursors().whereSeen(text).stream()
            .flatMap(number -> store.served().get(number).stream())
            .toList();
    return seen.size() == 1 ? Optional.of(seen.get(0).address()) : Optional.empty();
  }

  private Headers headersOf(Delivery delivery) throws IOException {
    return Intake.outline(store.outbox().raw(delivery)).headers();
  }

  private static boolean isTo(Delivery delivery, String address) {
    return Addresses.comparable(address).equals(Addresses.comparable(delivery.recipient()));
  }

  private boolean isOwner(String address) {
    return config
        .mailbox()
        .filter(own -> Addresses.comparable(address).equals(Addresses.comparable(own.address())))
        .isPresent();
  }
}
