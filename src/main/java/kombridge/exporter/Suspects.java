package kombridge.exporter;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import kombridge.store.Delivery;

/**
 * Tells a limit of the relay's from trouble with one recipient, and remembers the deliveries at
 * which the relay was paused. They may have been the cause, so all others go before them. Any
 * thread may use it.
 */
final class Suspects {
  private final Set<Long> deliveries = new HashSet<>();

  /** The delivery that got the latest reply, if that may have been a limit. */
  private Optional<Delivery> latest = Optional.empty();

  /** True for a certain limit, and for a possible one that two recipients meet in a row. */
  synchronized boolean blameTheRelay(Delivery delivery, Reply.Reach reach) {
    Optional<Delivery> other =
        latest.filter(before -> !before.recipient().equalsIgnoreCase(delivery.recipient()));
    boolean blamed =
        reach == Reply.Reach.ALL || (reach == Reply.Reach.PERHAPS_ALL && other.isPresent());
    if (blamed) {
      other.ifPresent(before -> deliveries.add(before.id()));
      deliveries.add(delivery.id());
    }
    latest = reach == Reply.Reach.PERHAPS_ALL && !blamed ? Optional.of(delivery) : Optional.empty();
    return blamed;
  }

  synchronized Set<Long> ids() {
    return Set.copyOf(deliveries);
  }

  /** Lets the suspects be tried again, once no other delivery is due. */
  synchronized void clear() {
    deliveries.clear();
  }
}
