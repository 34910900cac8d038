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
     * For a claim that is taken ahead: when another connection may have it, if this one is then
     * still busy with the mail before.
     */
    private OptionalLong lapses = OptionalLong.empty();

    private Optional<Pause.Share> share = Optional.empty();

    /** Whether the relay may have counted the recipient, so that the share is used up. */
    volatile boolean spent;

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
  private final Pause pause;
  private final Map<Long, Claim> claims = new HashMap<>();

  /**
   * What the store has yet to take. Nothing is sent meanwhile, or a full disk would send one mail
   * over and over.
   */
  private final Queue<Changes> unrecorded = new ConcurrentLinkedQueue<>();

  private ConfNo last = ConfNo.NONE;

  /** When {@code isStillMeant} answers false, it must also have dropped or failed the delivery. */
  Dispatcher(
      Store store,
      Predicate<Delivery> isStillMeant,
      BooleanSupplier stopping,
      Suspects suspects,
      Pause pause) {
    this.turns = store.turns();
    this.store = store;
    this.isStillMeant = isStillMeant;
    this.stopping = stopping;
    this.suspects = suspects;
    this.pause = pause;
    // Something is recorded first, since the disk may have been full before the start.
    unrecorded.add(store.server()::probe);
  }

  /** Whether {@link #take} would give anything. */
  synchronized boolean hasAny() {
    return !isPaused() && !pause.isAtRate() && lapsed().or(this::next).isPresent();
  }

  /** The recipient is counted towards the rate here, so that the conferences share it by turns. */
  synchronized Optional<Claim> take() {
    return isPaused() || pause.isAtRate()
        ? Optional.empty()
        : lapsed().or(this::next).map(this::claim);
  }

  /**
   * A delivery whose envelope can be sent with the end of the present one. It needs {@link
   * #confirm} before its mail is sent. With a rate there is none, since an envelope that is sent in
   * vain would use the rate up.
   */
  synchronized Optional<Claim> takeAhead(Claim present) {
    if (isPaused() || pause.hasRate() || lapsed().isPresent()) {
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
        && isStillMeant.test(claim.delivery)
        && hasShare(claim);
  }

  /** A second try needs a share of its own if the first has spent one. */
  private boolean hasShare(Claim claim) {
    if (claim.share.isEmpty() || claim.spent) {
      settle(claim);
      if (pause.isAtRate()) {
        return false;
      }
      claim.share = pause.takeShare();
    }
    return true;
  }

  private void settle(Claim claim) {
    claim.share.ifPresent(share -> pause.settle(share, claim.spent));
    claim.share = Optional.empty();
    claim.spent = false;
  }

  synchronized void release(Claim claim) {
    claims.remove(claim.delivery.id(), claim);
    settle(claim);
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
      return inLineBut(claims.keySet());
    }
    passedOver.addAll(claims.keySet());
    return inLineBut(passedOver)
        .or(
            () -> {
              Optional<Delivery> suspect = inLineBut(claims.keySet());
              suspect.ifPresent(found -> suspects.clear());
              return suspect;
            });
  }

  /** With a rate a mailing can take days, which a confirmation must not wait for. */
  private Optional<Delivery> inLineBut(Set<Long> passedOver) {
    return turns.next(last, passedOver, pause.hasRate());
  }

  private Claim claim(Delivery delivery) {
    Claim claim = new Claim(delivery);
    claim.share = pause.takeShare();
    claims.put(delivery.id(), claim);
    last = delivery.mail().conference();
    return claim;
  }
}
