package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import kombridge.audience.Addressees;
import kombridge.config.Config;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * Sends the mail in the outbox through the relay: each mail at least once, and in order for each
 * recipient.
 */
public final class Courier implements AutoCloseable {
  private static final Duration KEEP_CONNECTION = Duration.ofSeconds(30);
  private static final int PAGE = 100;

  private final Store store;
  private final BooleanSupplier stopping;
  private final DeliveryLog log;
  private @Nullable Relay relay;
  private long lastUsed;

  /**
   * What the store has yet to take. Nothing is sent meanwhile, or a full disk would send one mail
   * over and over. At first it is a mere probe, since the disk may have been full before the start.
   */
  private @Nullable Changes unrecorded;

  /** Between mails, the courier asks whether it should stop. */
  public Courier(Store store, BooleanSupplier stopping) {
    this.store = store;
    this.stopping = stopping;
    this.log =
        new DeliveryLog(
            store.outbox(),
            store.chores(),
            store.troubles(),
            store.tally(),
            store.transactions(),
            store.clock());
    this.unrecorded = store.server()::probe;
  }

  /** Tries some of what is due. False if nothing was. */
  public boolean step() {
    if (unrecorded != null) {
      record(unrecorded);
    }
    Config.Relay settings = store.config().relay();
    if (relay != null
        && (!relay.settings().equals(settings)
            || System.nanoTime() - lastUsed > KEEP_CONNECTION.toNanos())) {
      close();
    }
    List<Delivery> due = store.outbox().due(PAGE);
    store.served().refresh();
    Set<String> deferred = new HashSet<>();
    for (Delivery delivery : due) {
      if (deferred.contains(key(delivery)) || stopping.getAsBoolean() || !isStillMeant(delivery)) {
        continue;
      }
      try {
        Relay.Reply reply = send(delivery);
        record(() -> log.record(delivery, reply, settings));
        if (log.defers(delivery, reply, settings)) {
          deferred.add(key(delivery));
        }
      } catch (IOException e) {
        record(() -> deferAll(delivery, Relay.Reply.of(e), settings));
        break;
      }
    }
    return !due.isEmpty();
  }

  private void record(Changes changes) {
    unrecorded = changes;
    store.atomically(changes);
    unrecorded = null;
  }

  /** Ends a delivery whose recipient has been removed since it was queued. */
  private boolean isStillMeant(Delivery delivery) {
    if (store
        .outbox()
        .get(delivery.id())
        .filter(now -> now.state() == Delivery.State.WAITING)
        .isEmpty()) {
      return false;
    }
    Addressees.Verdict verdict =
        Addressees.decide(
            delivery,
            store.subscribers().get(delivery.subscriber()),
            store.served().get(delivery.mail().conference()));
    if (verdict instanceof Addressees.Drop drop) {
      log.drop(delivery, drop.reason());
    } else if (verdict instanceof Addressees.Fail fail) {
      log.fail(delivery, fail.reason());
    }
    return verdict instanceof Addressees.Send;
  }

  /** Throws only if no connection can be made. */
  private Relay.Reply send(Delivery delivery) throws IOException {
    Blob raw = store.outbox().raw(delivery);
    Postmark postmark = Postmark.of(store, delivery);
    lastUsed = System.nanoTime();
    if (relay != null && relay.isSpent()) {
      close();
    }
    while (true) {
      boolean reused = relay != null;
      Relay open = relay == null ? Relay.connect(store.config()) : relay;
      relay = open;
      try {
        return open.send(postmark, delivery.recipient(), raw);
      } catch (IOException e) {
        close();
        // A connection that lay idle may have been closed by the relay, so a new one is tried. If
        // that breaks too, this mail may be the cause, so only this delivery is deferred.
        if (!reused) {
          return Relay.Reply.of(e);
        }
      }
    }
  }

  /** The relay is out of reach, so there is no use in trying it for each recipient. */
  private void deferAll(Delivery first, Relay.Reply reply, Config.Relay settings) {
    Set<String> deferred = new HashSet<>();
    for (Delivery delivery : store.outbox().due(100 * PAGE)) {
      if (delivery.id() >= first.id() && !deferred.contains(key(delivery))) {
        log.record(delivery, reply, settings);
        if (log.defers(delivery, reply, settings)) {
          deferred.add(key(delivery));
        }
      }
    }
  }

  private static String key(Delivery delivery) {
    return delivery.recipient().toLowerCase(Locale.ROOT);
  }

  @Override
  public void close() {
    if (relay != null) {
      relay.close();
    }
    relay = null;
  }
}
