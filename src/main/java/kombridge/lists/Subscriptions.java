package kombridge.lists;

import java.util.Optional;
import kombridge.hosting.Asker;
import kombridge.hosting.Destinations;
import kombridge.hosting.Operations;
import kombridge.kom.ConfNo;
import kombridge.store.Stamps;
import kombridge.store.Store;
import kombridge.store.Subscriber;

/**
 * Joining and leaving, on the operator's word and without mail.
 *
 * @deprecated The gateway no longer uses it.
 */
@Deprecated
public final class Subscriptions {
  private final Store store;

  public Subscriptions(Store store) {
    this.store = store;
  }

  public Optional<String> usable(String text) {
    return new Destinations(store.config()).usable(text);
  }

  /** It makes no check. */
  public void join(ConfNo conference, String address, Subscriber.Source source, ConfNo person) {
    store.subscribers().add(conference, address, source, person);
  }

  public void leave(Subscriber subscriber) {
    Operations.of(store)
        .members()
        .leave(Asker.operator(subscriber.conference()), subscriber.address(), false);
  }

  public Optional<Subscriber> byStamp(String stamp) {
    return store.stamps().verify(Stamps.Use.UNSUBSCRIBE, stamp).flatMap(store.subscribers()::get);
  }

  public String listAddress(ConfNo conference) {
    return store.served().address(conference);
  }
}
