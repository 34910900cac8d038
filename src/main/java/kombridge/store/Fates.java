package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** What the relay has done with all the deliveries of a mail, which is known by its Message-ID. */
@API(status = INTERNAL)
public final class Fates {
  private static final String OF_MAIL = Outbox.DELIVERIES + "WHERE message_id = ? AND ";

  private final Database db;

  Fates(Database db) {
    this.db = db;
  }

  /** A post that is sent within a digest has had no try of its own, and does not count. */
  public boolean anyAccepted(String messageId) {
    return db.exists(OF_MAIL + "state = 'SENT' AND tries > 0 LIMIT 1", messageId);
  }

  /** How many of the mail's deliveries wait or have failed. */
  public long count(String messageId) {
    return db.number(
        "SELECT count(*) FROM (" + OF_MAIL + "state IN ('WAITING', 'FAILED'))", messageId);
  }

  public Optional<Delivery> lastWaiting(String messageId) {
    return db.first(
        OF_MAIL + "+state = 'WAITING' ORDER BY delivery.id DESC LIMIT 1",
        Outbox::delivery,
        messageId);
  }

  public List<Delivery> failed(String messageId) {
    return db.query(OF_MAIL + "state = 'FAILED'", Outbox::delivery, messageId);
  }
}
