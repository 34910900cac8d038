package kombridge.exporter;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import kombridge.blame.Fault;
import kombridge.store.Delivery;
import kombridge.store.Store;
import kombridge.store.Troubles;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops all sending for a while when the relay is at a limit. The pause is in the store, where
 * {@code status} sees it and {@code queue retry} ends it. Any thread may use it.
 */
final class Pause {
  private static final Logger LOG = LoggerFactory.getLogger(Pause.class);

  /** Postfix and Exchange count their rates by the minute. */
  private static final Duration FOR_A_RATE = Duration.ofMinutes(1);

  private volatile boolean on;

  private final Store store;
  private final Suspects suspects;

  Pause(Store store, Suspects suspects) {
    this.store = store;
    this.suspects = suspects;
  }

  /** As of the last {@link #refresh} or {@link #begin}. */
  boolean isOn() {
    return on;
  }

  /** The relay's words while the pause lasts. It is void if the clock has been set back. */
  synchronized Optional<String> refresh() {
    Optional<Troubles.Pause> pause = store.troubles().pause();
    Instant latest = store.clock().instant().plus(store.config().relay().retryAfter());
    Optional<String> words =
        pause.filter(found -> !found.until().isAfter(latest)).map(Troubles.Pause::words);
    on = words.isPresent();
    return words;
  }

  /** Begins a pause if this reply, with those before it, shows that the relay takes no mail. */
  void hear(Delivery delivery, Reply reply) {
    if (suspects.blameTheRelay(delivery, reply.reach())) {
      begin(reply);
    }
  }

  synchronized void begin(Reply reply) {
    if (on) {
      return;
    }
    Duration retryAfter = store.config().relay().retryAfter();
    Duration length =
        reply.fault() == Fault.SETUP
            ? retryAfter
            : Collections.min(List.of(retryAfter, FOR_A_RATE));
    store
        .troubles()
        .notePause(new Troubles.Pause(reply.words(), store.clock().instant().plus(length)));
    on = true;
    LOG.warn("all sending is paused for {} s: {}", length.toSeconds(), reply.words());
  }
}
