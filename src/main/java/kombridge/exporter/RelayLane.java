package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import kombridge.blame.Fault;
import kombridge.mime.Content;
import kombridge.mime.EightBit;
import kombridge.store.Blob;
import kombridge.store.Delivery;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;

/** One of the connections to the relay, and the deliveries that go through it one after another. */
final class RelayLane {
  private static final Duration KEEP_CONNECTION = Duration.ofSeconds(30);

  private static final Duration FRESH = Duration.ofSeconds(1);

  /** A delivery that has been claimed, with its envelope and whether its mail has 8-bit data. */
  private record Parcel(Dispatcher.Claim claim, Postmark postmark, boolean eightBit) {
    Relay.Envelope envelope(Relay relay) {
      return new Relay.Envelope(
          postmark.sender(), claim.delivery.recipient(), eightBit && relay.takesEightBit());
    }
  }

  private volatile @Nullable Relay relay;
  private long lastUsed;
  private Map<Outgoing, Boolean> lastRead = Map.of();
  private Optional<Parcel> ahead = Optional.empty();

  private final Store store;
  private final Dispatcher dispatcher;
  private final OpenResults results;
  private final Pause pause;

  RelayLane(Store store, Dispatcher dispatcher, OpenResults results, Pause pause) {
    this.store = store;
    this.dispatcher = dispatcher;
    this.results = results;
    this.pause = pause;
  }

  /** Any thread may ask this. The rest is for one thread at a time. */
  boolean isConnected() {
    return relay != null;
  }

  Relay connect() throws IOException {
    Relay open = RelayLogin.connect(store);
    lastUsed = System.nanoTime();
    relay = open;
    store.troubles().clear(Troubles.Kind.RELAY_DOWN);
    return open;
  }

  /**
   * Sends the delivery, and further ones for as long as any is due and the connection lasts.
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
        Optional<Reply> reply = send(parcel.get());
        if (reply.isEmpty()) {
          break;
        }
        results.add(claim, reply.get());
        pause.hear(claim.delivery, reply.get());
        store.outbox().bell().ring();
        parcel = Optional.empty();
        if (ahead.isPresent()) {
          parcel = ahead.filter(next -> isUsable() && dispatcher.confirm(next.claim()));
          ahead = parcel.isPresent() ? Optional.empty() : ahead;
        } else if (isUsable() && !results.isFull()) {
          Optional<Dispatcher.Claim> next = dispatcher.take();
          claim = next.orElse(claim);
          parcel = next.map(this::parcel);
        }
      }
      if (!mayLieIdle()) {
        leave();
      }
      sound = true;
    } catch (IOException e) {
      leave();
      throw e;
    } finally {
      dispatcher.release(claim);
      if (!sound) {
        close();
      }
    }
  }

  /**
   * The relay may close or limit a connection that has been used or has lain idle, so a new one is
   * then tried. Only the reply on the new connection is recorded.
   *
   * @return empty if the delivery is no longer due when it is to be tried again
   */
  private Optional<Reply> send(Parcel parcel) throws IOException {
    Blob raw = store.outbox().verified(parcel.claim().delivery);
    Relay open = relay;
    boolean fresh =
        open == null || (open.isUnused() && System.nanoTime() - lastUsed < FRESH.toNanos());
    Reply reply = attempt(open == null ? connect() : open, parcel, raw);
    if (fresh || reply.reach() == Reply.Reach.DELIVERY) {
      return Optional.of(reply);
    }
    return dispatcher.confirm(parcel.claim())
        ? Optional.of(attempt(connect(), parcel, raw))
        : Optional.empty();
  }

  /** Sends the mail once. Closes the connection unless the reply is about this delivery alone. */
  private Reply attempt(Relay open, Parcel parcel, Blob raw) {
    Reply reply;
    try {
      Relay.Envelope envelope = parcel.envelope(open);
      boolean convert = parcel.eightBit() && !envelope.eightBit();
      Blob mail =
          convert
              ? store.spool().write(EightBit.encoded(raw.as(Content::of, Content::of))::writeTo)
              : raw;
      try {
        reply =
            open.send(
                envelope,
                parcel.postmark().headers(),
                mail,
                () -> {
                  // The mail itself comes next.
                  parcel.claim().spent = true;
                  results.confirm();
                },
                () -> takeAhead(parcel).map(next -> next.envelope(open)));
      } finally {
        if (convert) {
          mail.discard();
        }
      }
    } catch (IOException e) {
      reply = Relay.Lost.reply(e, Reply.Reach.PERHAPS_ALL);
    }
    lastUsed = System.nanoTime();
    if (reply.reach() == Reply.Reach.DELIVERY && reply.fault() != Fault.SETUP) {
      parcel.claim().spent = true;
    }
    if (reply.reach() != Reply.Reach.DELIVERY) {
      leave();
    }
    return reply;
  }

  private boolean mayLieIdle() {
    Relay open = relay;
    return open != null
        && ahead.isEmpty()
        && isUsable()
        && !results.hasRefusals()
        && (results.isEmpty() || open.standsByLastMail());
  }

  private Optional<Parcel> takeAhead(Parcel present) {
    Optional<Dispatcher.Claim> claim =
        isUsable() ? dispatcher.takeAhead(present.claim()) : Optional.empty();
    try {
      ahead = claim.map(this::parcel);
    } finally {
      claim.filter(taken -> ahead.isEmpty()).ifPresent(dispatcher::release);
    }
    return ahead;
  }

  private Parcel parcel(Dispatcher.Claim claim) {
    return new Parcel(claim, Postmark.of(store, claim.delivery), isEightBit(claim.delivery));
  }

  /**
   * Only passed-on mail can have 8-bit data. It is read once for all the subscribers who get it in
   * a row.
   */
  private boolean isEightBit(Delivery delivery) {
    Outgoing mail = delivery.mail();
    if (mail.kind() == Outgoing.Kind.PASSED_ON && !lastRead.containsKey(mail)) {
      try {
        lastRead =
            Map.of(
                mail,
                EightBit.isDeclared(store.outbox().raw(delivery).as(Content::of, Content::of)));
      } catch (IOException e) {
        // Sending meets the same failure, and reports it.
        return false;
      }
    }
    return lastRead.getOrDefault(mail, false);
  }

  private boolean isUsable() {
    Relay open = relay;
    return open != null && !open.isSpent() && open.settings().equals(store.config().relay());
  }

  /** Whether the connection has lain idle for too long, or its settings have changed. */
  boolean isStale() {
    return !isUsable() || System.nanoTime() - lastUsed > KEEP_CONNECTION.toNanos();
  }

  /** Closes the connection, once its last replies have settled the results that are open. */
  void leave() {
    Relay open = relay;
    try {
      releaseAhead();
      if (open != null && !results.isEmpty()) {
        results.conclude(open.leave());
      }
    } finally {
      close();
    }
  }

  /** The relay forgets an envelope that has been sent ahead, since its mail never ends. */
  private void releaseAhead() {
    ahead.map(Parcel::claim).ifPresent(dispatcher::release);
    ahead = Optional.empty();
  }

  void close() {
    releaseAhead();
    results.forget();
    Relay open = relay;
    relay = null;
    if (open != null) {
      open.close();
    }
  }
}
