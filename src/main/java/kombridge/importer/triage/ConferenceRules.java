package kombridge.importer.triage;

import static java.util.stream.Collectors.toCollection;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.store.HoldGround;
import org.slf4j.LoggerFactory;

/**
 * All that one conference demands of mail, by its aux-items and by the configuration.
 *
 * @param refused the words in its {@code mx-refuse-import} items
 * @param senderPatterns the patterns that its supervisors have set for the envelope sender
 * @param typeItems the {@code allowed-content-type} items that hold for it
 */
public record ConferenceRules(
    Conference settings,
    List<String> refused,
    List<String> senderPatterns,
    List<String> typeItems) {

  ConfNo number() {
    return settings.number();
  }

  /** With no patterns, everyone is allowed. A faulty pattern matches nobody. */
  boolean allowsSender(String sender) {
    return senderPatterns.isEmpty()
        || senderPatterns.stream().anyMatch(pattern -> matches(pattern, sender));
  }

  private boolean matches(String pattern, String sender) {
    try {
      return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(sender).lookingAt();
    } catch (PatternSyntaxException e) {
      LoggerFactory.getLogger(ConferenceRules.class)
          .warn(
              "a sender pattern (aux-item 10105) on conference {} is not valid RE2, so it matches"
                  + " nobody: {}",
              number(),
              e.getMessage());
      return false;
    }
  }

  /** An item is a priority, a space and a glob, such as {@code 1 text/*}. With none, all goes. */
  boolean allowsType(String type) {
    return typeItems.isEmpty()
        || typeItems.stream()
            .map(item -> item.substring(item.indexOf(' ') + 1).split(";", 2)[0])
            .map(glob -> Pattern.quote(glob).replace("\\*", ".*").replace("\\?", "."))
            .anyMatch(glob -> Pattern.compile(glob, Pattern.CASE_INSENSITIVE).matches(type));
  }

  /** The types of the mail's files that are not allowed, in order. */
  Set<String> barredTypes(Mail mail) {
    return mail.files()
        .map(Part.File::type)
        .distinct()
        .filter(type -> !allowsType(type))
        .collect(toCollection(TreeSet::new));
  }

  /** Why the settings {@code deny} and {@code allow} turn these headers away, if they do. */
  Optional<Policy.Hold> denial(Headers headers, boolean allowedAlready) {
    List<String> lines =
        settings.allow().isEmpty() && settings.deny().isEmpty() ? List.of() : headers.lines();
    Predicate<Pattern> found =
        pattern -> lines.stream().anyMatch(line -> pattern.matcher(line).find());
    Optional<Pattern> denied = settings.deny().stream().filter(found).findFirst();
    if (denied.isPresent()) {
      return Optional.of(
          new Policy.Hold(HoldGround.DENIED_HEADER, number(), denied.get().pattern()));
    }
    return allowedAlready || settings.allow().isEmpty() || settings.allow().stream().anyMatch(found)
        ? Optional.empty()
        : Optional.of(new Policy.Hold(HoldGround.NO_ALLOWED_HEADER, number()));
  }
}
