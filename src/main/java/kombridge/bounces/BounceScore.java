package kombridge.bounces;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import kombridge.hosting.Notices;
import kombridge.kom.Access;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.store.Changes;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The score that counts the faults of a subscriber's address. */
public final class BounceScore {
  private static final Logger LOG = LoggerFactory.getLogger(BounceScore.class);

  private final Store store;
  private final Link link;
  private final Notices notices;

  public BounceScore(Store store, Link link, Notices notices) {
    this.store = store;
    this.link = link;
    this.notices = notices;
  }

  /** Adds one to a score that halves with time, and suspends the subscriber at the threshold. */
  Changes add(long id, String reason) throws IOException {
    Optional<Subscriber> active =
        store.subscribers().get(id).filter(found -> found.state() == Subscriber.State.ACTIVE);
    if (active.isEmpty()) {
      return Changes.NONE;
    }
    Subscriber subscriber = active.get();
    double halvings =
        (double) Duration.between(subscriber.scored(), store.clock().instant()).toMillis()
            / store.config().lists().bounceHalfLife().toMillis();
    double score = subscriber.score() * Math.pow(0.5, Math.max(0, halvings)) + 1;
    if (Math.round(score) < store.config().lists().bounceThreshold()) {
      return () -> store.subscribers().setScore(subscriber, score);
    }
    Optional<ConfStat> conference = new Access(link.get()).conference(subscriber.conference());
    return () -> {
      store.subscribers().setScore(subscriber, score);
      store.subscribers().stop(subscriber, Subscriber.State.SUSPENDED);
      conference.ifPresent(
          found ->
              notices.tellKeeper(
                  found,
                  "suspended",
                  50,
                  store
                      .config()
                      .say(
                          Sentence.SUSPENDED,
                          found.name(),
                          subscriber.address(),
                          reason,
                          found.number())));
      store.afterCommit(
          () ->
              LOG.warn(
                  "<{}> is suspended in conference {}: {}",
                  subscriber.address(),
                  subscriber.conference(),
                  reason));
    };
  }
}
