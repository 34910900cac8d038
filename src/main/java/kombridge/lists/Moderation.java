package kombridge.lists;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Optional;
import kombridge.audience.Readers;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mime.Authentication;
import kombridge.mime.Mail;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Inbox;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import kombridge.wording.Sentence;
import org.slf4j.LoggerFactory;

/** Held mail and its supervisor: the letter that asks about it, the listing, and the decision. */
final class Moderation {
  private static final int LETTERS_AN_HOUR = 10;
  private static final int EXCERPT = 1500;
  private static final int MOST_LISTED = 1000;

  private final Config config;
  private final Inbox inbox;
  private final Access access;
  private final Notices notices;
  private final Subscribers subscribers;
  private final Subscriptions subscriptions;

  Moderation(
      Config config,
      Inbox inbox,
      Access access,
      Subscribers subscribers,
      Subscriptions subscriptions) {
    this.subscribers = subscribers;
    this.subscriptions = subscriptions;
    this.config = config;
    this.inbox = inbox;
    this.access = access;
    this.notices = subscriptions.notices();
  }

  /**
   * Writes to the supervisor of the conference that holds the mail, unless a robot sent it. Its
   * sender is told too, if From is a subscriber or is vouched for: anything else may be forged.
   */
  Changes ask(Entry entry, ConfNo holder) throws IOException {
    Optional<ConfStat> conference = access.conference(holder);
    Mail mail = Intake.read(inbox.raw(entry), config);
    if (conference.isEmpty() || Robots.isAutomatic(mail.headers(), entry.envelope().sender())) {
      return Changes.NONE;
    }
    ConfNo supervisor = conference.get().supervisor();
    boolean quoted = access.conference(supervisor).filter(Readers::isPrivate).isPresent();
    Optional<Subscriber> subscriber =
        subscribers
            .current(holder, entry.summary().author())
            .filter(found -> !Authentication.failsDmarc(mail.headers()));
    Object[] about = {conference.get().name(), entry.summary().author(), entry.label()};
    String words =
        config.say(
                Sentence.MODERATE,
                about[0],
                config.say(
                    entry.reason().endsWith("subscribers only")
                        ? Sentence.HELD_AS_STRANGER
                        : Sentence.HELD_AS_MODERATED,
                    about[1],
                    about[2]),
                about[2])
            + (quoted
                ? config.say(
                    Sentence.EXCERPT,
                    entry.summary().subject(),
                    Plain.shorten(mail.body(), EXCERPT))
                : "");
    Optional<String> sender =
        subscriptions
            .subscribable(entry.summary().author())
            .filter(
                address ->
                    subscriber.isPresent()
                        || Authentication.passesDmarc(mail.headers(), config.mail().authservId()));
    String name =
        subscriber.isPresent() || conference.get().open()
            ? conference.get().name()
            : subscriptions.listAddress(holder);
    return () -> {
      notices.letter(supervisor, "held " + holder, LETTERS_AN_HOUR, words);
      sender.ifPresent(
          address -> subscriptions.mails().held(holder, name, address, entry.summary().subject()));
    };
  }

  /** The answer to a supervisor who asks what the conference holds. */
  String list(ConfStat conference) {
    String lines =
        inbox.heldIn(conference.number(), MOST_LISTED).stream()
            .map(
                entry ->
                    entry.label()
                        + " "
                        + entry.summary().author()
                        + ": "
                        + Plain.shorten(entry.summary().subject(), 60))
            .collect(joining("\n"));
    return lines.isEmpty()
        ? config.say(Sentence.NONE_HELD)
        : config.say(Sentence.HELD_MAIL, conference.name(), lines);
  }

  /** Releases or drops a mail if the asker may, and returns the answer. */
  String decide(ConfNo asker, String label, boolean release) throws IOException {
    Optional<Entry> held =
        Entry.parseLabel(label).flatMap(inbox::get).filter(Moderation::isDecidable);
    if (held.isEmpty() || !mayDecide(asker, held.get())) {
      return config.say(Sentence.NONE_HELD);
    }
    Entry entry = held.get();
    boolean changed =
        release ? inbox.retry(entry, true) : inbox.drop(entry.id(), "dropped by person " + asker);
    LoggerFactory.getLogger(Moderation.class)
        .info("{} {} by person {}", entry.label(), release ? "released" : "dropped", asker);
    return changed
        ? config.say(release ? Sentence.RELEASED : Sentence.DROPPED, entry.label())
        : config.say(Sentence.NONE_HELD);
  }

  private boolean mayDecide(ConfNo asker, Entry entry) throws IOException {
    Optional<ConfStat> holder = access.conference(entry.handling().heldIn());
    return holder.isPresent() && access.supervises(asker, holder.get());
  }

  private static boolean isDecidable(Entry entry) {
    return entry.state() == Entry.State.HELD && !entry.handling().heldIn().equals(ConfNo.NONE);
  }
}
