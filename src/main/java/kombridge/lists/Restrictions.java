package kombridge.lists;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Bans;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import kombridge.wording.Sentence;

/** The commands by message with which a supervisor moderates subscribers and bans addresses. */
final class Restrictions {
  private static final String MODERATE = "moderate|granska";
  private static final String UNMODERATE = "unmoderate|ogranska";
  private static final String BAN = "ban|porta";
  private static final String UNBAN = "unban|oporta";

  private final Config config;
  private final Served served;
  private final Subscribers subscribers;
  private final Bans bans;
  private final Subscriptions subscriptions;

  Restrictions(
      Config config,
      Served served,
      Subscribers subscribers,
      Bans bans,
      Subscriptions subscriptions) {
    this.config = config;
    this.served = served;
    this.subscribers = subscribers;
    this.bans = bans;
    this.subscriptions = subscriptions;
  }

  /** Whether the word after the conference is one of these commands. */
  static boolean isOne(String word) {
    return word.toLowerCase(Locale.ROOT)
        .matches(String.join("|", MODERATE, UNMODERATE, BAN, UNBAN));
  }

  /** Returns the answer. With no address, it lists those whom the word concerns. */
  String run(ConfStat conference, String typedWord, String typed) {
    String word = typedWord.toLowerCase(Locale.ROOT);
    boolean banning = word.matches(BAN + "|" + UNBAN);
    if (typed.isEmpty()) {
      List<String> all = banning ? bans.of(conference.number()) : moderated(conference.number());
      return config.say(
          Sentence.SETTING,
          conference.name(),
          word,
          all.isEmpty() ? config.say(Sentence.NOT_SET) : String.join("\n", all));
    }
    return banning
        ? ban(conference, typed, word.matches(BAN))
        : moderate(conference, typed, word.matches(MODERATE));
  }

  private List<String> moderated(ConfNo conference) {
    return served.get(conference).filter(found -> found.hosting().moderated()).isPresent()
        ? List.of(config.say(Sentence.EVERYONE))
        : subscribers.of(conference).stream()
            .filter(subscriber -> subscriber.choices().moderated())
            .map(Subscriber::address)
            .toList();
  }

  private String ban(ConfStat conference, String typed, boolean on) {
    Optional<String> banned = Bans.parse(typed);
    if (banned.isEmpty()) {
      return config.say(Sentence.BAD_ADDRESS, typed);
    }
    if (on) {
      subscriptions.ban(conference.number(), banned.get());
    } else {
      bans.remove(conference.number(), banned.get());
    }
    return config.say(on ? Sentence.BANNED : Sentence.NOT_BANNED, banned.get(), conference.name());
  }

  private String moderate(ConfStat conference, String typed, boolean on) {
    Sentence answer = on ? Sentence.MODERATED : Sentence.NOT_MODERATED;
    if (typed.matches("(?i)alla?")) {
      served.set(conference.number(), Served.Setting.MODERATED, Optional.of(String.valueOf(on)));
      return config.say(answer, config.say(Sentence.EVERYONE), conference.name());
    }
    Optional<Subscriber> subscriber =
        subscribers.current(conference.number(), Addresses.bare(typed));
    subscriber.ifPresent(
        found ->
            subscribers.choose(
                found, found.choices().with("moderated", String.valueOf(on)).orElseThrow()));
    return config.say(
        subscriber.isPresent() ? answer : Sentence.NO_SUBSCRIBER, typed, conference.name());
  }
}
