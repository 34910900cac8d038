package kombridge.hosting;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.importer.Request;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mime.Body;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;

/**
 * Sends the gateway's own words, by mail or as a text. Each is a subject, a line feed and a body.
 */
public final class Notices {
  private static final int MAILS_BY_A_PERSON_AN_HOUR = 10;

  private final Store store;

  Notices(Store store) {
    this.store = store;
  }

  /** The mail is marked as automatic, so that no well-behaved robot answers it. */
  public void mail(ConfNo conference, String fromLocalPart, String to, String words) {
    String[] halves = words.split("\n", 2);
    String id = store.config().newMessageId();
    store
        .outbox()
        .add(
            new Outgoing(Outgoing.Kind.NOTICE, conference, Optional.empty(), id, halves[0]),
            Blob.of(head(fromLocalPart, halves[0], id).toBytes(Body.text(halves[1]))),
            List.of(Outbox.Addressee.of(to)));
  }

  public Letter head(String fromLocalPart, String subject, String id) {
    return new Letter()
        .date(store.clock().instant())
        .mailbox("From", new Mailbox("", store.config().sender(fromLocalPart)))
        .mailbox("Reply-To", new Mailbox("", store.config().address(fromLocalPart)))
        .text("Subject", subject)
        .header("Message-ID", id)
        .header("Auto-Submitted", "auto-generated")
        .header("X-Auto-Response-Suppress", "All");
  }

  /**
   * Writes to a person or a conference, unless so many letters on this topic have gone in an hour.
   */
  public void letter(ConfNo recipient, String topic, int perHour, String words) {
    String[] halves = words.split("\n", 2);
    if (!recipient.equals(ConfNo.NONE) && hourly("letter " + recipient + " " + topic, perHour)) {
      store.inbox().addNotice(recipient, halves[0], halves[1]);
    }
  }

  /** Who hears of a conference's bounces: its {@code sender}, else its supervisor. */
  public String keeper(ConfStat conference) {
    return store
        .served()
        .get(conference.number())
        .flatMap(Conference::sender)
        .orElse(conference.supervisor().toString());
  }

  public void tellKeeper(ConfStat conference, String topic, int perHour, String words) {
    String keeper = keeper(conference);
    if (!keeper.contains("@")) {
      letter(ConfNo.parse(keeper).orElse(ConfNo.NONE), topic, perHour, words);
    } else if (hourly("mail " + keeper + " " + topic, perHour)) {
      mail(conference.number(), Request.POSTMASTER, keeper, words);
    }
  }

  /** Counts a mail that a person's command causes. False if they have caused too many. */
  public boolean mayCauseMail(ConfNo person) {
    return hourly("orders " + person, MAILS_BY_A_PERSON_AN_HOUR);
  }

  /** Counts recipients of a person's own mail. False if that would make too many in an hour. */
  public boolean mayMailPersonally(ConfNo person, int recipients) {
    return store
        .allowances()
        .take(
            "personal " + person,
            recipients,
            store.config().lists().personalPerHour(),
            Duration.ofHours(1));
  }

  /** The changes, unless some have been made under this name within {@code keep.sent}. */
  public Changes once(String name, Changes changes) {
    return () -> {
      if (store.allowances().take(name, 1, 1, store.config().keep().sent())) {
        changes.run();
      }
    };
  }

  /** Counts one use under the name. False if there have been so many in the last hour. */
  public boolean hourly(String name, int most) {
    return store.allowances().take(name, 1, most, Duration.ofHours(1));
  }
}
