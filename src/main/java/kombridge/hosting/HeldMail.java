package kombridge.hosting;

import java.util.function.BooleanSupplier;
import kombridge.hosting.Result.Refused;
import kombridge.store.Entry;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Releasing and dropping mail that is on its way in. */
public final class HeldMail {
  private static final Logger LOG = LoggerFactory.getLogger(HeldMail.class);

  private final Store store;

  HeldMail(Store store) {
    this.store = store;
  }

  /** Lets the mail past the policy of the conference that holds it. */
  public Result release(Asker asker, Entry entry) {
    return decide(asker, entry, "released", () -> store.inbox().retry(entry, true));
  }

  /** Gives the mail up. Its sender is not told. */
  public Result drop(Asker asker, Entry entry) {
    return decide(
        asker, entry, "dropped", () -> store.inbox().drop(entry.id(), "dropped by " + asker));
  }

  private Result decide(Asker asker, Entry entry, String done, BooleanSupplier change) {
    if (!Rules.mayDecide(asker, entry.state(), entry.handling().heldIn())
        || !change.getAsBoolean()) {
      return Refused.NOT_FOUND;
    }
    store.afterCommit(() -> LOG.info("{} {} by {}", entry.label(), done, asker));
    return new Result.Done(entry.label());
  }
}
