package kombridge.exporter;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import kombridge.store.Delivery;

/**
 * Records one connection's results, of which the latest are open until its {@link Conversation}
 * proves to be in step. An acceptance is recorded at once and can be taken back. A refusal for good
 * is held until then, since scores and letters follow from it.
 */
final class OpenResults {
  private static final int MOST_REFUSALS = 100;

  private final Map<Dispatcher.Claim, Reply> refusals = new LinkedHashMap<>();
  private Optional<Delivery> accepted = Optional.empty();

  private final Dispatcher dispatcher;
  private final DeliveryLog log;

  OpenResults(Dispatcher dispatcher, DeliveryLog log) {
    this.dispatcher = dispatcher;
    this.log = log;
  }

  /** The claim is released when its result is recorded. */
  void add(Dispatcher.Claim claim, Reply reply) {
    if (reply.outcome() == Delivery.State.FAILED) {
      refusals.put(claim, reply);
      return;
    }
    if (reply.outcome() == Delivery.State.SENT) {
      accepted = Optional.of(claim.delivery);
    }
    dispatcher.record(() -> log.record(claim.delivery, reply));
    dispatcher.release(claim);
  }

  boolean isEmpty() {
    return accepted.isEmpty() && refusals.isEmpty();
  }

  boolean hasRefusals() {
    return !refusals.isEmpty();
  }

  boolean isFull() {
    return refusals.size() >= MOST_REFUSALS;
  }

  /** The replies were in step, so the results stand. */
  void confirm() {
    accepted = Optional.empty();
    recordAll();
  }

  /** Lets the results stand or has their deliveries tried again, as the conversation has ended. */
  void conclude(Conversation ended) {
    if (ended.confusion().isEmpty()) {
      confirm();
      return;
    }
    Reply again =
        Reply.later(
            Reply.Reach.DELIVERY,
            "the relay's answer cannot be trusted: " + ended.confusion().get());
    refusals.replaceAll((claim, refusal) -> again);
    Optional<Delivery> doubted = accepted.filter(delivery -> ended.hasObjected());
    accepted = Optional.empty();
    doubted.ifPresent(delivery -> dispatcher.record(() -> log.takeBack(delivery, again)));
    recordAll();
  }

  private void recordAll() {
    if (!refusals.isEmpty()) {
      Map<Dispatcher.Claim, Reply> results = new LinkedHashMap<>(refusals);
      dispatcher.record(() -> results.forEach((claim, reply) -> log.record(claim.delivery, reply)));
      forget();
    }
  }

  /** Deliveries whose refusals were held are then due as before. */
  void forget() {
    accepted = Optional.empty();
    refusals.keySet().forEach(dispatcher::release);
    refusals.clear();
  }
}
