package kombridge.importer.triage;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.audience.MirroredMail;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;

/** What a conference says to a mail. It touches neither the server nor the store. */
public final class Policy {
  /** Where mail for a conference ends up, after any redirects. */
  sealed interface Route {}

  /**
   * The mail can be written in the last of these conferences, if each of them lets it.
   *
   * @param judges the conference that was addressed and, if that redirects, the one at the end
   */
  record Reaches(List<Judge> judges) implements Route {
    ConferenceRules destination() {
      return judges.get(judges.size() - 1).rules();
    }
  }

  /** The mail can be written nowhere, as when the conference has gone since it was accepted. */
  record Blocked(ConfNo target, String reason) implements Route {}

  /**
   * A conference that has a say about one mail.
   *
   * @param deniedTo where its {@code denied-to} leads, if it has that setting
   */
  record Judge(ConferenceRules rules, Standing author, Optional<Route> deniedTo) {}

  /** Who a mail's author is to a conference. */
  enum Standing {
    /** The mail is from the conference's own list, or is not for its members. */
    EXEMPT,
    SUBSCRIBER,
    MODERATED,
    STRANGER,
    BANNED
  }

  /** What becomes of a mail that is addressed to one conference. */
  public sealed interface Ruling {}

  /** The mail goes to this conference, less its files of the barred types. */
  record Admit(ConfNo conference, Set<String> barredTypes) implements Ruling {}

  /** The mail is held on a ground that concerns this conference. */
  public record Hold(HoldGround ground, ConfNo conference, String detail) implements Ruling {
    public Hold(HoldGround ground, ConfNo conference) {
      this(ground, conference, "");
    }

    public String reason() {
      return ground.words(conference, detail);
    }

    /** The conference whose supervisor decides on the mail; none if only the operator does. */
    public ConfNo holder() {
      return ground.decider() == HoldGround.Decider.OPERATOR ? ConfNo.NONE : conference;
    }

    /** Whether that supervisor gets a letter about it. */
    public boolean asks() {
      return ground.decider() == HoldGround.Decider.ASKED_SUPERVISOR;
    }
  }

  /** The mail is a program's, about the mirrored conference's membership or one of its texts. */
  public record SetAside(ConfNo mirrored, MirroredMail.Aside audience) implements Ruling {}

  /**
   * The mail is only a command to a list, or a bounce of its mail, and is taken for this request.
   */
  public record Command(ConfNo conference, String request, boolean bounce) implements Ruling {}

  private static final List<String> SPAM_HEADERS =
      List.of(
          "X-Spam-Flag",
          "X-Spam-Status",
          "X-Spam",
          "X-Bogosity",
          "X-DSPAM-Result",
          "X-Spam-Level-Flag",
          "X-Spamd-Result",
          "X-Is-Spam");

  private Policy() {}

  static Ruling judge(Entry entry, Mail mail, Route route) {
    if (route instanceof Reaches reaches) {
      for (Judge judge : reaches.judges()) {
        Optional<Ruling> objection =
            isWaived(entry, judge.rules()) ? Optional.empty() : objection(entry, mail, judge);
        if (objection.isPresent()) {
          return objection.get();
        }
      }
    }
    return admit(entry, mail, route);
  }

  private static Optional<Ruling> objection(Entry entry, Mail mail, Judge judge) {
    ConferenceRules rules = judge.rules();
    ConfNo number = rules.number();
    if (rules.refused().contains("spam") && isSpam(mail.headers())) {
      return Optional.of(new Hold(HoldGround.SPAM, number));
    }
    if (rules.refused().contains("html") && mail.htmlOnly()) {
      return Optional.of(new Hold(HoldGround.HTML_ONLY, number));
    }
    if (!rules.allowsSender(entry.envelope().sender())) {
      return Optional.of(new Hold(HoldGround.SENDER, number));
    }
    // A post in a digest lacks the list's headers, and the digest has been allowed by its own.
    Optional<Hold> denial = rules.denial(mail.headers(), entry.handling().fromDigest());
    if (denial.isPresent()) {
      return Optional.of(
          judge.deniedTo().map(route -> admit(entry, mail, route)).orElse(denial.get()));
    }
    return entry.envelope().kind() == Envelope.Kind.MAIL
        ? objection(judge.author(), rules.settings())
        : Optional.empty();
  }

  private static Optional<Ruling> objection(Standing author, Conference settings) {
    ConfNo number = settings.number();
    if (author == Standing.BANNED) {
      return Optional.of(new Hold(HoldGround.BANNED, number));
    }
    if (author == Standing.STRANGER && settings.subscribersOnly()) {
      return Optional.of(new Hold(HoldGround.SUBSCRIBERS_ONLY, number));
    }
    boolean moderated =
        author == Standing.MODERATED
            || (settings.hosting().moderated() && author != Standing.EXEMPT);
    return moderated ? Optional.of(new Hold(HoldGround.MODERATED, number)) : Optional.empty();
  }

  private static Ruling admit(Entry entry, Mail mail, Route route) {
    if (route instanceof Blocked blocked) {
      return new Hold(HoldGround.UNWRITABLE, blocked.target(), blocked.reason());
    }
    ConferenceRules rules = ((Reaches) route).destination();
    return isWaived(entry, rules) || rules.allowsType("text/plain")
        ? new Admit(rules.number(), rules.barredTypes(mail))
        : new Hold(HoldGround.PLAIN_TEXT, rules.number());
  }

  private static boolean isWaived(Entry entry, ConferenceRules conference) {
    return entry.handling().waived().contains(conference.number());
  }

  static boolean isSpam(Headers headers) {
    return SPAM_HEADERS.stream()
        .flatMap(name -> headers.texts(name).stream())
        .anyMatch(value -> value.matches("(?i)(default: )?(yes|true|spam)\\b.*"));
  }
}
