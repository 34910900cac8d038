package kombridge.importer.triage;

import java.io.IOException;
import java.util.Optional;
import kombridge.audience.CommandWords;
import kombridge.blame.Complaints;
import kombridge.config.Conference;
import kombridge.importer.reading.ParsedMail;
import kombridge.kom.ConfNo;
import kombridge.mime.DeliveryReport;
import kombridge.mime.Robots;
import kombridge.mirror.Mentions;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;
import kombridge.store.Stamps;
import kombridge.store.Store;

/**
 * Guesses whether a mail to a conference is a post at all. Only what is certain is kept from the
 * conference without a word. In doubt the mail is held, and the supervisor is asked.
 */
public final class Guesses {
  private final Store store;
  private final Authors authors;

  public Guesses(Store store, Authors authors) {
    this.store = store;
    this.authors = authors;
  }

  /**
   * The ruling on a bounce of the list's own mail that has come to the address for posts. Any
   * subscriber knows a Message-ID, so it counts only if it encloses a signed address or link.
   */
  Optional<Policy.Ruling> report(ParsedMail mail, ConfNo conference) throws IOException {
    if (!isNew(mail)) {
      return Optional.empty();
    }
    String sender = mail.entry().envelope().sender();
    boolean answer =
        Robots.isAnswer(mail.headers(), sender)
            || (DeliveryReport.isFromServer(mail.sent())
                && Robots.isMarked(mail.headers(), sender));
    if (!answer) {
      return Optional.empty();
    }
    Optional<String> request =
        Complaints.evidence(mail.sent()).stream()
            .flatMap(text -> store.stamps().subscriberIn(text).stream())
            .findFirst()
            .map(
                subscriber ->
                    "bounce-" + store.stamps().stamp(Stamps.Use.SUBSCRIBER_BOUNCE, subscriber));
    boolean ours =
        request.isEmpty()
            && hosted(conference).isPresent()
            && DeliveryReport.read(mail.sent()).isPresent()
            && Mentions.ids(mail.sent()).stream().anyMatch(store.outbox().fates()::anyAccepted);
    return (ours ? Optional.of("owner") : request)
        .map(text -> new Policy.Command(conference, text, true));
  }

  /** The policy's ruling, unless the mail is only a command or gives reason for doubt. */
  Policy.Ruling review(ParsedMail mail, ConfNo target, Policy.Ruling ruling) {
    // A command is not obeyed if the mail is held on a ground that no supervisor is asked about.
    if (mail.entry().envelope().kind() != Envelope.Kind.MAIL
        || (ruling instanceof Policy.Hold hold && !hold.asks())) {
      return ruling;
    }
    boolean takesCommands =
        isNew(mail)
            && hosted(target)
                .filter(list -> list.subscribeByMail() || authors.hasSubscribers(target))
                .isPresent();
    CommandWords.Meaning meaning =
        takesCommands ? CommandWords.of(mail.sent()) : new CommandWords.Post();
    if (meaning instanceof CommandWords.Command command) {
      // Someone who is subscribed under another address needs a person's help to leave.
      boolean needsHelp =
          command.request().equals(CommandWords.LEAVE)
              && store.subscribers().current(target, mail.entry().summary().author()).isEmpty();
      return new Policy.Command(target, needsHelp ? "owner" : command.request(), false);
    }
    ConfNo place =
        ruling instanceof Policy.Hold hold
            ? hold.conference()
            : ((Policy.Admit) ruling).conference();
    return doubt(mail, place, meaning)
        .<Policy.Ruling>map(ground -> new Policy.Hold(ground, place))
        .orElse(ruling);
  }

  /**
   * Why the mail is held in doubt. Only a conference with subscribers does that: a text can be
   * taken out, but mail that has been sent cannot be called back.
   */
  private Optional<HoldGround> doubt(
      ParsedMail mail, ConfNo conference, CommandWords.Meaning meaning) {
    HoldGround ground;
    if (Policy.isSpam(mail.headers())) {
      ground = HoldGround.MARKED_SPAM;
    } else if (meaning instanceof CommandWords.MaybeLeaving) {
      ground = HoldGround.MAYBE_LEAVING;
    } else if (Robots.hasRobotsSubject(mail.headers())
        && authors.whyNotPassedOn(mail, conference).isEmpty()) {
      ground = HoldGround.ROBOTS_SUBJECT;
    } else {
      return Optional.empty();
    }
    return Optional.of(ground)
        .filter(
            found ->
                authors.hasSubscribers(conference)
                    && !mail.entry().handling().waived().contains(conference));
  }

  private Optional<Conference> hosted(ConfNo conference) {
    return store.served().get(conference).filter(found -> found.list().isEmpty());
  }

  /** Whether it came as mail, and nobody has released it as a post. */
  private static boolean isNew(ParsedMail mail) {
    return mail.entry().envelope().kind() == Envelope.Kind.MAIL && !mail.entry().released();
  }
}
