package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Objects;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** The marks that mail programs and lists put before a subject. */
@API(status = INTERNAL)
public final class Subjects {
  private static final String REPLY = "(?:re|sv|aw|antw)(?:\\[\\d{1,3}]|\\^\\d{1,3})?\\s{0,2}:";
  private static final Pattern MARK =
      Pattern.compile("(?i)\\G\\s*+(?:" + REPLY + "|(\\[[^\\[\\]]{1,80}]))");

  private Subjects() {}

  /** The subject with one "Re: " first, and after that any tags, such as a list's. */
  public static String reply(String subject) {
    StringBuilder reply = new StringBuilder("Re:");
    MARK.matcher(subject)
        .results()
        .map(mark -> mark.group(1))
        .filter(Objects::nonNull)
        .distinct()
        .forEach(tag -> reply.append(' ').append(tag));
    return (reply + " " + topic(subject)).strip();
  }

  /** The subject with the prefix once: first, or after the one "Re: " of a reply. */
  public static String prefixed(String subject, String prefix) {
    if (prefix.isEmpty()) {
      return subject;
    }
    String bare =
        Pattern.compile(
                "(?<![\\p{L}\\p{N}])" + Pattern.quote(prefix) + "(?: +|$|(?<=\\W))",
                Pattern.CASE_INSENSITIVE)
            .matcher(subject)
            .replaceAll("");
    String topic = bare.replaceFirst("(?i)^(?:\\s*+" + REPLY + ")++\\s*", "");
    return ((topic.equals(bare) ? "" : "Re: ") + prefix + " " + topic).strip();
  }

  /** The subject without any leading "Re:" or tag. */
  public static String topic(String subject) {
    return MARK.matcher(subject).replaceAll("").strip();
  }

  /** Whether two subjects differ in nothing but their marks and their spacing. */
  public static boolean sameTopic(String one, String other) {
    return topic(one).replaceAll("\\s+", "").equals(topic(other).replaceAll("\\s+", ""));
  }
}
