package kombridge.importer.triage;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.importer.reading.ParsedMail;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.mime.Authentication;
import kombridge.mime.Headers;
import kombridge.mime.Mailbox;
import kombridge.mime.Robots;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;
import kombridge.store.Subscriber;

/**
 * Looks up who a mail's author is to a conference, and decides whether the mail is passed on. It
 * serves one batch.
 */
public final class Authors {
  private final Store store;
  private final Access access;
  private final Map<ConfNo, Boolean> hasBans = new HashMap<>();

  /** The members' addresses, for the conferences that have needed them. Recording reads it too. */
  private final Map<ConfNo, Set<String>> members = new ConcurrentHashMap<>();

  public Authors(Store store, Access access) {
    this.store = store;
    this.access = access;
  }

  Policy.Standing standing(ParsedMail mail, ConfNo conference) throws IOException {
    if (mail.entry().envelope().kind() != Envelope.Kind.MAIL) {
      return Policy.Standing.EXEMPT;
    }
    if (store.served().get(conference).isEmpty()) {
      return Policy.Standing.STRANGER;
    }
    if (hasBans.computeIfAbsent(conference, number -> !store.bans().of(number).isEmpty())
        && store.bans().covers(conference, mail.mail().headers().fromAddress())) {
      return Policy.Standing.BANNED;
    }
    if (mail.cameViaListOf(conference)) {
      return Policy.Standing.EXEMPT;
    }
    Optional<Subscriber> subscriber = subscriber(mail, conference);
    if (subscriber.isPresent()) {
      return subscriber.get().choices().moderated()
          ? Policy.Standing.MODERATED
          : Policy.Standing.SUBSCRIBER;
    }
    if (!members.containsKey(conference)
        && store
            .served()
            .get(conference)
            .filter(found -> found.hosting().membersMayPost())
            .isPresent()) {
      members.put(
          conference,
          access.members(conference).stream()
              .flatMap(letterbox -> letterbox.aux(AuxTag.E_MAIL_ADDRESS).stream())
              .flatMap(item -> Mailbox.parse(item).stream())
              .map(mailbox -> Addresses.comparable(mailbox.address()))
              .collect(Collectors.toSet()));
    }
    return isMember(mail, conference) ? Policy.Standing.SUBSCRIBER : Policy.Standing.STRANGER;
  }

  /** Whether the author is a LysKOM member. {@link #standing} must have fetched the members. */
  private boolean isMember(ParsedMail mail, ConfNo conference) {
    return members
            .getOrDefault(conference, Set.of())
            .contains(Addresses.comparable(mail.entry().summary().author()))
        && isBelieved(mail);
  }

  private Optional<Subscriber> subscriber(ParsedMail mail, ConfNo conference) {
    return store
        .subscribers()
        .current(conference, mail.entry().summary().author())
        .filter(found -> isBelieved(mail));
  }

  /**
   * The author behind a rewritten From, or of a post in a digest, is never taken for a subscriber.
   */
  private static boolean isBelieved(ParsedMail mail) {
    return !mail.entry().handling().fromDigest() && !Authentication.failsDmarc(mail.headers());
  }

  public boolean hasSubscribers(ConfNo conference) {
    return store.subscribers().any(conference);
  }

  /** Why the conference's subscribers do not get the mail. Empty if they do. */
  public Optional<String> whyNotPassedOn(ParsedMail mail, ConfNo conference) {
    Entry entry = mail.entry();
    Optional<Conference> settings = store.served().get(conference).filter(Conference::passOn);
    if (settings.isEmpty()) {
      return Optional.of("the setting pass-on is off");
    }
    Headers headers = mail.headers();
    String sender = entry.envelope().sender();
    boolean anyone =
        settings.get().hosting().fromAnyone() || entry.handling().waived().contains(conference);
    // A list's posts and a program's announcements are marked as automatic too.
    if (anyone ? Robots.isAnswer(headers, sender) : Robots.isMarked(headers, sender)) {
      return Optional.of("it is a bounce, or is marked as automatic");
    }
    if (entry.handling().waived().contains(conference)
        || subscriber(mail, conference).isPresent()
        || isMember(mail, conference)) {
      return Optional.empty();
    }
    if (Authentication.failsDmarc(headers) && !mail.cameViaListOf(conference)) {
      return Optional.of("it fails DMARC");
    }
    return anyone
        ? Optional.empty()
        : Optional.of("<" + entry.summary().author() + "> is not a subscriber");
  }
}
