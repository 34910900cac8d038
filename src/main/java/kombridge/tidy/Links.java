package kombridge.tidy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Budget;

/** Takes off what mail servers and mail programs put around a link. */
final class Links {
  private static final Pattern WRAPPED =
      Pattern.compile(
          "https://(?:[\\w.-]+\\.safelinks\\.protection\\.(?:outlook\\.com|office365\\.us)/[^\\s<>?]*\\?(?:[^\\s<>]*?&)?url=(?<safe>[^\\s<>&]++)(?:&[^\\s<>()\\[\\]\"]*[\\w=%])?"
              + "|urldefense\\.(?:proofpoint\\.)?(?:com|us)/(?:v(?<version>[12])/url\\?u=(?<old>[^\\s<>&]++)(?:&[^\\s<>()\\[\\]\"]*[\\w=%-])?"
              + "|v3/__(?<new>[^\\s<>]+?)__;(?<key>[\\w-]*+)![^\\s<>$]*+\\$)"
              + "|www\\.google\\.com/url\\?q=(?<google>http[^\\s<>&]++)(?:&[^\\s<>()\\[\\]\"]*[\\w=%-])?)");
  private static final Pattern BRACKETED =
      Pattern.compile(" ?<((?:https?://|mailto:)[^\\s<>]++) ?>");
  private static final Pattern ENCLOSURE = Pattern.compile("^[<(\"']+|>$");
  private static final Pattern SCHEME_AND_SLASH = Pattern.compile("^(https?://|mailto:)|/$");
  private static final Pattern STARS = Pattern.compile("\\*(?:\\*([\\w-]))?");
  private static final String RUN_LENGTHS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  private static final int STEPS_FOR_A_CHARACTER = 100;
  private static final int MOST_WRAPPERS = 4;
  private static final int LONGEST_LINE = 20_000;

  private Links() {}

  /** The line with each link as its author gave it, and once. */
  static String unwrap(String line) {
    if (line.indexOf(':') < 0
        || (!line.contains("://") && !line.contains("<mailto:"))
        || line.length() > LONGEST_LINE) {
      return line;
    }
    // Ancestors are unwrapped once for many mails, so each line has a budget of its own.
    Budget budget = new Budget((long) STEPS_FOR_A_CHARACTER * line.length());
    return budget.attempt(() -> shownOnce(withoutWrappers(line, budget), budget)).orElse(line);
  }

  private static String withoutWrappers(String line, Budget budget) {
    String text = line;
    for (int i = 0;
        i < MOST_WRAPPERS
            && (text.contains("safelinks")
                || text.contains("urldefense")
                || text.contains("/url?q="));
        i++) {
      text =
          WRAPPED
              .matcher(budget.metered(text))
              .replaceAll(link -> Matcher.quoteReplacement(target(link.group())));
    }
    return text;
  }

  private static String shownOnce(String text, Budget budget) {
    StringBuilder once = new StringBuilder();
    Matcher link = BRACKETED.matcher(text);
    int end = 0;
    for (; link.find(); end = link.end()) {
      once.append(text, end, link.start());
      String word = once.substring(once.lastIndexOf(" ") + 1);
      budget.work(10L * word.length());
      String shown = ENCLOSURE.matcher(word).replaceAll("");
      once.append(bare(shown).equals(bare(link.group(1))) ? "" : link.group());
    }
    return once.append(text, end, text.length()).toString();
  }

  private static String bare(String link) {
    return SCHEME_AND_SLASH.matcher(link).replaceAll("");
  }

  /** The wrapped link, if what comes out of it is no whole link. */
  private static String target(String wrapped) {
    Matcher parts = WRAPPED.matcher(wrapped);
    try {
      String target =
          !parts.matches()
              ? ""
              : parts.group("new") != null
                  ? unstar(parts.group("new"), parts.group("key"))
                  : unescape(parts);
      return target.matches("(?i)(https?://|ftp://|mailto:)[^\\p{C}<>\ufffd]+")
          ? target.replace(" ", "%20")
          : wrapped;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return wrapped;
    }
  }

  private static String unescape(Matcher parts) {
    String escaped =
        Stream.of("safe", "old", "google")
            .map(parts::group)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow();
    return URLDecoder.decode(
        "2".equals(parts.group("version"))
            ? escaped.replace('-', '%').replace('_', '/')
            : escaped.replace("+", "%2B"),
        UTF_8);
  }

  /** In URL Defense's third form, each star stands for the next character of the key. */
  private static String unstar(String starred, String key) {
    String characters = new String(Base64.getUrlDecoder().decode(key), UTF_8);
    StringBuilder link = new StringBuilder();
    Matcher star = STARS.matcher(starred);
    int used = 0;
    while (star.find()) {
      int count = star.group(1) == null ? 1 : RUN_LENGTHS.indexOf(star.group(1)) + 2;
      star.appendReplacement(
          link, Matcher.quoteReplacement(characters.substring(used, used + count)));
      used += count;
    }
    return star.appendTail(link).toString().replaceFirst("^(https?):/(?!/)", "$1://");
  }
}
