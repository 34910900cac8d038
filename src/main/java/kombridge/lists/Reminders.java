package kombridge.lists;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.apiguardian.api.API;

/** Tells suspended subscribers how to come back, when their mailbox may have been mended. */
@API(status = INTERNAL)
public final class Reminders {
  private static final Duration INTERVAL = Duration.ofDays(7);
  private static final int MOST = 3;

  private Reminders() {}

  public static void sendDue(Store store) {
    for (Subscriber subscriber : store.subscribers().toRemind(INTERVAL, MOST)) {
      store.atomically(
          () -> {
            store.subscribers().noteReminded(subscriber, INTERVAL);
            if (store.served().get(subscriber.conference()).isPresent()) {
              new Subscriptions(store).mails().remind(subscriber);
            }
          });
    }
  }
}
