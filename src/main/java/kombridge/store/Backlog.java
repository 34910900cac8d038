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
    String count = "SELECT sum(count) FROM census WHERE box = ? AND state IN (?, ?)";
    String first = "(SELECT min(id) FROM inbox WHERE state NOT IN ('DONE', 'DROPPED') AND state = ";
    return new Backlog(
        db.number(count, "in", "WAITING", "POSTING"),
        db.first(
            "SELECT received_at FROM inbox WHERE id IN ("
                + first
                + "'WAITING'), "
                + first
                + "'POSTING')) ORDER BY 1 LIMIT 1",
            Row::time),
        db.number(count, "in", "HELD", "FAILED"),
        db.number(count, "out", "WAITING", ""),
        db.first(
            "SELECT queued_at FROM delivery WHERE state = 'WAITING' ORDER BY 1 LIMIT 1", Row::time),
        db.number(count, "out", "FAILED", ""),
        db.number("SELECT count(*) FROM subscriber WHERE state = 'SUSPENDED'"));
  }
}
