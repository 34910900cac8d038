package kombridge.exporter;

import java.time.Clock;
import java.util.Locale;
import kombridge.blame.Fault;
import kombridge.config.Config;
import kombridge.store.Chores;
import kombridge.store.Delivery;
import kombridge.store.Outbox;
import kombridge.store.Tally;
import kombridge.store.Transactions;
import kombridge.store.Troubles;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Records, logs and counts what became of a delivery. Each method joins the open transaction. */
final class DeliveryLog {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveryLog.class);

  /** Retries come twice as far apart each time, up to this many times the first wait. */
  private static final int LONGEST_WAIT = 12;

  private final Outbox outbox;
  private final Chores chores;
  private final Troubles troubles;
  private final Tally tally;
  private final Transactions transactions;
  private final Clock clock;

  DeliveryLog(
      Outbox outbox,
      Chores chores,
      Troubles troubles,
      Tally tally,
      Transactions transactions,
      Clock clock) {
    this.outbox = outbox;
    this.chores = chores;
    this.troubles = troubles;
    this.tally = tally;
    this.transactions = transactions;
    this.clock = clock;
  }

  /** Whether the delivery will be tried again after this reply. */
  boolean defers(Delivery delivery, Reply reply, Config.Relay settings) {
    return reply.outcome() == Delivery.State.WAITING
        && clock.instant().isBefore(delivery.queued().plus(settings.retryFor()));
  }

  void record(Delivery delivery, Reply reply, Config.Relay settings) {
    if (reply.fault() == Fault.SETUP) {
      troubles.note(Troubles.Kind.RELAY, reply.words());
    }
    if (reply.outcome() == Delivery.State.SENT) {
      troubles.clear(Troubles.Kind.RELAY);
      outbox.finish(delivery, Delivery.State.SENT, reply.words());
      log(Tally.Event.SENT, delivery, reply.words());
    } else if (defers(delivery, reply, settings)) {
      long times = Math.min(1L << Math.min(delivery.tries(), 30), LONGEST_WAIT);
      outbox.defer(
          delivery, reply.words(), clock.instant().plus(settings.retryAfter().multipliedBy(times)));
      log(Tally.Event.DEFERRED, delivery, reply.words());
    } else {
      boolean refused = reply.outcome() == Delivery.State.FAILED;
      fail(delivery, (refused ? "" : "given up (relay.retry-for): ") + reply.words());
      chores.add(
          refused ? chore(reply.fault()) : Chores.Kind.GAVE_UP,
          delivery.id(),
          delivery.mail().conference());
    }
  }

  /** Records this reply in place of the relay's acceptance. */
  void takeBack(Delivery delivery, Reply reply, Config.Relay settings) {
    if (outbox.reopen(delivery)) {
      record(delivery, reply, settings);
    }
  }

  private static Chores.Kind chore(Fault fault) {
    return switch (fault) {
      case ADDRESS -> Chores.Kind.FAILED;
      case MAIL -> Chores.Kind.MAIL_REFUSED;
      case SETUP, UNKNOWN -> Chores.Kind.GAVE_UP;
    };
  }

  /** Ends a delivery so that the operator can retry it. Nobody else is told. */
  void fail(Delivery delivery, String reason) {
    outbox.finish(delivery, Delivery.State.FAILED, reason);
    log(Tally.Event.FAILED, delivery, reason);
  }

  void drop(Delivery delivery, String reason) {
    outbox.drop(delivery, reason);
    transactions.afterCommit(
        () -> LOG.info("{} dropped to=<{}>: {}", delivery.label(), delivery.recipient(), reason));
  }

  private void log(Tally.Event event, Delivery delivery, String words) {
    transactions.afterCommit(
        () -> {
          tally.add(event);
          LOG.atLevel(event == Tally.Event.SENT ? Level.INFO : Level.WARN)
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
}
