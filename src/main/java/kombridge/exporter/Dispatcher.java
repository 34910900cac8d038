package kombridge.exporter;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import kombridge.kom.ConfNo;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Store;
import kombridge.store.Turns;

/**
 * Hands out the deliveries that are due: one at a time for each recipient, and by turns for the
 * conferences. Any thread may use it.
 */
final class Dispatcher {
  /** One connection's right to send a delivery. */
  static final class Claim {
    final Delivery delivery;

    /**
     * When it may be given to another connection, since this one still waits for the mail before.
     */
    private OptionalLong lapses = OptionalLong.empty();

    private Claim(Delivery delivery) {
      this.delivery = delivery;
    }

    private boolean hasLapsed() {
      return lapses.isPresent() && System.nanoTime() - lapses.getAsLong() > 0;
    }
  }

  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final Turns turns;
  private final Store store;
  private final Predicate<Delivery> isStillMeant;
  private final BooleanSupplier stopping;
  private final Suspects suspects;
  private final Map<Long, Claim> claims = new HashMap<>();

  /**
   * What the store has yet to take. Nothing is sent meanwhile, or a full disk would send one mail
   * over and over.
   */
  private final Queue<Changes> unrecorded = new ConcurrentLinkedQueue<>();

  private ConfNo last = ConfNo.NONE;

  /** The predicate must end a delivery that it says no to. */
  Dispatcher(
      Store store, Predicate<Delivery> isStillMeant, BooleanSupplier stopping, Suspects suspects) {
    this.turns = store.turns();
    this.store = store;
    this.isStillMeant = isStillMeant;
    this.stopping = stopping;
    this.suspects = suspects;
    // Something is recorded first, since the disk may have been full before the start.
    unrecorded.add(store.server()::probe);
  }

  /** Whether {@link #take} would give anything. */
  synchronized boolean hasAny() {
    return !isPaused() && lapsed().or(this::next).isPresent();
  }

  synchronized Optional<Claim> take() {
    return isPaused() ? Optional.empty() : lapsed().or(this::next).map(this::claim);
  }

  /**
   * A delivery whose envelope can be sent with the end of the present one. It needs {@link
   * #confirm} before its mail is sent.
   */
  synchronized Optional<Claim> takeAhead(Claim present) {
    if (isPaused() || lapsed().isPresent()) {
      return Optional.empty();
    }
    Optional<Claim> other = next().map(this::claim);
    other.ifPresent(
        claim -> claim.lapses = OptionalLong.of(System.nanoTime() + PATIENCE.toNanos()));
    return other.or(() -> turns.behind(present.delivery).filter(isStillMeant).map(this::claim));
  }

  /** Whether the claim still holds, now that the mail before it has been recorded. */
  synchronized boolean confirm(Claim claim) {
    claim.lapses = OptionalLong.empty();
    return claim.equals(claims.get(claim.delivery.id()))
        && !isPaused()
        && turns.isDue(claim.delivery)
        && isStillMeant.test(claim.delivery);
  }

  synchronized void release(Claim claim) {
    claims.remove(claim.delivery.id(), claim);
  }

  /** Stores a result. If that fails, it is kept for {@link #catchUp}. */
  void record(Changes result) {
    boolean stored = false;
    try {
      store.atomically(result);
      stored = true;
    } finally {
      if (!stored) {
        unrecorded.add(result);
      }
    }
  }

  /** Stores the results that could not be stored before. One thread alone may call it. */
  void catchUp() {
    for (Changes result = unrecorded.peek(); result != null; result = unrecorded.peek()) {
      store.atomically(result);
      unrecorded.remove();
    }
  }

  private boolean isPaused() {
    return !unrecorded.isEmpty() || stopping.getAsBoolean();
  }

  private Optional<Delivery> lapsed() {
    return claims.values().stream()
        .filter(Claim::hasLapsed)
        .map(claim -> claim.delivery)
        .filter(delivery -> turns.isDue(delivery) && isStillMeant.test(delivery))
        .findFirst();
  }

  private Optional<Delivery> next() {
    Optional<Delivery> next = inLine();
    while (next.isPresent() && !isStillMeant.test(next.get())) {
      next = isPaused() ? Optional.empty() : inLine();
    }
    return next;
  }

  private Optional<Delivery> inLine() {
    Set<Long> passedOver = new HashSet<>(suspects.ids());
    if (passedOver.isEmpty()) {
      return turns.next(last, claims.keySet());
    }
    passedOver.addAll(claims.keySet());
    return turns
        .next(last, passedOver)
        .or(
            () -> {
              Optional<Delivery> suspect = turns.next(last, claims.keySet());
              suspect.ifPresent(found -> suspects.clear());
              return suspect;
            });
  }

  private Claim claim(Delivery delivery) {
    Claim claim = new Claim(delivery);
    claims.put(delivery.id(), claim);
    last = delivery.mail().conference();
    return claim;
  }
}
