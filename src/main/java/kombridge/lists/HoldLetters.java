package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import kombridge.audience.Readers;
import kombridge.config.Config;
import kombridge.hosting.Destinations;
import kombridge.hosting.Operations;
import kombridge.importer.Intake;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.mime.Authentication;
import kombridge.mime.Mail;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.HoldGround;
import kombridge.store.Store;
import kombridge.wording.Sentence;

/** Asks a supervisor to decide on a held mail, and tells its sender that it is held. */
final class HoldLetters {
  private static final int LETTERS_AN_HOUR = 10;
  private static final int EXCERPT = 1500;

  private final Store store;
  private final Link link;
  private final Operations operations;

  HoldLetters(Store store, Link link, Operations operations) {
    this.store = store;
    this.link = link;
    this.operations = operations;
  }

  /**
   * Nobody hears of mail that is marked as a robot's. The sender is told only if From is a
   * subscriber or is vouched for, since anything else may be forged, and never if the mail may be
   * spam or a robot's.
   */
  Changes prepare(Entry entry, ConfNo holder) throws IOException {
    Config config = store.config();
    Access access = new Access(link.get());
    Optional<ConfStat> conference = access.conference(holder);
    Mail mail = Intake.read(store.inbox().raw(entry), config);
    if (conference.isEmpty() || Robots.isMarked(mail.headers(), entry.envelope().sender())) {
      return Changes.NONE;
    }
    ConfNo supervisor = conference.get().supervisor();
    String author = entry.summary().author();
    String subject = entry.summary().subject();
    Sentence ground =
        switch (entry.handling().ground().orElse(HoldGround.MODERATED)) {
          case SUBSCRIBERS_ONLY -> Sentence.HELD_AS_STRANGER;
          case MARKED_SPAM -> Sentence.HELD_AS_SPAM;
          case ROBOTS_SUBJECT -> Sentence.HELD_AS_AUTOMATIC;
          case MAYBE_LEAVING -> Sentence.HELD_AS_LEAVING;
          default -> Sentence.HELD_AS_MODERATED;
        };
    String letter =
        config.say(
            Sentence.MODERATE,
            conference.get().name(),
            config.say(ground, author, entry.label()),
            entry.label());
    String excerpt =
        access.conference(supervisor).filter(Readers::isPrivate).isPresent()
            ? config.say(Sentence.EXCERPT, subject, Plain.shorten(mail.body(), EXCERPT))
            : "";
    boolean subscriber =
        store.subscribers().current(holder, author).isPresent()
            && !Authentication.failsDmarc(mail.headers());
    Optional<String> sender =
        new Destinations(config)
            .answerable(author)
            .filter(
                address ->
                    ground != Sentence.HELD_AS_SPAM && !Robots.hasRobotsSubject(mail.headers()))
            .filter(
                address ->
                    subscriber
                        || Authentication.passesDmarc(mail.headers(), config.mail().authservId()));
    boolean named = subscriber || conference.get().open();
    return () -> {
      store.served().noteName(conference.get());
      operations.notices().letter(supervisor, "held " + holder, LETTERS_AN_HOUR, letter + excerpt);
      sender.ifPresent(address -> operations.mails().held(holder, named, address, subject));
    };
  }
}
