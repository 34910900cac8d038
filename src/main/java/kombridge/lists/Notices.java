package kombridge.lists;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.importer.Request;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mime.Body;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.store.Allowances;
import kombridge.store.Blob;
import kombridge.store.Inbox;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;

/**
 * Sends the gateway's own words, by mail or as a text. Each is a subject, a line feed and a body.
 */
final class Notices {
  private final Config config;
  private final Clock clock;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Allowances allowances;
  private final Served served;

  Notices(
      Config config,
      Clock clock,
      Inbox inbox,
      Outbox outbox,
      Allowances allowances,
      Served served) {
    this.config = config;
    this.clock = clock;
    this.inbox = inbox;
    this.outbox = outbox;
    this.allowances = allowances;
    this.served = served;
  }

  /** The mail is marked as automatic, so that no well-behaved robot answers it. */
  void mail(ConfNo conference, String fromLocalPart, String to, String words) {
    String[] halves = words.split("\n", 2);
    String id = newId();
    outbox.add(
        new Outgoing(Outgoing.Kind.NOTICE, conference, Optional.empty(), id, halves[0]),
        Blob.of(head(fromLocalPart, halves[0], id).toBytes(Body.text(halves[1]))),
        List.of(Outbox.Addressee.of(to)));
  }

  Letter head(String fromLocalPart, String subject, String id) {
    Mailbox from = new Mailbox("", config.address(fromLocalPart));
    return new Letter()
        .date(clock.instant())
        .mailbox("From", from)
        .mailbox("Reply-To", from)
        .text("Subject", subject)
        .header("Message-ID", id)
        .header("Auto-Submitted", "auto-generated")
        .header("X-Auto-Response-Suppress", "All");
  }

  String newId() {
    return "<" + UUID.randomUUID() + "@" + config.mail().domain() + ">";
  }

  /**
   * Writes to a person or a conference, unless so many letters on this topic have gone in an hour.
   */
  void letter(ConfNo recipient, String topic, int perHour, String words) {
    String[] halves = words.split("\n", 2);
    if (!recipient.equals(ConfNo.NONE)
        && allowances.take("letter " + recipient + " " + topic, 1, perHour, Duration.ofHours(1))) {
      inbox.addNotice(recipient, halves[0], halves[1]);
    }
  }

  /** Who hears of a conference's bounces: its {@code sender}, else its supervisor. */
  String keeper(ConfStat conference) {
    return served
        .get(conference.number())
        .flatMap(Conference::sender)
        .orElse(conference.supervisor().toString());
  }

  void tellKeeper(ConfStat conference, String topic, int perHour, String words) {
    String keeper = keeper(conference);
    if (!keeper.contains("@")) {
      letter(ConfNo.parse(keeper).orElse(ConfNo.NONE), topic, perHour, words);
    } else if (allowances.take("mail " + keeper + " " + topic, 1, perHour, Duration.ofHours(1))) {
      mail(conference.number(), Request.POSTMASTER, keeper, words);
    }
  }
}
