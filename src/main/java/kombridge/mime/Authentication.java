package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** What the mail server in front has found out about a mail's From (RFC 8601). */
@API(status = INTERNAL)
public final class Authentication {
  private static final String HEADER = "Authentication-Results";
  private static final Pattern DMARC =
      Pattern.compile("(?i)dmarc *+(?:/ *+\\d++ *+)?= *+([a-z]++)(?: .*)?");
  private static final Pattern FROM =
      Pattern.compile("(?i) header *+\\. *+from *+= *+\"?(?:[^ @]*+@)?([^ \"]++)");
  private static final Pattern ANY_FAILURE = Pattern.compile("(?i)dmarc *+= *+fail");

  /**
   * One header.
   *
   * @param clauses what stands between its semicolons, without comments. The first is the server's
   *     name, except at Microsoft.
   * @param whole false if a quoted string or a comment never ends
   */
  private record Results(String written, List<String> clauses, boolean whole) {
    List<String> dmarc() {
      return clauses.stream()
          .map(DMARC::matcher)
          .filter(Matcher::matches)
          .map(found -> found.group(1).toLowerCase(Locale.ROOT))
          .toList();
    }

    /** A sender's own words may have hidden a result, if the server did not quote them rightly. */
    boolean fails() {
      return whole ? dmarc().contains("fail") : ANY_FAILURE.matcher(written).find();
    }

    boolean passes(String domain) {
      return whole
          && dmarc().stream().allMatch("pass"::equals)
          && clauses.stream()
              .filter(DMARC.asMatchPredicate())
              .flatMap(clause -> FROM.matcher(clause).results())
              .allMatch(from -> from.group(1).equalsIgnoreCase(domain));
    }

    boolean isAboutDmarc() {
      return fails() || !dmarc().isEmpty();
    }

    /** A version may follow the name, and OpenDMARC can add a slash and its job. */
    boolean isBy(String server) {
      return clauses.get(0).replace("\"", "").split("[ /]", 2)[0].equalsIgnoreCase(server);
    }
  }

  private Authentication() {}

  /** Whether the latest DMARC result is a failure. A forged one harms only the forger's mail. */
  public static boolean failsDmarc(Headers headers) {
    return headers.raw(HEADER).stream()
        .map(Authentication::parse)
        .filter(Results::isAboutDmarc)
        .limit(1)
        .anyMatch(Results::fails);
  }

  /**
   * A sender can write this header too. So it counts only under the server's own name, if that is
   * given, and else only above every Received line, where no sender can put it.
   */
  public static boolean passesDmarc(Headers headers, Optional<String> server) {
    String from = headers.fromAddress();
    return headers.fields("").stream()
        .takeWhile(field -> server.isPresent() || !field.name().equalsIgnoreCase("Received"))
        .filter(field -> field.name().equalsIgnoreCase(HEADER))
        .map(field -> parse(field.value()))
        .filter(results -> server.map(results::isBy).orElse(true) && results.isAboutDmarc())
        .limit(1)
        .anyMatch(results -> results.passes(from.substring(from.lastIndexOf('@') + 1)));
  }

  /**
   * Encoded words are left as they are, since the header has none. In a quoted string, which may be
   * the sender's, no semicolon or space has a meaning.
   */
  private static Results parse(String value) {
    StringBuilder plain = new StringBuilder();
    boolean quoted = false;
    int comments = 0;
    boolean escaped = false;
    for (char c : value.replace('\t', ' ').toCharArray()) {
      if (escaped || (c == '\\' && (quoted || comments > 0))) {
        escaped = !escaped;
      } else if (quoted) {
        quoted = c != '"';
        plain.append(c == ';' || c == ' ' ? '_' : c);
      } else if (c == '(' || comments > 0) {
        comments += c == '(' ? 1 : c == ')' ? -1 : 0;
        plain.append(' ');
      } else {
        quoted = c == '"';
        plain.append(c);
      }
    }
    List<String> clauses = Stream.of(plain.toString().split(";", -1)).map(String::strip).toList();
    return new Results(value, clauses, !quoted && comments == 0);
  }
}
