package kombridge.bounces;

import java.io.IOException;
import java.util.Optional;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Store;

/** Acts on the deliveries that the relay has refused or that were given up, in one pass. */
public final class FailedDeliveries {
  private final Store store;
  private final BounceScore score;
  private final Undelivered undelivered;
  private final Refusals refusals;

  public FailedDeliveries(Store store, BounceScore score, Undelivered undelivered) {
    this.store = store;
    this.score = score;
    this.undelivered = undelivered;
    this.refusals = new Refusals(store.outbox(), store.troubles());
  }

  /** Empty while it is too early to tell whether an address is at fault. */
  public Optional<Changes> prepare(Chores.Chore chore) throws IOException {
    Optional<Delivery> found = store.outbox().get(chore.about());
    if (found.isEmpty()) {
      return Optional.of(Changes.NONE);
    }
    Delivery delivery = found.get();
    Fault fault =
        switch (chore.kind()) {
          case FAILED -> Fault.ADDRESS;
          case MAIL_REFUSED -> Fault.MAIL;
          default -> Fault.UNKNOWN;
        };
    Refusals.Weight weight = refusals.weigh(delivery);
    if (delivery.subscriber() == 0 || fault != Fault.ADDRESS) {
      return Optional.of(undelivered.tell(delivery, new Failure(fault, delivery.reason())));
    }
    // The operator has retried or dropped it, so its reason is no longer the refusal.
    if (delivery.state() != Delivery.State.FAILED) {
      return Optional.of(Changes.NONE);
    }
    return switch (weight) {
      case TOO_EARLY -> Optional.empty();
      case SAME_FOR_ALL -> Optional.of(Changes.NONE);
      case ITS_OWN -> Optional.of(score.add(delivery.subscriber(), delivery.reason()));
    };
  }
}
