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

  /** Takes {@code count} from what the name is allowed in any such period, if that much is left. */
  public boolean take(String name, int count, int allowed, Duration period) {
    String key = name.toLowerCase(Locale.ROOT);
    return db.write(
        () -> {
          boolean left =
              db.number(
                          "SELECT count(*) FROM allowance WHERE name = ? AND expires_at > ?",
                          key,
                          clock.instant())
                      + count
                  <= allowed;
          for (int i = 0; left && i < count; i++) {
            db.update("INSERT INTO allowance VALUES (?, ?)", key, clock.instant().plus(period));
          }
          return left;
        });
  }
}
