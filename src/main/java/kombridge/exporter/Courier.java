package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import kombridge.audience.Addressees;
import kombridge.config.Config;
import kombridge.store.Delivery;
import kombridge.store.PermanentFailure;
import kombridge.store.Store;
import kombridge.store.Tally;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the mail in the outbox through the relay: each mail at least once, and in order for each
 * recipient. It opens one more connection whenever all are busy, up to the configured number.
 */
public final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration GRACE = Duration.ofSeconds(10);

  /** A relay that has turned a further connection away is not asked for one for this long. */
  private static final Duration REST = Duration.ofSeconds(10);

  private static final int PAGE = 500;
  private static final int MOST_PAGES = 100;

  /** What a lane does on its thread. It throws if the relay cannot be reached. */
  private interface Work {
    void run() throws IOException;
  }

  private final Store store;
  private final DeliveryLog log;
  private final Pause pause;
  private final Dispatcher dispatcher;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "relay");
            thread.setDaemon(true);
            return thread;
          });
  private final List<RelayLane> lanes = new CopyOnWriteArrayList<>();
  private final Set<RelayLane> busy = ConcurrentHashMap.newKeySet();
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
  private volatile long restsUntil = System.nanoTime();
  private volatile boolean closed;
  private boolean started;

  /** Between mails, the courier asks whether it should stop. */
  public Courier(Store store, BooleanSupplier stopping) {
    this.store = store;
    this.log = new DeliveryLog(store);
    Suspects suspects = new Suspects();
    this.pause = new Pause(store, suspects);
    this.dispatcher =
        new Dispatcher(
            store,
            this::isStillMeant,
            () -> closed || pause.isOn() || stopping.getAsBoolean(),
            suspects,
            pause);
  }

  /** Tries some of what is due. False if nothing was, and nothing is on its way. */
  public boolean step() {
    dispatcher.catchUp();
    RuntimeException failed = failure.getAndSet(null);
    if (failed != null) {
      throw failed;
    }
    store.turns().wake();
    store.served().refresh();
    boolean working = !busy.isEmpty();
    Optional<String> paused = pause.refresh();
    // With a rate, the age of a mail does not show that the relay is to blame.
    if (paused.isPresent() && !working && !pause.hasRate()) {
      working = giveUpOverdue(paused.get());
    }
    List<RelayLane> idle = lanes.stream().filter(lane -> !busy.contains(lane)).toList();
    for (RelayLane lane : idle) {
      if (!lane.isConnected()) {
        lanes.remove(lane);
      } else if (lane.isStale()) {
        start(lane, lane::leave);
      } else {
        dispatcher.take().ifPresent(claim -> start(lane, () -> lane.run(claim)));
      }
    }
    if (mayConnect() && dispatcher.hasAny()) {
      RelayLane lane = new RelayLane(store, dispatcher, new OpenResults(dispatcher, log), pause);
      lanes.add(lane);
      start(lane, lane::connect);
    }
    working |= started;
    started = false;
    return working && awaitNews();
  }

  /** One connection is made at a time, so that a relay that is down is tried once. */
  private boolean mayConnect() {
    return lanes.isEmpty()
        || (lanes.size() < store.config().relay().connections()
            && lanes.stream().allMatch(lane -> lane.isConnected() && busy.contains(lane))
            && System.nanoTime() - restsUntil >= 0);
  }

  private boolean awaitNews() {
    try {
      store.outbox().bell().await(POLL);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void start(RelayLane lane, Work work) {
    busy.add(lane);
    started = true;
    threads.execute(
        () -> {
          try {
            attempt(work);
          } catch (RuntimeException | StackOverflowError e) {
            failure.set(e instanceof RuntimeException known ? known : new IllegalStateException(e));
          } finally {
            busy.remove(lane);
            store.outbox().bell().ring();
          }
        });
  }

  private void attempt(Work work) {
    try {
      work.run();
    } catch (PermanentFailure e) {
      store.tally().add(Tally.Event.FAILED);
      LOG.warn("{}", e.getMessage());
    } catch (IOException e) {
      Reply reply = Relay.Lost.reply(e, Reply.Reach.DELIVERY);
      if (lanes.stream().anyMatch(RelayLane::isConnected)) {
        restsUntil = System.nanoTime() + REST.toNanos();
        LOG.debug("the relay takes no further connection: {}", e.getMessage());
      } else if (reply.reach() == Reply.Reach.ALL) {
        pause.begin(reply);
      } else {
        dispatcher.record(() -> store.troubles().note(Troubles.Kind.RELAY_DOWN, reply.words()));
        deferAll(reply);
      }
    }
  }

  /** Fails the deliveries that pass relay.retry-for during a pause. True if there were any. */
  private boolean giveUpOverdue(String words) {
    Config.Relay settings = store.config().relay();
    List<Delivery> overdue = store.turns().overdue(settings.retryFor(), PAGE);
    Reply reply = Reply.later(Reply.Reach.ALL, words);
    if (!overdue.isEmpty()) {
      dispatcher.record(
          () ->
              store.turns().overdue(settings.retryFor(), PAGE).stream()
                  .filter(this::isStillMeant)
                  .forEach(delivery -> log.record(delivery, reply)));
    }
    return !overdue.isEmpty();
  }

  /** The relay is out of reach, so there is no use in trying it for each recipient. */
  private synchronized void deferAll(Reply reply) {
    for (int pages = 0; pages < MOST_PAGES; pages++) {
      List<Delivery> due = store.turns().some(PAGE);
      if (due.isEmpty()) {
        return;
      }
      dispatcher.record(
          () ->
              due.stream()
                  .filter(store.turns()::isDue)
                  .filter(this::isStillMeant)
                  .forEach(delivery -> log.record(delivery, reply)));
    }
  }

  /** Ends a delivery whose recipient has been removed since it was queued. */
  private boolean isStillMeant(Delivery delivery) {
    Addressees.Sending sending =
        Addressees.decide(
            delivery,
            store.subscribers().get(delivery.subscriber()),
            store.served().get(delivery.mail().conference()));
    if (sending instanceof Addressees.Drop drop) {
      log.drop(delivery, drop.reason());
    } else if (sending instanceof Addressees.Fail fail) {
      log.fail(delivery, fail.reason());
    }
    return sending instanceof Addressees.Send;
  }

  /** Gives the mail in hand ten seconds, and closes the connections. */
  @Override
  public void close() {
    closed = true;
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (lanes.stream().anyMatch(lane -> busy.contains(lane) && lane.isConnected())
        && deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(POLL.toNanos() / 50);
    }
    lanes.stream().filter(lane -> !busy.contains(lane)).forEach(RelayLane::close);
    closed = false;
  }
}
