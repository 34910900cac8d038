package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Shortens pipermail's notes on the parts that it has taken out of a mail. A note is a rule, a
 * sentence, and fields that end with a link into the archive's attachments, in the list's language.
 */
final class ScrubNotes {
  private static final Pattern RULE = Pattern.compile("-{9,15}([^-]{3,30})-{9,15}");
  private static final Pattern SENTENCE = Pattern.compile("(.{1,100}?)(?:\\.{3,4}|&hellip;)");
  private static final Pattern FIELD = Pattern.compile("([^:]{1,24}): *(.*)");
  private static final Pattern LINK =
      Pattern.compile("<?https?://[!-;=?-~]+/attachments/\\d{8}/[!-;=?-~]*\\w>?");
  private static final Pattern TYPE = Pattern.compile("[\\w-]+/[\\w.+-]*\\w");
  private static final Pattern SHORTENED = Pattern.compile("\\[([^:]{12,100}): .*]");
  private static final Pattern SIZE = Pattern.compile("\\d+ (.+)");

  /** A file's note has its name, type, size, description and link. */
  private static final int MOST_FIELDS = 5;

  private ScrubNotes() {}

  /** Makes each note one line. A note on the HTML form of the words above it is left out. */
  static List<Line> shorten(List<Line> lines) {
    List<Line> rest = new ArrayList<>();
    boolean worded = false;
    for (int at = 0; at < lines.size(); at++) {
      List<String> values = valuesOfNote(lines, at);
      if (values.isEmpty()) {
        rest.add(lines.get(at));
        worded |= !lines.get(at).isBlank();
        continue;
      }
      String sentence = SENTENCE.matcher(lines.get(at + 1).words()).replaceFirst("$1");
      boolean rendering = values.size() == 1 && sentence.contains("HTML");
      if (!(rendering && worded)) {
        rest.add(Line.of("[" + sentence + ": " + describe(values) + "]"));
      }
      at += 1 + values.size();
    }
    return rest;
  }

  /** Whether the line is one that {@link #shorten} has made. */
  static boolean isShortened(String line) {
    return isPipermails(SHORTENED, line);
  }

  /** The values of the fields in the note that starts at the line; none if no note does. */
  private static List<String> valuesOfNote(List<Line> lines, int start) {
    if (!lines.get(start).text().startsWith("---------")
        || start + 2 >= lines.size()
        || !isPipermails(RULE, lines.get(start).text())
        || !isPipermails(SENTENCE, lines.get(start + 1).text().strip())) {
      return List.of();
    }
    List<String> values = new ArrayList<>();
    for (Line line : lines.subList(start + 2, Math.min(lines.size(), start + 2 + MOST_FIELDS))) {
      Matcher field = FIELD.matcher(line.text().strip());
      if (!field.matches() || !isPipermails(field.group(1))) {
        break;
      }
      values.add(field.group(2));
      if (LINK.matcher(field.group(2)).matches()) {
        return values;
      }
    }
    return List.of();
  }

  /** Without the type, the size, and the words for a name or a description that is missing. */
  private static String describe(List<String> values) {
    boolean file = values.size() == MOST_FIELDS;
    List<String> kept = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      String value = values.get(i);
      boolean accounted =
          kept.contains(value)
              || (file && i == 1 && TYPE.matcher(value).matches())
              || (file && i == 2 && isPipermails(SIZE, value))
              || (file && (i == 0 || i == 3) && isPipermails(value))
              || (file && i == 4 && values.get(1).endsWith("-signature"));
      if (!accounted) {
        kept.add(value);
      }
    }
    return kept.isEmpty() ? values.get(1) : String.join(" ", kept);
  }

  private static boolean isPipermails(Pattern shape, String text) {
    Matcher words = shape.matcher(text);
    return words.matches() && isPipermails(words.group(1));
  }

  private static boolean isPipermails(String text) {
    Words words = Words.of(text.strip());
    return words.plain()
        && words.all().stream().allMatch(word -> Vocabulary.SCRUBBED.has(word.text()));
  }
}
