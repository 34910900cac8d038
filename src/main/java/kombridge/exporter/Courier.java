package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import kombridge.audience.Addressees;
import kombridge.config.Config;
import kombridge.store.Blob;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the mail in the outbox through the relay: each mail at least once, and in order for each
 * recipient.
 */
public final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration KEEP_CONNECTION = Duration.ofSeconds(30);
  private static final int PAGE = 100;

  /** Retries come twice as far apart each time, up to this many times the first wait. */
  private static final int LONGEST_WAIT = 12;

  private final Store store;
  private final BooleanSupplier stopping;
  private @Nullable Relay relay;
  private Instant lastUsed = Instant.EPOCH;

  /** Between mails, the courier asks whether it should stop. */
  public Courier(Store store, BooleanSupplier stopping) {
    this.store = store;
    this.stopping = stopping;
  }

  /** Tries some of what is due. False if nothing was. */
  public boolean step() {
    List<Delivery> due = store.outbox().due(PAGE);
    if (relay != null
        && (!relay.settings().equals(store.config().relay())
            || lastUsed.plus(KEEP_CONNECTION).isBefore(store.clock().instant()))) {
      close();
    }
    Set<String> deferred = new HashSet<>();
    for (Delivery delivery : due) {
      boolean wanted =
          !deferred.contains(key(delivery))
              && store
                  .outbox()
                  .get(delivery.id())
                  .filter(now -> now.state() == Delivery.State.WAITING)
                  .isPresent();
      try {
        if (wanted
            && !stopping.getAsBoolean()
            && isStillMeant(delivery)
            && !record(delivery, send(delivery))) {
          deferred.add(key(delivery));
        }
      } catch (IOException e) {
        deferAll(delivery, e);
        break;
      }
    }
    return !due.isEmpty();
  }

  /** Ends a delivery whose recipient has been removed since it was queued. */
  private boolean isStillMeant(Delivery delivery) {
    Addressees.Verdict verdict =
        Addressees.decide(
            delivery,
            store.subscribers().get(delivery.subscriber()),
            store.served().get(delivery.mail().conference()));
    if (verdict instanceof Addressees.Drop drop) {
      store.outbox().drop(delivery, drop.reason());
      LOG.info("{} dropped to=<{}>: {}", delivery.label(), delivery.recipient(), drop.reason());
    } else if (verdict instanceof Addressees.Fail fail) {
      store.outbox().finish(delivery, Delivery.State.FAILED, fail.reason());
      log(Tally.Event.FAILED, delivery, fail.reason());
    }
    return verdict instanceof Addressees.Send;
  }

  private Relay.Reply send(Delivery delivery) throws IOException {
    Blob raw = store.outbox().raw(delivery);
    Postmark postmark = Postmark.of(store, delivery);
    lastUsed = store.clock().instant();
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
          return new Relay.Reply(Delivery.State.WAITING, String.valueOf(e.getMessage()));
        }
      }
    }
  }

  /** The relay is out of reach, so there is no use in trying it for each recipient. */
  private void deferAll(Delivery first, IOException cause) {
    Relay.Reply reply = new Relay.Reply(Delivery.State.WAITING, String.valueOf(cause.getMessage()));
    store.atomically(
        () -> {
          Set<String> deferred = new HashSet<>();
          for (Delivery delivery : store.outbox().due(100 * PAGE)) {
            if (delivery.id() >= first.id()
                && !deferred.contains(key(delivery))
                && !record(delivery, reply)) {
              deferred.add(key(delivery));
            }
          }
        });
  }

  /** False if the delivery is deferred. */
  private boolean record(Delivery delivery, Relay.Reply reply) {
    Config.Relay settings = store.config().relay();
    Instant now = store.clock().instant();
    boolean waits = reply.outcome() == Delivery.State.WAITING;
    if (waits && now.isBefore(delivery.queued().plus(settings.retryFor()))) {
      store
          .outbox()
          .defer(
              delivery,
              reply.words(),
              now.plus(
                  settings
                      .retryAfter()
                      .multipliedBy(Math.min(1L << Math.min(delivery.tries(), 30), LONGEST_WAIT))));
      log(Tally.Event.DEFERRED, delivery, reply.words());
      return false;
    }
    boolean sent = reply.outcome() == Delivery.State.SENT;
    String words = (waits ? "given up (relay.retry-for): " : "") + reply.words();
    store.atomically(
        () -> {
          store
              .outbox()
              .finish(delivery, sent ? Delivery.State.SENT : Delivery.State.FAILED, words);
          if (!sent) {
            store
                .chores()
                .add(
                    waits ? Chores.Kind.GAVE_UP : Chores.Kind.FAILED,
                    delivery.id(),
                    delivery.mail().conference());
          }
        });
    log(sent ? Tally.Event.SENT : Tally.Event.FAILED, delivery, words);
    return true;
  }

  private void log(Tally.Event event, Delivery delivery, String words) {
    store.afterCommit(
        () -> {
          store.tally().add(event);
          LOG.atLevel(
                  event == Tally.Event.SENT
                      ? org.slf4j.event.Level.INFO
                      : org.slf4j.event.Level.WARN)
              .log(
                  "{} {} {}to=<{}> id={}: {}",
                  delivery.label(),
                  event.name().toLowerCase(Locale.ROOT),
                  delivery.mail().text().map(text -> "text=" + text + " ").orElse(""),
                  delivery.recipient(),
                  delivery.mail().messageId(),
                  words);
        });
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
