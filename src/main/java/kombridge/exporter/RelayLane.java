package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import kombridge.config.Config;
import kombridge.store.Blob;
import kombridge.store.Delivery;
import kombridge.store.Outbox;
import org.jspecify.annotations.Nullable;

/** One of the connections to the relay, and the deliveries that go through it one after another. */
final class RelayLane {
  private static final Duration KEEP_CONNECTION = Duration.ofSeconds(30);

  private static final Duration FRESH = Duration.ofSeconds(1);

  /** A delivery that has been claimed, with its envelope. */
  private record Parcel(Dispatcher.Claim claim, Postmark postmark) {
    Relay.Envelope envelope() {
      return new Relay.Envelope(postmark.sender(), claim.delivery.recipient());
    }
  }

  private final Supplier<Config> config;
  private final Dispatcher dispatcher;
  private final DeliveryLog log;
  private final Outbox outbox;
  private final Function<Delivery, Postmark> postmarks;
  private volatile @Nullable Relay relay;
  private long lastUsed;
  private Optional<Parcel> ahead = Optional.empty();

  RelayLane(
      Supplier<Config> config,
      Dispatcher dispatcher,
      DeliveryLog log,
      Outbox outbox,
      Function<Delivery, Postmark> postmarks) {
    this.config = config;
    this.dispatcher = dispatcher;
    this.log = log;
    this.outbox = outbox;
    this.postmarks = postmarks;
  }

  /** Any thread may ask this. The rest is for one thread at a time. */
  boolean isConnected() {
    return relay != null;
  }

  Relay connect() throws IOException {
    Relay open = Relay.connect(config.get());
    lastUsed = System.nanoTime();
    relay = open;
    return open;
  }

  /**
   * Sends the delivery, and further ones for as long as the relay takes each envelope together with
   * the mail before it.
   *
   * @throws IOException if the connection was lost, and no new one can be made
   */
  void run(Dispatcher.Claim first) throws IOException {
    Dispatcher.Claim claim = first;
    boolean sound = false;
    try {
      Optional<Parcel> parcel = Optional.of(parcel(first));
      while (parcel.isPresent()) {
        claim = parcel.get().claim();
        Delivery delivery = claim.delivery;
        Relay.Reply reply = send(parcel.get());
        dispatcher.record(() -> log.record(delivery, reply, config.get().relay()));
        dispatcher.release(claim);
        outbox.bell().ring();
        parcel = ahead.filter(next -> isUsable() && dispatcher.confirm(next.claim()));
        ahead = parcel.isPresent() ? Optional.empty() : ahead;
      }
      sound = ahead.isEmpty() && isUsable();
    } finally {
      dispatcher.release(claim);
      if (!sound) {
        close();
      }
    }
  }

  private Relay.Reply send(Parcel parcel) throws IOException {
    Blob raw = outbox.verified(parcel.claim().delivery);
    Relay open = relay;
    // The relay may have closed a connection that has been used or has lain idle, so a new one is
    // tried. If that breaks too, this mail may be the cause, so only this delivery is deferred.
    boolean fresh =
        open == null || (open.isUnused() && System.nanoTime() - lastUsed < FRESH.toNanos());
    while (true) {
      open = open == null ? connect() : open;
      try {
        return open.send(
            parcel.envelope(), parcel.postmark().headers(), raw, () -> takeAhead(parcel));
      } catch (IOException e) {
        close();
        if (fresh) {
          return Relay.Reply.of(e);
        }
        open = null;
        fresh = true;
      } finally {
        lastUsed = System.nanoTime();
      }
    }
  }

  private Optional<Relay.Envelope> takeAhead(Parcel present) {
    Optional<Dispatcher.Claim> claim =
        isUsable() ? dispatcher.takeAhead(present.claim()) : Optional.empty();
    try {
      ahead = claim.map(this::parcel);
    } finally {
      claim.filter(taken -> ahead.isEmpty()).ifPresent(dispatcher::release);
    }
    return ahead.map(Parcel::envelope);
  }

  private Parcel parcel(Dispatcher.Claim claim) {
    return new Parcel(claim, postmarks.apply(claim.delivery));
  }

  private boolean isUsable() {
    Relay open = relay;
    return open != null && !open.isSpent() && open.settings().equals(config.get().relay());
  }

  /** Closes a connection that has lain idle, or whose settings have changed. */
  void closeIfStale() {
    if (!isUsable() || System.nanoTime() - lastUsed > KEEP_CONNECTION.toNanos()) {
      close();
    }
  }

  /** The relay forgets an envelope that has been sent ahead, since its mail never ends. */
  void close() {
    ahead.map(Parcel::claim).ifPresent(dispatcher::release);
    ahead = Optional.empty();
    Relay open = relay;
    relay = null;
    if (open != null) {
      open.close();
    }
  }
}
