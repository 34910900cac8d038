package kombridge.mime;

import static java.util.stream.Collectors.toSet;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** RFC 3676: text whose long lines are broken for mail, in a way that a reader can undo. */
final class Flowed {
  /** Each broken line repeats the margin, so a line with a wider one is left whole. */
  private static final int WIDEST_MARGIN = 60;

  private static final int LONGEST_LINE = 78;
  private static final int WIDTH = 72;
  private static final Pattern STARTS_PATCH_LINE =
      Pattern.compile("$|  |[-+!\\\\@*]| $|diff -|Index: ");

  private Flowed() {}

  /** Whether the text has a long line to break. A patch needs the spaces that end its lines. */
  static boolean suits(String text) {
    return text.lines().anyMatch(line -> line.length() > LONGEST_LINE && line.strip().contains(" "))
        && !Patches.isIn(text);
  }

  /** Breaks the long lines between words. Each piece but the last ends with a space. */
  static String wrap(String text) {
    StringBuilder out = new StringBuilder(text.length() + text.length() / 16);
    text.lines().forEach(line -> wrapLine(line.equals("-- ") ? line : line.stripTrailing(), out));
    return out.toString();
  }

  private static void wrapLine(String line, StringBuilder out) {
    int depth = depth(line);
    int from = depth > 0 && line.startsWith(" ", depth) ? depth + 1 : depth;
    int room = Math.max(20, WIDTH - depth);
    do {
      int end = line.length() <= LONGEST_LINE ? line.length() : breakAt(line, from, room);
      String piece = line.substring(from, end);
      // A reader removes one leading space, which keeps these from being taken for something else.
      boolean stuffed =
          depth > 0
              ? !piece.isEmpty()
              : piece.startsWith(" ") || piece.startsWith(">") || piece.startsWith("From ");
      out.append(line, 0, depth).append(stuffed ? " " : "").append(piece).append('\n');
      from = end;
    } while (from < line.length());
  }

  /**
   * After the last space that fits, else after the first. A piece "-- " would start a signature.
   */
  private static int breakAt(String line, int from, int room) {
    int earliest = from + "-- ".length();
    int space = line.length() - from <= room ? -1 : line.lastIndexOf(' ', from + room);
    if (space >= 0 && space >= earliest) {
      return space + 1;
    }
    space = line.length() - from <= room ? -1 : line.indexOf(' ', earliest);
    return space < 0 ? line.length() : space + 1;
  }

  /**
   * Joins the lines that a mailer broke, so that a client can break them to its own width. The
   * Emacs client leaves quoted lines as they are, so those are broken here.
   */
  static String join(String text, boolean deleteSpace) {
    return fitQuotes(unwrap(text, deleteSpace), text);
  }

  /**
   * Joins the lines of a text with a patch, where a space at the end of a line may be the file's
   * own. Some mailers also call a text flowed and send it untouched. The hunks' counts tell which
   * it is.
   */
  static String joinAroundPatch(String text, boolean deleteSpace) {
    TextLines lines = new TextLines(text);
    int first = Math.max(0, Patches.linesOf(lines).nextSetBit(0));
    String rest = lines.text(first, lines.size());
    return join(lines.text(0, first), deleteSpace)
        + Stream.of(
                unwrap(rest, deleteSpace, next -> !STARTS_PATCH_LINE.matcher(next).lookingAt()),
                unwrap(rest, deleteSpace),
                rest)
            .max(Comparator.comparingInt(Patches::soundLines))
            .orElseThrow();
  }

  /** Breaks the long quoted lines, but for those that were as long in the source, such as code. */
  private static String fitQuotes(String joined, String source) {
    Set<String> written =
        source
            .lines()
            .filter(line -> line.startsWith(">") && !line.endsWith(" "))
            .map(Flowed::unquoted)
            .collect(toSet());
    StringBuilder out = new StringBuilder(joined.length());
    joined
        .lines()
        .forEach(
            line -> {
              String words = unquoted(line);
              String margin = line.substring(0, line.length() - words.length());
              int room =
                  line.startsWith(">")
                          && margin.length() <= WIDEST_MARGIN
                          && !written.contains(words)
                      ? Math.max(20, LONGEST_LINE - margin.length())
                      : Integer.MAX_VALUE / 2;
              int from = 0;
              do {
                int end = breakAt(words, from, room);
                out.append(margin)
                    .append(
                        end < words.length()
                            ? words.substring(from, end).stripTrailing()
                            : words.substring(from))
                    .append('\n');
                from = end;
              } while (from < words.length());
            });
    return out.toString();
  }

  private static int depth(String line) {
    int depth = 0;
    while (line.startsWith(">", depth)) {
      depth++;
    }
    return depth;
  }

  private static String unquoted(String line) {
    return line.replaceFirst("^>++ ?", "");
  }

  static String unwrap(String text, boolean deleteSpace) {
    return unwrap(text, deleteSpace, next -> true);
  }

  private static String unwrap(String text, boolean deleteSpace, Predicate<String> mayContinue) {
    List<String> lines = new TextLines(text);
    StringBuilder joined = new StringBuilder(text.length());
    int openDepth = -1;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      int depth = depth(line);
      String content = line.substring(line.startsWith(" ", depth) ? depth + 1 : depth);
      boolean signature = content.equals("-- ");
      // Mailers also leave a space before an empty line that ends a paragraph.
      if (depth != openDepth || signature || content.isEmpty()) {
        joined
            .append(openDepth < 0 ? "" : "\n")
            .append(">".repeat(depth))
            .append(depth > 0 && !content.isEmpty() ? " " : "");
      }
      boolean soft =
          content.endsWith(" ")
              && !signature
              && mayContinue.test(at + 1 < lines.size() ? lines.get(at + 1) : "");
      joined
          .append(content, 0, content.length() - (soft && deleteSpace ? 1 : 0))
          .append(soft ? "" : "\n");
      openDepth = soft ? depth : -1;
    }
    return joined.toString();
  }
}
