package kombridge.store;

import java.time.Clock;
import java.time.Duration;
import java.util.Locale;

/** Rate limits that hold across restarts. */
public final class Allowances {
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
}
