package kombridge.hosting;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.importer.Request;
import kombridge.kom.ConfNo;
import kombridge.store.Choices;
import kombridge.store.Confirmations;
import kombridge.store.Served;
import kombridge.store.Stamps;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import org.slf4j.LoggerFactory;

/** The mail that a hosted list sends to one address about its subscription. */
public final class ListMails {
  private static final int PER_ADDRESS_A_DAY = 3;
  private static final int PER_CONFERENCE_AN_HOUR = 50;
  private static final int LINKS_AN_HOUR = 200;
  private static final Duration BETWEEN_REMINDERS = Duration.ofDays(7);
  private static final int MOST_REMINDERS = 3;

  /** How mail and pages show a time. */
  public static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Store store;
  private final Served served;
  private final Notices notices;

  ListMails(Store store, Notices notices) {
    this.store = store;
    this.served = store.served();
    this.notices = notices;
  }

  /** Stores the wish, and sends the request. False if that has been done too often. */
  boolean askToConfirm(Confirmations.Wish wish) {
    ConfNo conference = wish.conference();
    if ((!wish.person().equals(ConfNo.NONE) && !notices.mayCauseMail(wish.person()))
        || !mayAsk(conference, wish.address(), wish.joining())) {
      return false;
    }
    Duration validity = store.config().lists().confirmWithin();
    String from =
        served.localPart(conference) + "+confirm-" + store.confirmations().add(wish, validity);
    Sentence request =
        wish.digest()
            ? Sentence.CONFIRM_DIGEST
            : wish.joining() ? Sentence.CONFIRM_JOIN : Sentence.CONFIRM_LEAVE;
    String deadline = TIME.format(store.clock().instant().plus(validity));
    notices.mail(
        conference,
        from,
        wish.address(),
        Wording.of(wish.language())
            .orElseGet(() -> wording(conference, wish.address()))
            .say(
                request,
                served.name(conference),
                Addresses.inUnicode(wish.address()),
                store.config().address(from),
                deadline));
    return true;
  }

  /** Counts a request to confirm. Those to join do not use up the allowance for leaving. */
  boolean mayAsk(ConfNo conference, String address, boolean joining) {
    return mayWrite(
        (joining ? "confirm " : "leave ") + address, "confirm " + conference + " " + joining);
  }

  /**
   * An address that has not confirmed may be a list's, and any of its readers could end the
   * subscription by mistake. So its link only leads to the form that mails the real one.
   */
  void welcome(Subscriber subscriber, boolean confirmed) {
    ConfNo conference = subscriber.conference();
    Wording language = wording(conference, subscriber.address());
    String gets =
        switch (subscriber.choices().delivery()) {
          case MAIL -> "";
          case DIGEST -> language.say(Sentence.GETS_DIGESTS);
          case NONE -> language.say(Sentence.GETS_NOTHING);
        };
    String page =
        confirmed
            ? ownPage(language, subscriber)
            : site(subscriber.address())
                .map(url -> url + "/?address=" + URLEncoder.encode(subscriber.address(), UTF_8))
                .map(link -> language.say(Sentence.ASK_FOR_PAGE, link))
                .orElse("");
    send(
        conference,
        subscriber.address(),
        language.say(Sentence.WELCOME, served.name(conference))
            + gets
            + addresses(language, conference)
            + page);
  }

  /** Only lyskomd knows whether the conference is open, so the owner is always named too. */
  void goodbye(Subscriber subscriber) {
    ConfNo conference = subscriber.conference();
    Wording language = wording(conference, subscriber.address());
    String back =
        served.get(conference).filter(Conference::subscribeByMail).isPresent()
            ? language.say(Sentence.COME_BACK, address(conference, "+subscribe"))
                + language.say(Sentence.OR_ASK_OWNER, owner(conference))
            : language.say(Sentence.COME_BACK, owner(conference));
    send(
        conference,
        subscriber.address(),
        language.say(
                Sentence.GOODBYE,
                served.name(conference),
                Addresses.inUnicode(subscriber.address()))
            + back);
  }

  /**
   * Mails an address the links to its subscriptions, if it has any. False if that has been asked
   * for too often, which is counted alike for every address.
   */
  public boolean links(String address, Wording language) {
    boolean allowed =
        store.transaction(
            () -> {
              if (!mayWrite("links " + address, "links", LINKS_AN_HOUR)) {
                return false;
              }
              site(address).ifPresent(url -> sendLinks(url, address, language));
              return true;
            });
    if (!allowed) {
      LoggerFactory.getLogger(ListMails.class)
          .info(
              "<{}> is not sent the links to its subscriptions: a rate limit is reached", address);
    }
    return allowed;
  }

  private void sendLinks(String url, String address, Wording language) {
    List<Subscriber> all =
        store.subscribers().withAddress(address).stream()
            .filter(it -> it.state() != Subscriber.State.LEFT)
            .toList();
    if (!all.isEmpty()) {
      String links =
          all.stream()
              .map(it -> "\n" + served.name(it.conference()) + "\n" + link(url, it) + "\n")
              .collect(joining());
      Subscriber first = all.get(0);
      notices.mail(
          first.conference(),
          Request.POSTMASTER,
          first.address(),
          language.say(Sentence.LINKS, Addresses.inUnicode(first.address()), links));
    }
  }

  /** The language of an address on a list: its own, or else the site's. */
  public Wording wording(ConfNo conference, String address) {
    return Wording.of(store.subscribers().language(conference, address))
        .orElse(store.config().lists().wording());
  }

  /** The address at which a person answers for the list. */
  public String owner(ConfNo conference) {
    return address(conference, "+owner");
  }

  private String address(ConfNo conference, String detail) {
    return store.config().address(served.localPart(conference) + detail);
  }

  /** Tells how the list works. False if that has been asked for too often. */
  public boolean help(Asker asker, String address) {
    ConfNo number = asker.conference();
    if (!mayWrite("help " + address, "help mail " + number)) {
      return false;
    }
    Wording language = wording(number, address);
    String joining =
        asker.open() && served.get(number).filter(Conference::subscribeByMail).isPresent()
            ? language.say(Sentence.HOW_TO_JOIN, address(number, "+subscribe"))
            : "";
    Optional<Subscriber> subscriber = store.subscribers().current(number, address);
    send(
        number,
        address,
        language.say(Sentence.ABOUT_LIST, name(number, asker.open() || subscriber.isPresent()))
            + addresses(language, number)
            + subscriber
                .map(it -> ownPage(language, it))
                .filter(page -> !page.isEmpty())
                .orElse(joining));
    return true;
  }

  /** Tells a sender that their mail is held, and the conference's name if they may know it. */
  public void held(ConfNo conference, boolean known, String address, String subject) {
    if (mayWrite("held " + address, "held mail " + conference)) {
      send(
          conference,
          address,
          wording(conference, address).say(Sentence.HELD, name(conference, known), subject));
    }
  }

  /** Tells a sender that their mail is rejected. False if they have been told so too often. */
  boolean rejected(
      ConfNo conference, boolean known, String address, String subject, String reason) {
    if (!mayWrite("rejected " + address, "rejected mail " + conference)) {
      return false;
    }
    Wording language = wording(conference, address);
    send(
        conference,
        address,
        language.say(Sentence.POST_REJECTED, name(conference, known), subject)
            + (reason.isEmpty() ? "" : language.say(Sentence.REASON_GIVEN, reason)));
    return true;
  }

  /** Tells suspended subscribers how to come back, when their mailbox may have been mended. */
  public void sendDueReminders() {
    for (Subscriber subscriber : store.subscribers().toRemind(BETWEEN_REMINDERS, MOST_REMINDERS)) {
      store.atomically(
          () -> {
            store.subscribers().noteReminded(subscriber, BETWEEN_REMINDERS);
            served
                .get(subscriber.conference())
                .ifPresent(conference -> remind(subscriber, conference));
          });
    }
  }

  private void remind(Subscriber subscriber, Conference conference) {
    String from = resume(Stamps.Use.RESUME, subscriber);
    Wording language = wording(conference.number(), subscriber.address());
    String words =
        language.say(
            Sentence.REMINDER,
            served.name(conference.number()),
            Addresses.inUnicode(subscriber.address()),
            store.config().address(from));
    notices.mail(
        conference.number(), from, subscriber.address(), words + ownPage(language, subscriber));
  }

  private boolean mayWrite(String toAddress, String forConference) {
    return mayWrite(toAddress, forConference, PER_CONFERENCE_AN_HOUR);
  }

  /**
   * A mail that one limit stops does not count towards the other. What follows a plus sign in an
   * address does not make it another address.
   */
  private boolean mayWrite(String toAddress, String forAll, int anHour) {
    String name = toAddress.replaceFirst("\\+[^@]*", "");
    Duration day = Duration.ofDays(1);
    boolean hasRoom = store.allowances().take(name, 0, PER_ADDRESS_A_DAY - 1, day);
    return hasRoom
        && notices.hourly(forAll, anHour)
        && store.allowances().take(name, 1, PER_ADDRESS_A_DAY, day);
  }

  private String name(ConfNo conference, boolean known) {
    return known ? served.name(conference) : served.address(conference);
  }

  private String addresses(Wording language, ConfNo conference) {
    String[] halves = served.address(conference).split("@", 2);
    return language.say(Sentence.ADDRESSES, halves[0], halves[1]);
  }

  /** The signed local part by which a subscriber asks to get mail again. */
  private String resume(Stamps.Use use, Subscriber subscriber) {
    return served.localPart(subscriber.conference())
        + "+resume-"
        + store.stamps().stamp(use, subscriber.id());
  }

  /**
   * A site without pages gives an address in its place, for ending digests or a pause. That address
   * ends no suspension, so a suspended subscriber is not offered it.
   */
  private String ownPage(Wording language, Subscriber subscriber) {
    if (store.config().web().isEmpty()
        && subscriber.state() == Subscriber.State.ACTIVE
        && subscriber.choices().delivery() != Choices.Mode.MAIL) {
      return language.say(
          Sentence.HOW_TO_GET_POSTS,
          store.config().address(resume(Stamps.Use.EVERY_POST, subscriber)));
    }
    return site(subscriber.address())
        .map(url -> language.say(Sentence.OWN_PAGE, link(url, subscriber)))
        .orElse("");
  }

  private String link(String url, Subscriber subscriber) {
    return url + "/unsubscribe/" + store.stamps().stamp(Stamps.Use.UNSUBSCRIBE, subscriber.id());
  }

  /** The site's URL, if there is one and the address is not known to be a list's. */
  private Optional<String> site(String address) {
    Config config = store.config();
    return new Destinations(config).mirroredLists().stream().anyMatch(list -> list.owns(address))
        ? Optional.empty()
        : config.web().map(Config.Web::url);
  }

  /** Sends from the owner's address, so that a reply reaches a person and not the whole list. */
  private void send(ConfNo conference, String to, String words) {
    notices.mail(conference, served.localPart(conference) + "+owner", to, words.strip());
  }
}
