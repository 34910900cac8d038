package kombridge.hosting;

import java.util.Optional;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.store.Traces;

/** Takes an address off the lists so that no record of it stays. Nobody is told, nor is the log. */
public final class Erasure {
  private final Store store;

  public Erasure(Store store) {
    this.store = store;
  }

  /** Removes a subscription in any state, whether or not its conference is served. */
  public void remove(Subscriber subscriber) {
    store.atomically(
        () -> {
          store.subscribers().stop(subscriber, Subscriber.State.LEFT);
          store.traces().removeSubscriber(subscriber);
        });
  }

  /** Replaces a stored setting's value. A stored {@code sender} is removed instead. */
  public void reword(Traces.Stored stored, String words) {
    store
        .served()
        .set(
            stored.conference(),
            stored.setting(),
            Optional.of(words).filter(kept -> stored.setting() != Served.Setting.SENDER));
  }
}
