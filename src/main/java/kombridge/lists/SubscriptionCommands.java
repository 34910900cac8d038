package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import kombridge.config.Config;
import kombridge.exporter.Follower;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Confirmations;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import kombridge.wording.Sentence;

/** The commands by message that add, remove and show the subscribers of a conference. */
final class SubscriptionCommands {
  private final Config config;
  private final Served served;

  private final Subscribers subscribers;
  private final Subscriptions subscriptions;
  private final Follower follower;

  SubscriptionCommands(
      Config config,
      Served served,
      Subscribers subscribers,
      Subscriptions subscriptions,
      Follower follower) {
    this.config = config;
    this.served = served;

    this.subscribers = subscribers;
    this.subscriptions = subscriptions;
    this.follower = follower;
  }

  /** A supervisor's word is enough. It also starts the export of a conference that has none. */
  String add(ConfNo supervisor, ConfStat conference, String typed, Access access)
      throws IOException {
    Optional<String> address = subscriptions.subscribable(typed);
    if (address.isEmpty()) {
      return config.say(Sentence.BAD_ADDRESS, typed);
    }
    if (subscriptions.isBanned(conference.number(), address.get())) {
      return config.say(Sentence.BANNED, address.get(), conference.name());
    }
    if (!access.mayRead(config.lyskom().person(), conference)) {
      return config.say(Sentence.NOT_READABLE, conference.name());
    }
    if (served.get(conference.number()).isEmpty()) {

      served.set(conference.number(), Served.Setting.EXPORTED, Optional.of(""));
    }
    follower.placeCursors();
    subscriptions.joinAndWelcome(
        conference.number(), address.get(), Subscriber.Source.MESSAGE, supervisor);
    return config.say(Sentence.ADDED, address.get(), conference.name());
  }

  /** Anyone else may ask only for an open conference, and the address must confirm. */
  String ask(ConfNo asker, ConfStat conference, String typed, BooleanSupplier withinLimit) {
    if (!conference.open()) {
      return config.say(Sentence.SUPERVISOR_ONLY, conference.name());
    }
    Optional<String> address = subscriptions.subscribable(typed);
    if (address.isEmpty()) {
      return config.say(Sentence.BAD_ADDRESS, typed);
    }
    return withinLimit.getAsBoolean()
            && subscriptions.ask(
                new Confirmations.Wish(conference.number(), address.get(), true, asker))
        ? config.say(Sentence.ASKED, address.get())
        : config.say(Sentence.TOO_OFTEN);
  }

  String remove(ConfStat conference, String typed, Predicate<Subscriber> askersOwn) {
    Optional<Subscriber> subscriber =
        subscribers
            .current(conference.number(), subscriptions.usable(typed).orElse(typed))
            .filter(askersOwn);
    subscriber.ifPresent(subscriptions::leaveWithGoodbye);
    return config.say(
        subscriber.isPresent() ? Sentence.REMOVED : Sentence.NOT_YOURS, typed, conference.name());
  }

  String list(ConfStat conference, Predicate<Subscriber> askersOwn) {
    String lines =
        subscribers.of(conference.number()).stream()
            .filter(askersOwn)
            .map(
                subscriber ->
                    subscriber.state() == Subscriber.State.ACTIVE
                        ? subscriber.address()
                        : config.say(Sentence.SUSPENDED_MARK, subscriber.address()))
            .collect(joining("\n"));
    return lines.isEmpty()
        ? config.say(Sentence.NO_SUBSCRIBERS, conference.name())
        : config.say(Sentence.SUBSCRIBERS, conference.name(), lines);
  }
}
