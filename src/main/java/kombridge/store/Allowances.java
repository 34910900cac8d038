package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Rate;
import org.apiguardian.api.API;

/** Rate limits that hold across restarts. */
public final class Allowances {
  /**
   * The name of the recipients that count towards {@code relay.rate}. In its rows, {@code
   * expires_at} is the time of the use and not when it expires, since a reload may change the
   * periods.
   */
  static final String RELAY = "relay";

  private final Database db;
  private final Clock clock;

  Allowances(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /**
   * Counts {@code count} more uses under the name, and returns true. If that would make more than
   * {@code allowed} within the period, it counts nothing and returns false.
   */
  public boolean take(String name, int count, int allowed, Duration period) {
    String key = name.toLowerCase(Locale.ROOT);
    return db.write(
        () -> {
          boolean left =
              db.number(
                          // A use that ends more than a period from now is from before the clock
                          // was set back.
                          "SELECT count(*) FROM allowance WHERE name = ? AND expires_at > ? AND"
                              + " expires_at <= ?",
                          key,
                          clock.instant(),
                          clock.instant().plus(period))
                      + count
                  <= allowed;
          for (int i = 0; left && i < count; i++) {
            db.update("INSERT INTO allowance VALUES (?, ?)", key, clock.instant().plus(period));
          }
          return left;
        });
  }

  /** When the relay may be given its next recipient; empty if it may be now. */
  @API(status = INTERNAL)
  public Optional<Instant> relayFullUntil(List<Rate> rates) {
    Instant now = clock.instant();
    return rates.stream()
        .flatMap(
            rate ->
                db
                    .first(
                        "SELECT min(expires_at, ?) FROM allowance WHERE name = ? AND expires_at > ?"
                            + " ORDER BY expires_at DESC LIMIT 1 OFFSET ?",
                        Row::time,
                        now,
                        RELAY,
                        now.minus(rate.period()),
                        rate.mails() - 1)
                    .map(used -> used.plus(rate.period()))
                    .stream())
        .max(Comparator.naturalOrder());
  }

  /** Counts a recipient for the relay, and returns the ID of that use once it is on disk. */
  @API(status = INTERNAL)
  public long countForRelay(List<Rate> rates) {
    return db.write(
        () -> {
          db.update(
              "DELETE FROM allowance WHERE name = ? AND expires_at <= ?", RELAY, start(rates));
          return db.insert("INSERT INTO allowance VALUES (?, ?)", RELAY, clock.instant());
        });
  }

  /**
   * Ends a use that {@link #countForRelay} began. If it is not spent it is removed. If it is, it is
   * dated from now, since the relay counts from the end of a mail. SQLite reuses IDs, so a row that
   * is later than {@code counted} is another use, and stays.
   */
  @API(status = INTERNAL)
  public void settleForRelay(long use, Instant counted, boolean spent) {
    db.write(
        () -> {
          db.update(
              "DELETE FROM allowance WHERE rowid = ? AND name = ? AND expires_at <= ?",
              use,
              RELAY,
              counted);
          return spent
              ? db.update("INSERT INTO allowance VALUES (?, ?)", RELAY, clock.instant())
              : 0;
        });
  }

  /**
   * Brings the count in line with new rates: what was sent under no rate, or under one with a
   * shorter period, is added from the outbox.
   */
  @API(status = INTERNAL)
  public void recountForRelay(List<Rate> rates) {
    if (!rates.isEmpty()) {
      // A post that went in a digest has had no try of its own.
      String sent = " FROM delivery WHERE state = 'SENT' AND tries > 0 AND changed_at > ?2";
      db.update(
          "INSERT INTO allowance SELECT ?1, changed_at"
              + sent
              + " ORDER BY changed_at LIMIT max(0, (SELECT count(*)"
              + sent
              + ") - (SELECT count(*) FROM allowance WHERE name = ?1 AND expires_at > ?2))",
          RELAY,
          start(rates));
    } else if (db.exists("SELECT 1 FROM allowance WHERE name = ? LIMIT 1", RELAY)) {
      db.update("DELETE FROM allowance WHERE name = ?", RELAY);
    }
  }

  /** After the clock has been set back, the uses that lie in the future count from now. */
  @API(status = INTERNAL)
  public void followClockForRelay() {
    String future = " WHERE name = ?1 AND expires_at > ?2";
    if (db.exists("SELECT 1 FROM allowance" + future + " LIMIT 1", RELAY, clock.instant())) {
      db.update("UPDATE allowance SET expires_at = ?2" + future, RELAY, clock.instant());
    }
  }

  /** The start of the longest of the rates' periods. */
  private Instant start(List<Rate> rates) {
    return clock.instant().minus(Collections.max(rates.stream().map(Rate::period).toList()));
  }
}
