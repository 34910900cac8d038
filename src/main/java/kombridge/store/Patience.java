package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import kombridge.kom.KomException;
import org.apiguardian.api.API;

/** Decides whether work that has failed is tried again or given up. Each kind of work is a row. */
@API(status = INTERNAL)
public enum Patience {
  /** Making texts of one mail. */
  IMPORT(3, 20, true),
  /** Making mail of one text. */
  EXPORT(1, 10, true),
  /** Doing one chore. */
  CHORE(1, Integer.MAX_VALUE, false);

  /** What follows a failure. */
  public enum Next {
    /** The store or lyskomd cannot do it just now. That is not counted against the work. */
    WAIT,
    /** The connection to lyskomd is gone. The work is tried again on the next one. */
    RECONNECT,
    /** The work itself has failed. That is counted against it, and it is tried again. */
    RETRY,
    /** The work is set aside for the operator, so that it holds up nothing else. */
    GIVE_UP
  }

  private final int mostFailures;
  private final int mostBreaks;

  /** If not, the work also runs while lyskomd is down, which then explains only an I/O error. */
  private final boolean needsServer;

  Patience(int mostFailures, int mostBreaks, boolean needsServer) {
    this.mostFailures = mostFailures;
    this.mostBreaks = mostBreaks;
    this.needsServer = needsServer;
  }

  /**
   * What follows this failure.
   *
   * @param connected whether the connection to lyskomd is open after the failure
   * @param failures how often the work has failed for a fault of its own before this time
   * @param breaks how many broken connections have been counted against the work
   */
  public Next after(Throwable failure, boolean connected, int failures, int breaks) {
    if (failure instanceof StoreException
        || (failure instanceof KomException refusal && refusal.error().temporary())) {
      return Next.WAIT;
    }
    if (breaks >= mostBreaks) {
      return Next.GIVE_UP;
    }
    boolean permanent = failure instanceof PermanentFailure;
    if (!connected && (needsServer || (failure instanceof IOException && !permanent))) {
      return Next.RECONNECT;
    }
    return permanent || failures + 1 >= mostFailures ? Next.GIVE_UP : Next.RETRY;
  }

  /** When the connection has broken at the work this often, the work is taken to be the cause. */
  public int mostBreaks() {
    return mostBreaks;
  }
}
