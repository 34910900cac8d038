package kombridge.importer;

import kombridge.store.Entry;
import kombridge.store.Store;

/**
 * Holds a mail in the inbox, with the log line and the count that go with that.
 *
 * @deprecated The gateway no longer uses it.
 */
@Deprecated
public final class Verdicts {
  private Verdicts() {}

  /** Holds a mail, as {@link Entry.State#HELD} or as {@link Entry.State#FAILED}. */
  public static void hold(Store store, Entry entry, Entry.State state, String reason) {
    new kombridge.store.Outcomes(store).hold(entry, state, reason);
  }
}
