package kombridge.mirror;

import java.time.Instant;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Mirrors;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A conference's membership of its outside list, as the list's posts and notices show it. */
public final class ListMembership {
  private static final Logger LOG = LoggerFactory.getLogger(ListMembership.class);

  private final Store store;
  private final Mirrors mirrors;
  private final Conference conference;
  private final String list;

  private ListMembership(Store store, Conference conference, String list) {
    this.store = store;
    this.mirrors = store.mirrors();
    this.conference = conference;
    this.list = list;
  }

  /** Empty unless the conference is served and mirrors a list. */
  public static Optional<ListMembership> of(Store store, ConfNo number) {
    return store
        .served()
        .get(number)
        .flatMap(
            conference ->
                conference.list().map(list -> new ListMembership(store, conference, list)));
  }

  public Conference conference() {
    return conference;
  }

  /** The list's addresses, with those around the one that the operator last sent a request to. */
  public ListAddress list() {
    ListAddress own = ListAddress.of(list);
    return application().map(found -> own.alsoAt(found.addresses().get(0))).orElse(own);
  }

  /** What the list has said of another address, which the conference had before, does not count. */
  public Mirrors.Subscription subscription() {
    Mirrors.Subscription known = mirrors.subscription(conference.number(), list);
    return formerAddress().isEmpty()
        ? known
        : new Mirrors.Subscription(Mirrors.Standing.UNKNOWN, Instant.EPOCH, known.usesPlus());
  }

  String ownAddress() {
    return store.config().sender(conference.address());
  }

  private Optional<String> formerAddress() {
    return mirrors
        .member(conference.number())
        .filter(member -> !member.equalsIgnoreCase(ownAddress()));
  }

  /**
   * Notes that the stored membership is that of the conference's present address. A store of format
   * 1 or 2 does not say which address it is about.
   */
  public void claimStanding() {
    if (subscription().standing() != Mirrors.Standing.UNKNOWN) {
      mirrors.noteMember(conference.number(), ownAddress());
    }
  }

  /** Whether the list has stopped sending, and not because the operator has asked it to. */
  public boolean isCutOff() {
    Mirrors.Standing standing = subscription().standing();
    return standing == Mirrors.Standing.DISABLED
        || (standing == Mirrors.Standing.UNSUBSCRIBED
            && application().filter(asked -> !asked.joining()).isEmpty());
  }

  public Optional<Mirrors.Application> application() {
    return mirrors.application(conference.number(), list);
  }

  public ListRequests requests() {
    return new ListRequests(store, this, list);
  }

  /** Notes what a notice from the list says about the membership, if anything. */
  void noteNotice(ListNotice.Kind kind, String envelopeSender) {
    switch (kind) {
      case WELCOME -> note(Mirrors.Standing.SUBSCRIBED, envelopeSender);
      case GOODBYE -> note(Mirrors.Standing.UNSUBSCRIBED, envelopeSender);
      case DISABLED -> note(Mirrors.Standing.DISABLED, envelopeSender);
      default -> {}
    }
  }

  /**
   * Notes that the list has sent a post to the conference, as it does only to members. While a
   * former address still takes mail, a post says nothing about the present one.
   */
  public void notePost(String envelopeSender) {
    if (formerAddress()
        .flatMap(store.served()::addressed)
        .filter(found -> found.number().equals(conference.number()))
        .isEmpty()) {
      note(Mirrors.Standing.SUBSCRIBED, envelopeSender);
    }
  }

  private void note(Mirrors.Standing standing, String envelopeSender) {
    if (standing != Mirrors.Standing.SUBSCRIBED && standing != subscription().standing()) {
      String cause =
          standing == Mirrors.Standing.DISABLED ? "turned delivery off" : "unsubscribed it";
      store.afterCommit(
          () ->
              LOG.warn(
                  "conference {} no longer gets mail from {}: the list has {}",
                  conference.number(),
                  list,
                  cause));
    }
    mirrors.note(
        conference.number(), list, standing, ListAddress.of(list).usesPlus(envelopeSender));
    mirrors.noteMember(conference.number(), ownAddress());
  }

  public void noteFate(TextNo text, Mirrors.Fate fate) {
    mirrors.noteFate(conference.number(), text, fate);
  }
}
