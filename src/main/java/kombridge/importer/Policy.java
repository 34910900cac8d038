package kombridge.importer;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.store.Entry;
import kombridge.store.Envelope;

/** What a conference says to a mail. It touches neither the server nor the store. */
final class Policy {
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
  record Blocked(String reason) implements Route {}

  /**
   * A conference that has a say about one mail.
   *
   * @param fromSubscriber whether the mail's author is among its subscribers
   * @param deniedTo where its {@code denied-to} leads, if it has that setting
   */
  record Judge(ConferenceRules rules, boolean fromSubscriber, Optional<Route> deniedTo) {}

  /** What becomes of a mail that is addressed to one conference. */
  sealed interface Verdict {}

  /** The mail goes to this conference, less its files of the barred types. */
  record Admit(ConfNo conference, Set<String> barredTypes) implements Verdict {}

  /** The mail is held. A supervisor is asked about it if {@code moderatedIn} is a conference. */
  record Hold(String reason, ConfNo moderatedIn) implements Verdict {
    Hold(String reason) {
      this(reason, ConfNo.NONE);
    }
  }

  private static final List<String> SPAM_HEADERS =
      List.of(
          "X-Spam-Flag",
          "X-Spam-Status",
          "X-Spam",
          "X-Bogosity",
          "X-DSPAM-Result",
          "X-Spam-Level-Flag",
          "X-Is-Spam");

  private Policy() {}

  static Verdict judge(Entry entry, Mail mail, Route route) {
    if (route instanceof Reaches reaches && !entry.released()) {
      for (Judge judge : reaches.judges()) {
        Optional<Verdict> objection = objection(entry, mail, judge);
        if (objection.isPresent()) {
          return objection.get();
        }
      }
    }
    return admit(entry, mail, route);
  }

  private static Optional<Verdict> objection(Entry entry, Mail mail, Judge judge) {
    ConferenceRules rules = judge.rules();
    String name = "conference " + rules.number();
    if (rules.refused().contains("spam") && isSpam(mail.headers())) {
      return Optional.of(new Hold(name + " refuses spam (mx-refuse-import)"));
    }
    if (rules.refused().contains("html") && mail.htmlOnly()) {
      return Optional.of(
          new Hold(name + " refuses HTML with no plain alternative (mx-refuse-import)"));
    }
    if (!rules.allowsSender(entry.envelope().sender())) {
      return Optional.of(new Hold(name + " does not allow the envelope sender (aux-item 10105)"));
    }
    Optional<String> denial = rules.denial(mail.headers());
    if (denial.isPresent()) {
      return Optional.of(
          judge
              .deniedTo()
              .map(route -> admit(entry, mail, route))
              .orElse(new Hold(name + " " + denial.get())));
    }
    boolean stranger =
        rules.settings().subscribersOnly()
            && entry.envelope().kind() == Envelope.Kind.MAIL
            && !judge.fromSubscriber()
            && !ListHeaders.cameViaList(mail.headers(), rules.settings());
    return stranger
        ? Optional.of(new Hold(name + " takes mail from its subscribers only", rules.number()))
        : Optional.empty();
  }

  private static Verdict admit(Entry entry, Mail mail, Route route) {
    if (route instanceof Blocked blocked) {
      return new Hold(blocked.reason());
    }
    ConferenceRules rules = ((Reaches) route).destination();
    return entry.released() || rules.allowsType("text/plain")
        ? new Admit(rules.number(), rules.barredTypes(mail))
        : new Hold(
            "conference " + rules.number() + " does not allow text/plain (allowed-content-type)");
  }

  private static boolean isSpam(Headers headers) {
    return SPAM_HEADERS.stream()
        .flatMap(name -> headers.texts(name).stream())
        .anyMatch(value -> value.matches("(?i)(yes|true|spam)\\b.*"));
  }
}
