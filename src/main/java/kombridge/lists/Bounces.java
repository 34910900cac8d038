package kombridge.lists;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.store.Changes;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import kombridge.store.Transactions;
import kombridge.wording.Sentence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The score that counts the faults of a subscriber's address. */
final class Bounces {
  private static final Logger LOG = LoggerFactory.getLogger(Bounces.class);

  private final Config config;
  private final Clock clock;
  private final Link link;
  private final Subscribers subscribers;
  private final Notices notices;
  private final Transactions transactions;

  Bounces(
      Config config,
      Clock clock,
      Link link,
      Subscribers subscribers,
      Notices notices,
      Transactions transactions) {
    this.config = config;
    this.clock = clock;
    this.link = link;
    this.subscribers = subscribers;
    this.notices = notices;
    this.transactions = transactions;
  }

  /** Adds one to a score that halves with time, and suspends the subscriber at the threshold. */
  Changes score(long id, String reason) throws IOException {
    Optional<Subscriber> active =
        subscribers.get(id).filter(found -> found.state() == Subscriber.State.ACTIVE);
    if (active.isEmpty()) {
      return Changes.NONE;
    }
    Subscriber subscriber = active.get();
    double halvings =
        (double) Duration.between(subscriber.scored(), clock.instant()).toMillis()
            / config.lists().bounceHalfLife().toMillis();
    double score = subscriber.score() * Math.pow(0.5, Math.max(0, halvings)) + 1;
    if (Math.round(score) < config.lists().bounceThreshold()) {
      return () -> subscribers.setScore(subscriber, score);
    }
    Optional<ConfStat> conference = new Access(link.get()).conference(subscriber.conference());
    return () -> {
      subscribers.setScore(subscriber, score);
      subscribers.stop(subscriber, Subscriber.State.SUSPENDED);
      conference.ifPresent(
          found ->
              notices.tellKeeper(
                  found,
                  "suspended",
                  50,
                  config.say(
                      Sentence.SUSPENDED,
                      found.name(),
                      subscriber.address(),
                      reason,
                      found.number())));
      transactions.afterCommit(
          () ->
              LOG.warn(
                  "<{}> is suspended in conference {}: {}",
                  subscriber.address(),
                  subscriber.conference(),
                  reason));
    };
  }
}
