package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** Whose turn it is in the outbox: for each recipient who is not deferred, the first that waits. */
@API(status = INTERNAL)
public final class Turns {
  private static final String DUE =
      Outbox.DELIVERIES + "WHERE delivery.id IN (SELECT delivery FROM turn WHERE due_at = 0";

  private final Database db;
  private final Clock clock;

  Turns(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /** Ends the waits that are over, and those that began after now, as the clock was set back. */
  public void wake() {
    for (String over : List.of("due_at BETWEEN 1 AND ?", "since > 0 AND since > ?")) {
      if (db.exists("SELECT 1 FROM turn WHERE " + over + " LIMIT 1", clock.instant())) {
        db.update("UPDATE turn SET due_at = 0, since = 0 WHERE " + over, clock.instant());
      }
    }
  }

  /**
   * The oldest due delivery of the next conference after this one that has any. After the last
   * conference comes the first.
   *
   * @param busy the IDs of deliveries whose recipients are passed over
   * @param singlesFirst whether mail that is not for a subscriber goes before the conference's
   *     mailings, which costs a look at all that is due there
   */
  public Optional<Delivery> next(ConfNo after, Collection<Long> busy, boolean singlesFirst) {
    String sql =
        DUE
            + " AND conference > ? AND recipient NOT IN (SELECT recipient FROM delivery WHERE id IN"
            + " (SELECT value FROM json_each(?))) ORDER BY conference,"
            + (singlesFirst
                ? " (SELECT subscriber > 0 FROM delivery AS head WHERE head.id = turn.delivery),"
                : "")
            + " delivery LIMIT 1)";
    return db.first(sql, Outbox::delivery, after, busy.toString())
        .or(() -> db.first(sql, Outbox::delivery, -1, busy.toString()));
  }

  /** Up to this many deliveries that are due, in no particular order. */
  public List<Delivery> some(int most) {
    return db.query(DUE + " LIMIT ?)", Outbox::delivery, most);
  }

  /** Up to this many deliveries that have waited for this long, whether due or not. */
  public List<Delivery> overdue(Duration age, int most) {
    return db.query(
        Outbox.DELIVERIES + "WHERE state = 'WAITING' AND queued_at <= ? LIMIT ?",
        Outbox::delivery,
        clock.instant().minus(age),
        most);
  }

  /** Credits the deliveries that have waited behind this one with its tries. */
  public void passOnTries(Delivery delivery) {
    db.update(
        "UPDATE delivery SET tries = max(tries, ?) WHERE recipient = ? AND state = 'WAITING'",
        delivery.tries(),
        delivery.recipient());
  }

  public boolean isDue(Delivery delivery) {
    return db.exists(
        "SELECT 1 FROM turn WHERE recipient = ? AND delivery = ? AND due_at = 0",
        delivery.recipient(),
        delivery.id());
  }

  /** The one that waits behind this for the same recipient. */
  public Optional<Delivery> behind(Delivery delivery) {
    return db.first(
        Outbox.DELIVERIES
            + "WHERE recipient = ? AND state = 'WAITING' AND delivery.id > ? ORDER BY delivery.id"
            + " LIMIT 1",
        Outbox::delivery,
        delivery.recipient(),
        delivery.id());
  }
}
