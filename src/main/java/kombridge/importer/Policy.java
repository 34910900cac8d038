package kombridge.importer;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import kombridge.config.Conference;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;

/** What a conference says to a mail, by its aux-items and by the configuration. */
final class Policy {
  /** What becomes of a mail in one conference. */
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

  private final Store store;
  private final ConferenceCache survey;

  Policy(Store store, ConferenceCache survey) {
    this.store = store;
    this.survey = survey;
  }

  Verdict judge(Entry entry, Mail mail, ConfNo target) throws IOException {
    try {
      ConfStat conference = survey.destination(target);
      if (!entry.released()) {
        for (ConfNo number : new LinkedHashSet<>(List.of(target, conference.number()))) {
          Optional<Verdict> objection =
              objection(entry, mail, survey.conference(number).orElseThrow());
          if (objection.isPresent()) {
            return objection.get();
          }
        }
      }
      return admit(entry, mail, conference);
    } catch (Refusal refusal) {
      return new Hold("conference " + target + ": " + refusal.words());
    }
  }

  private Optional<Verdict> objection(Entry entry, Mail mail, ConfStat conference)
      throws IOException {
    String name = "conference " + conference.number();
    List<String> refused = conference.aux(AuxTag.MX_REFUSE_IMPORT);
    if (refused.contains("spam") && isSpam(mail.headers())) {
      return Optional.of(new Hold(name + " refuses spam (mx-refuse-import)"));
    }
    if (refused.contains("html") && mail.htmlOnly()) {
      return Optional.of(
          new Hold(name + " refuses HTML with no plain alternative (mx-refuse-import)"));
    }
    if (!allowsSender(conference, entry.envelope().sender())) {
      return Optional.of(new Hold(name + " does not allow the envelope sender (aux-item 10105)"));
    }
    Conference settings =
        store
            .served()
            .get(conference.number())
            .orElseGet(() -> Conference.unnamed(conference.number()));
    Optional<String> denial = denial(settings, mail.headers());
    if (denial.isPresent()) {
      return Optional.of(
          settings.deniedTo().isPresent()
              ? admit(entry, mail, survey.destination(settings.deniedTo().get()))
              : new Hold(name + " " + denial.get()));
    }
    if (settings.subscribersOnly()
        && entry.envelope().kind() == Envelope.Kind.MAIL
        && !new Echoes(store).cameViaList(mail.headers(), conference.number())
        && store
            .subscribers()
            .current(conference.number(), mail.headers().fromAddress())
            .isEmpty()) {
      return Optional.of(
          new Hold(name + " takes mail from its subscribers only", conference.number()));
    }
    return Optional.empty();
  }

  private Verdict admit(Entry entry, Mail mail, ConfStat conference) throws IOException {
    if (!entry.released() && !allowedTypes(conference).test("text/plain")) {
      return new Hold(
          "conference "
              + conference.number()
              + " does not allow text/plain (allowed-content-type)");
    }
    return new Admit(conference.number(), barredTypes(mail, conference));
  }

  Set<String> barredTypes(Mail mail, ConfStat conference) throws IOException {
    return mail.files()
        .map(Part.File::type)
        .filter(allowedTypes(conference).negate())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Predicate<String> allowedTypes(ConfStat conference) throws IOException {
    List<String> own = conference.aux(AuxTag.ALLOWED_CONTENT_TYPE);
    List<Pattern> globs =
        (own.isEmpty() ? AuxItem.texts(survey.serverItems(), AuxTag.ALLOWED_CONTENT_TYPE) : own)
            .stream()
                .map(
                    item ->
                        Pattern.quote(item.substring(item.indexOf(' ') + 1).split(";", 2)[0])
                            .replace("\\*", ".*")
                            .replace("\\?", "."))
                .map(glob -> Pattern.compile(glob, Pattern.CASE_INSENSITIVE))
                .toList();
    return type -> globs.isEmpty() || globs.stream().anyMatch(glob -> glob.matches(type));
  }

  private static boolean isSpam(Headers headers) {
    return SPAM_HEADERS.stream()
        .flatMap(name -> headers.texts(name).stream())
        .anyMatch(value -> value.matches("(?i)(yes|true|spam)\\b.*"));
  }

  /** Anyone can set the item, so only a supervisor's counts. A faulty pattern matches nothing. */
  private boolean allowsSender(ConfStat conference, String sender) throws IOException {
    boolean restricted = false;
    for (AuxItem item : conference.auxItems()) {
      if (item.is(AuxTag.MX_ALLOW_ENVELOPE_SENDER_REGEXP)
          && survey.access().supervises(item.creator(), conference)) {
        restricted = true;
        try {
          if (Pattern.compile(item.data().text(), Pattern.CASE_INSENSITIVE)
              .matcher(sender)
              .lookingAt()) {
            return true;
          }
        } catch (PatternSyntaxException e) {
          LoggerFactory.getLogger(Policy.class)
              .warn(
                  "aux-item 10105 on conference {} is no RE2 pattern: {}",
                  conference.number(),
                  e.getMessage());
        }
      }
    }
    return !restricted;
  }

  private static Optional<String> denial(Conference settings, Headers headers) {
    List<String> lines =
        settings.allow().isEmpty() && settings.deny().isEmpty() ? List.of() : headers.lines();
    Predicate<Pattern> found =
        pattern -> lines.stream().anyMatch(line -> pattern.matcher(line).find());
    return settings.deny().stream()
        .filter(found)
        .findFirst()
        .map(pattern -> "denies the header pattern " + pattern.pattern())
        .or(
            () ->
                settings.allow().isEmpty() || settings.allow().stream().anyMatch(found)
                    ? Optional.empty()
                    : Optional.of("has no allow pattern that matches a header"));
  }
}
