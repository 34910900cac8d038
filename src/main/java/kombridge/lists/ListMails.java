package kombridge.lists;

import java.time.Duration;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.store.Allowances;
import kombridge.store.Served;
import kombridge.store.Stamps;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;

/** The mail that a hosted list sends to one address about its subscription. */
final class ListMails {
  private static final int HELP_A_DAY = 3;
  private static final int HELP_AN_HOUR = 50;

  private final Config config;
  private final Served served;
  private final Stamps stamps;
  private final Allowances allowances;
  private final Notices notices;

  ListMails(Config config, Served served, Stamps stamps, Allowances allowances, Notices notices) {
    this.config = config;
    this.served = served;
    this.stamps = stamps;
    this.allowances = allowances;
    this.notices = notices;
  }

  /** An address that has not confirmed may be a list's, and gets no link to its page. */
  void welcome(Subscriber subscriber, boolean confirmed) {
    ConfNo conference = subscriber.conference();
    send(
        conference,
        subscriber.address(),
        config.say(Sentence.WELCOME, served.name(conference))
            + addresses(conference)
            + (confirmed ? ownPage(subscriber) : ""));
  }

  void goodbye(Subscriber subscriber) {
    send(
        subscriber.conference(),
        subscriber.address(),
        config.say(Sentence.GOODBYE, served.name(subscriber.conference()), subscriber.address()));
  }

  /** False if it has been asked for too often. The name is one that the asker may know. */
  boolean help(Conference conference, String name, String address, boolean mayJoin) {
    ConfNo number = conference.number();
    if (!mayWrite("help", number, address)) {
      return false;
    }
    send(
        number,
        address,
        config.say(Sentence.ABOUT_LIST, name)
            + addresses(number)
            + (mayJoin
                ? config.say(
                    Sentence.HOW_TO_JOIN, config.address(conference.address() + "+subscribe"))
                : ""));
    return true;
  }

  void held(ConfNo conference, String name, String address, String subject) {
    if (mayWrite("held", conference, address)) {
      send(conference, address, config.say(Sentence.HELD, name, subject));
    }
  }

  /** Tells a suspended subscriber how to come back. */
  void remind(Subscriber subscriber) {
    String from =
        served.localPart(subscriber.conference())
            + "+resume-"
            + stamps.stamp(Stamps.Use.RESUME, subscriber.id());
    notices.mail(
        subscriber.conference(),
        from,
        subscriber.address(),
        config.say(
                Sentence.REMINDER,
                served.name(subscriber.conference()),
                subscriber.address(),
                config.address(from))
            + ownPage(subscriber));
  }

  private boolean mayWrite(String topic, ConfNo conference, String address) {
    return allowances.take(
            topic + " " + address.replaceFirst("\\+[^@]*", ""), 1, HELP_A_DAY, Duration.ofDays(1))
        && allowances.take(topic + " mail " + conference, 1, HELP_AN_HOUR, Duration.ofHours(1));
  }

  private String addresses(ConfNo conference) {
    return config.say(Sentence.ADDRESSES, served.localPart(conference), config.mail().domain());
  }

  private String ownPage(Subscriber subscriber) {
    return config
        .web()
        .map(
            web ->
                config.say(
                    Sentence.OWN_PAGE,
                    web.url()
                        + "/unsubscribe/"
                        + stamps.stamp(Stamps.Use.UNSUBSCRIBE, subscriber.id())))
        .orElse("");
  }

  /** A reply reaches a person, and not the whole list. */
  private void send(ConfNo conference, String to, String words) {
    notices.mail(conference, served.localPart(conference) + "+owner", to, words.strip());
  }
}
