package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import kombridge.config.FileErrors;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Records, logs and counts what became of a mail in the inbox. Each method joins the transaction
 * that is open, and logs when that is on disk.
 */
@API(status = INTERNAL)
public final class Outcomes {
  private static final Logger LOG = LoggerFactory.getLogger(Outcomes.class);

  private final Store store;

  public Outcomes(Store store) {
    this.store = store;
  }

  /** Holds a mail, as {@link Entry.State#HELD} or as {@link Entry.State#FAILED}. */
  public void hold(Entry entry, Entry.State state, String reason) {
    store.inbox().move(entry.id(), state, reason);
    store.afterCommit(
        () -> {
          store.tally().add(Tally.Event.HELD);
          LOG.warn("{} held: {}", entry.label(), reason);
        });
  }

  /** Finishes a mail that becomes no text, such as one for the gateway itself. */
  public void done(Entry entry, String what) {
    store.inbox().move(entry.id(), Entry.State.DONE, what);
    store.afterCommit(() -> LOG.info("{} done: {}", entry.label(), what));
  }

  /** Holds a mail that is given up, and else counts the failure and leaves the mail in line. */
  public void failed(Entry entry, Throwable cause, Patience.Next next) {
    String reason = FileErrors.ofWork(cause);
    if (next != Patience.Next.GIVE_UP) {
      store.inbox().countFailure(entry.id(), reason);
      return;
    }
    hold(entry, Entry.State.FAILED, reason);
    if (!(cause instanceof IOException)) {
      store.afterCommit(() -> LOG.error("{} met an internal error", entry.label(), cause));
    }
  }
}
