package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.function.Supplier;
import org.apiguardian.api.API;

/** Groups changes to any of the store's tables, so that all of them are made or none. */
@API(status = INTERNAL)
public final class Transactions {
  private final Database db;

  Transactions(Database db) {
    this.db = db;
  }

  /**
   * Returns when the changes are on disk. They may run on another thread and more than once, so any
   * other effect goes through {@link #afterCommit}.
   */
  public void atomically(Changes changes) {
    db.write(
        () -> {
          changes.run();
          return true;
        });
  }

  /** The same, with a result, for one of many in a row. It leaves time for other processes. */
  public <T> T gently(Supplier<T> changes) {
    return db.writeGently(changes);
  }

  /** Runs the action once the open transaction is on disk, or now if none is open. */
  public void afterCommit(Runnable action) {
    db.afterCommit(action);
  }
}
