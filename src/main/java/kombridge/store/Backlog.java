package kombridge.store;

import java.time.Instant;
import java.util.Optional;

/** Counts of the mail that waits, is held or has failed, and the times of the oldest that waits. */
public record Backlog(
    long incoming,
    Optional<Instant> oldestIncoming,
    long held,
    long outgoing,
    Optional<Instant> oldestOutgoing,
    long failed,
    long suspended) {
  static Backlog read(Database db) {
    String open = " FROM inbox WHERE state NOT IN ('DONE', 'DROPPED') AND state IN ";
    String pending = open + "('WAITING', 'POSTING')";
    String waiting = " FROM delivery WHERE state = 'WAITING'";
    return new Backlog(
        db.number("SELECT count(*)" + pending),
        db.first("SELECT received_at" + pending + " ORDER BY 1 LIMIT 1", Row::time),
        db.number("SELECT count(*)" + open + "('HELD', 'FAILED')"),
        db.number("SELECT count(*)" + waiting),
        db.first("SELECT queued_at" + waiting + " ORDER BY 1 LIMIT 1", Row::time),
        db.number("SELECT count(*) FROM delivery WHERE state = 'FAILED'"),
        db.number("SELECT count(*) FROM subscriber WHERE state = 'SUSPENDED'"));
  }
}
