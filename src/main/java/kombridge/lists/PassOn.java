package kombridge.lists;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.kom.ConfNo;
import kombridge.mime.Body;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.mime.MessageIds;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.ExportIds;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.Spool;
import kombridge.store.Subscribers;

/**
 * Sends a subscriber's mail on to the subscribers. Its parts and its Message-ID stay. Its From
 * becomes the conference's address, since the sender's domain would fail DMARC.
 */
final class PassOn {
  /** The header that keeps the address which From had. */
  static final String AUTHOR = "X-Original-From";

  /** Any other header may describe an earlier leg of the way, or ask each reader for a receipt. */
  private static final List<String> KEPT =
      List.of("Subject", "To", "Cc", "Thread-Topic", "Thread-Index", "Importance", "User-Agent");

  private final Config config;
  private final ExportIds ids;
  private final Served served;
  private final Subscribers subscribers;
  private final Spool spool;
  private final Outbox outbox;
  private final Notices notices;

  PassOn(
      Config config,
      ExportIds ids,
      Served served,
      Subscribers subscribers,
      Spool spool,
      Outbox outbox,
      Notices notices) {
    this.config = config;
    this.ids = ids;
    this.served = served;
    this.subscribers = subscribers;
    this.spool = spool;
    this.outbox = outbox;
    this.notices = notices;
  }

  Changes prepare(Entry entry, Blob stored, ConfNo number) throws IOException {
    Optional<Conference> conference = served.get(number);
    List<Outbox.Addressee> addressees = subscribers.addressees(number);
    if (conference.isEmpty() || addressees.isEmpty()) {
      return Changes.NONE;
    }
    Entity mail = Intake.outline(stored);
    Headers headers = mail.headers();
    String name =
        headers.mailboxes("From").stream()
            .map(Mailbox::name)
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(entry.summary().author().replace("@", " at "));
    String id =
        headers
            .messageId()
            .filter(MessageIds::isWritable)
            .or(() -> entry.mainText().map(ids::idOf))
            .orElseGet(notices::newId);
    Letter letter =
        new Letter()
            .mailbox(
                "From",
                new Mailbox(
                    name + " via " + conference.get().address(),
                    config.address(conference.get().address())))
            .mailboxes(
                "Reply-To",
                conference.get().list().map(list -> new Mailbox("", list)).stream().toList())
            .text(AUTHOR, entry.summary().author())
            .header("Message-ID", id)
            .ids("In-Reply-To", headers.ids("In-Reply-To"))
            .ids("References", headers.ids("References"))
            .date(
                headers
                    .date()
                    .flatMap(date -> date.zone().map(date.time()::atOffset))
                    .orElse(entry.received().atOffset(ZoneOffset.UTC)));
    KEPT.forEach(header -> letter.copy(headers, header));
    Blob raw = spool.write(out -> letter.writeTo(out, Body.of(mail)));
    return () ->
        outbox.add(
            new Outgoing(
                Outgoing.Kind.PASSED_ON, number, entry.mainText(), id, entry.summary().subject()),
            raw,
            addressees);
  }
}
