package kombridge.importer;

import static org.apiguardian.api.API.Status.INTERNAL;

import kombridge.store.Entry;
import kombridge.store.Store;
import org.apiguardian.api.API;

/** Forwards to {@link kombridge.store.Outcomes}. */
@API(status = INTERNAL)
public final class Outcomes {
  private final kombridge.store.Outcomes outcomes;

  public Outcomes(Store store) {
    outcomes = new kombridge.store.Outcomes(store);
  }

  public void hold(Entry entry, Entry.State state, String reason) {
    outcomes.hold(entry, state, reason);
  }

  public void done(Entry entry, String what) {
    outcomes.done(entry, what);
  }
}
