package kombridge.lists;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.kom.Access;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.kom.TextNo;
import kombridge.store.Delivery;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What follows from mail that could not be delivered. Each method returns changes to the store. */
final class Bounces {
  private static final Logger LOG = LoggerFactory.getLogger(Bounces.class);

  private final Store store;
  private final Link link;

  Bounces(Store store, Link link) {
    this.store = store;
    this.link = link;
  }

  /** Adds one to a score that halves with time, and suspends the subscriber at the threshold. */
  Runnable score(long id, String reason) throws IOException {
    Optional<Subscriber> active =
        store.subscribers().get(id).filter(found -> found.state() == Subscriber.State.ACTIVE);
    if (active.isEmpty()) {
      return () -> {};
    }
    Subscriber subscriber = active.get();
    Config config = store.config();
    double halvings =
        (double) Duration.between(subscriber.scored(), store.clock().instant()).toMillis()
            / config.lists().bounceHalfLife().toMillis();
    double score = subscriber.score() * Math.pow(0.5, Math.max(0, halvings)) + 1;
    if (Math.round(score) < config.lists().bounceThreshold()) {
      return () -> store.subscribers().setScore(subscriber, score);
    }
    Optional<ConfStat> conference = new Access(link.get()).conference(subscriber.conference());
    return () -> {
      store.subscribers().setScore(subscriber, score);
      store.subscribers().stop(subscriber, Subscriber.State.SUSPENDED);
      conference.ifPresent(
          found ->
              new Notices(store)
                  .tellKeeper(
                      found,
                      "suspended",
                      50,
                      Phrase.SUSPENDED.in(
                          config, found.name(), subscriber.address(), reason, found.number())));
      store.afterCommit(
          () ->
              LOG.warn(
                  "<{}> is suspended in conference {}: {}",
                  subscriber.address(),
                  subscriber.conference(),
                  reason));
    };
  }

  /**
   * Tells the author of personal mail, or the keeper of a mirrored list. Of a notice, nobody hears.
   */
  Runnable report(Delivery delivery, String reason) throws IOException {
    Outgoing mail = delivery.mail();
    String words =
        Phrase.UNDELIVERED.in(
            store.config(),
            mail.text().map(TextNo::toString).orElse(""),
            delivery.recipient(),
            reason);
    if (mail.kind() == Outgoing.Kind.PERSONAL) {
      return () ->
          new Notices(store)
              .letter(
                  mail.conference(),
                  "undelivered",
                  2 * store.config().lists().personalPerHour(),
                  words);
    }
    Optional<ConfStat> conference =
        mail.kind() == Outgoing.Kind.TEXT && delivery.subscriber() == 0
            ? new Access(link.get()).conference(mail.conference())
            : Optional.empty();
    return () ->
        conference.ifPresent(
            found -> new Notices(store).tellKeeper(found, "undelivered", 3, words));
  }
}
