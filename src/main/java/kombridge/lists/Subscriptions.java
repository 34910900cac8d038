package kombridge.lists;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.mirror.ListAddress;
import kombridge.store.Choices;
import kombridge.store.Confirmations;
import kombridge.store.Served;
import kombridge.store.Stamps;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joining and leaving a conference's list. All that a stranger can make the gateway send is a
 * request to confirm, and those are rate-limited.
 */
public final class Subscriptions {
  private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);
  private static final int PER_ADDRESS_A_DAY = 3;
  private static final int PER_CONFERENCE_AN_HOUR = 50;
  private static final DateTimeFormatter DEADLINE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final Store store;

  public Subscriptions(Store store) {
    this.store = store;
  }

  /**
   * The address in the form that is stored; empty if it is malformed or leads back to the gateway.
   */
  public Optional<String> usable(String text) {
    return Addresses.mailbox(Addresses.bare(text)).filter(address -> !leadsBack(address));
  }

  /**
   * As {@link #usable}, but also empty for the command addresses of a mirrored list. A conference's
   * mail is From the address that is subscribed there, and would be taken for its commands.
   */
  @API(status = INTERNAL)
  public Optional<String> subscribable(String text) {
    return usable(text)
        .filter(address -> mirroredLists().stream().noneMatch(list -> list.isService(address)));
  }

  List<ListAddress> mirroredLists() {
    return store.config().conferences().stream()
        .flatMap(conference -> conference.list().stream())
        .map(ListAddress::of)
        .toList();
  }

  /** Whether mail to the address would come to a conference or a letterbox of the gateway's. */
  boolean leadsBack(String address) {
    String lower = Addresses.comparable(address);
    String local = lower.split("[+@]", 2)[0];
    return lower.endsWith("@" + store.config().mail().domain())
        && (store.served().at(local).isPresent() || Served.numberIn(local).isPresent());
  }

  public void join(ConfNo conference, String address, Subscriber.Source source, ConfNo person) {
    store.subscribers().add(conference, address, source, person);
    store.afterCommit(
        () ->
            LOG.info(
                "<{}> subscribed to conference {}, by {}",
                address,
                conference,
                source.name().toLowerCase(Locale.ROOT)));
  }

  /** As {@link #join}, with a welcome for an address that did not get the conference already. */
  @API(status = INTERNAL)
  public void joinAndWelcome(
      ConfNo conference, String address, Subscriber.Source source, ConfNo person) {
    store.atomically(
        () -> {
          boolean fresh = store.subscribers().current(conference, address).isEmpty();
          join(conference, address, source, person);
          store
              .subscribers()
              .current(conference, address)
              .filter(subscriber -> fresh)
              .ifPresent(subscriber -> mails().welcome(subscriber, false));
        });
  }

  /** As {@link #leave}, with a last mail that says so. */
  @API(status = INTERNAL)
  public void leaveWithGoodbye(Subscriber subscriber) {
    store.atomically(
        () ->
            store
                .subscribers()
                .get(subscriber.id())
                .ifPresent(
                    now -> {
                      leave(now);
                      if (now.state() == Subscriber.State.ACTIVE) {
                        mails().goodbye(now);
                      }
                    }));
  }

  @API(status = INTERNAL)
  public void resume(Subscriber subscriber) {
    store.subscribers().resume(subscriber);
    store.afterCommit(
        () ->
            LOG.info(
                "<{}> has asked for conference {} again",
                subscriber.address(),
                subscriber.conference()));
  }

  /** Bans an address or a domain, and ends the subscriptions that this covers. */
  @API(status = INTERNAL)
  public void ban(ConfNo conference, String banned) {
    store.atomically(
        () -> {
          store.bans().add(conference, banned);
          store.subscribers().of(conference).stream()
              .filter(subscriber -> isBanned(conference, subscriber.address()))
              .forEach(this::leave);
        });
  }

  boolean isBanned(ConfNo conference, String address) {
    return store.bans().covers(conference, address);
  }

  /** Asks an address that was typed on the page to confirm. False if it is no address. */
  @API(status = INTERNAL)
  public boolean askToJoin(ConfNo conference, String typed, boolean digest) {
    Optional<String> address = subscribable(typed);
    address.ifPresent(
        found -> ask(new Confirmations.Wish(conference, found, true, ConfNo.NONE, digest)));
    return address.isPresent();
  }

  ListMails mails() {
    return new ListMails(
        store.config(), store.served(), store.stamps(), store.allowances(), notices());
  }

  public void leave(Subscriber subscriber) {
    if (subscriber.state() != Subscriber.State.LEFT) {
      store.subscribers().stop(subscriber, Subscriber.State.LEFT);
      store.afterCommit(
          () -> LOG.info("<{}> left conference {}", subscriber.address(), subscriber.conference()));
    }
  }

  /** The subscriber that the stamp in a List-Unsubscribe address names. */
  public Optional<Subscriber> byStamp(String stamp) {
    return store.stamps().verify(Stamps.Use.UNSUBSCRIBE, stamp).flatMap(store.subscribers()::get);
  }

  /** The address of the list that someone subscribes to. */
  public String listAddress(ConfNo conference) {
    return store.config().address(local(conference));
  }

  /** Sends the gateway's own words, under the configuration as it is now. */
  Notices notices() {
    return new Notices(
        store.config(),
        store.clock(),
        store.inbox(),
        store.outbox(),
        store.allowances(),
        store.served());
  }

  /**
   * Asks the address to confirm. False if that has been done too often, or the address is banned.
   */
  boolean ask(Confirmations.Wish wish) {
    return store.transaction(
        () -> {
          if ((wish.joining() && isBanned(wish.conference(), wish.address()))
              || !store
                  .allowances()
                  .take(
                      "confirm " + wish.address().replaceFirst("\\+[^@]*", ""),
                      1,
                      PER_ADDRESS_A_DAY,
                      Duration.ofDays(1))
              || !store
                  .allowances()
                  .take(
                      "confirm " + wish.conference() + " " + wish.joining(),
                      1,
                      PER_CONFERENCE_AN_HOUR,
                      Duration.ofHours(1))) {
            return false;
          }
          Config config = store.config();
          Duration validity = config.lists().confirmWithin();
          String from =
              local(wish.conference()) + "+confirm-" + store.confirmations().add(wish, validity);
          Object[] words = {
            store.served().name(wish.conference()),
            wish.address(),
            config.address(from),
            DEADLINE.format(store.clock().instant().plus(validity))
          };
          notices()
              .mail(
                  wish.conference(),
                  from,
                  wish.address(),
                  wish.digest()
                      ? config.say(Sentence.CONFIRM_DIGEST, words)
                      : config.say(
                          wish.joining() ? Sentence.CONFIRM_JOIN : Sentence.CONFIRM_LEAVE, words));
          return true;
        });
  }

  /** Carries out a wish that the address has confirmed. */
  void grant(Confirmations.Wish wish) {
    Optional<Subscriber> known = store.subscribers().current(wish.conference(), wish.address());
    if (!wish.joining()) {
      known.ifPresent(this::leaveWithGoodbye);
      return;
    }
    if (known.isEmpty()) {
      join(
          wish.conference(),
          wish.address(),
          wish.person().equals(ConfNo.NONE) ? Subscriber.Source.MAIL : Subscriber.Source.MESSAGE,
          wish.person());
    }
    Subscriber subscriber =
        store.subscribers().current(wish.conference(), wish.address()).orElseThrow();
    store.subscribers().resume(subscriber);
    store
        .subscribers()
        .choose(
            subscriber,
            subscriber.choices().with(wish.digest() ? Choices.Mode.DIGEST : Choices.Mode.MAIL));
    mails().welcome(subscriber, true);
  }

  private String local(ConfNo conference) {
    return store.served().localPart(conference);
  }
}
