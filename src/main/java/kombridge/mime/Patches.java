package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.BitSet;
import java.util.List;
import java.util.RandomAccess;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Finds the patches in a text: unified and context diffs, git's binary patches, and the file
 * headers of these. A commit message, a diffstat and a quoted patch are ordinary text.
 */
@API(status = INTERNAL)
public final class Patches {
  private static final Pattern FILE_HEADER =
      Pattern.compile(
          "diff -|[iI]ndex:? |(---|\\+\\+\\+|\\*\\*\\*) \\S|={20}|=== \\w+ file |RCS file: "
              + "|retrieving revision |(old|new|new file|deleted file) mode \\d"
              + "|(rename|copy) (from|to) |(dis)?similarity index |Binary files ");
  private static final Pattern UNIFIED =
      Pattern.compile("@@ -\\d+(?:,(\\d{1,9}))? \\+\\d+(?:,(\\d{1,9}))?|@@@+ -\\d");
  private static final Pattern CONTEXT_RANGE =
      Pattern.compile("(?:\\*\\*\\*|---) (\\d{1,9})(?:,(\\d{1,9}))? (?:\\*{4}|-{4})");
  private static final Pattern CONTEXT_LINE = Pattern.compile("[ +!-][ \t]");
  private static final Pattern BINARY_BLOCK = Pattern.compile("(literal|delta) \\d+\r?");
  private static final Pattern BINARY_LINE = Pattern.compile("[A-Za-z][!-~]{5,65}\r?");
  private static final Pattern RULE = Pattern.compile("-[-=\\s]*+$|-{5}");

  /** A mail program may have taken a context line's space, or made it a no-break space. */
  private static final String DAMAGED_MARKS = "\t\f\u00a0";

  private final List<String> lines;

  /** How many lines stand in hunks that are just as their counts say. */
  private int counted;

  private Patches(List<String> lines) {
    this.lines = lines instanceof RandomAccess ? lines : List.copyOf(lines);
  }

  /**
   * The indexes of the lines that belong to a patch. A hunk ends where its counts say, so a
   * signature or a list's footer right below it is not among them. The time taken is linear.
   *
   * @param lines split at line feeds alone, so that a carriage return or a form feed is content
   */
  public static BitSet linesOf(List<String> lines) {
    return new Patches(lines).find();
  }

  public static boolean isIn(String text) {
    return mayBeIn(text) && !linesOf(new TextLines(text)).isEmpty();
  }

  /** Spares most texts being split into lines. */
  static boolean mayBeIn(String text) {
    int at = 0;
    do {
      if (text.startsWith("@@", at)
          || text.startsWith("***************", at)
          || text.startsWith("diff --git ", at)
          || text.startsWith("GIT binary patch", at)) {
        return true;
      }
      at = text.indexOf('\n', at) + 1;
    } while (at > 0);
    return false;
  }

  /**
   * The text without the white space at its end, unless that is a patch's. A patch that comes last
   * ends with a line feed, without which git calls it corrupt.
   */
  public static String trimEnd(String text) {
    if (!mayBeIn(text)) {
      return text.stripTrailing();
    }
    TextLines lines = new TextLines(text);
    int end = linesOf(lines).length();
    return lines.text(0, end) + lines.text(end, lines.size()).stripTrailing();
  }

  /**
   * How many carriage returns end the first line of the first patch; -1 if there is no patch. That
   * line is diff's own, so these belong to the mail's line ends, and any more to a patched file.
   */
  static int returnsAtLineEnd(String text) {
    List<String> lines = mayBeIn(text) ? new TextLines(text) : List.of();
    int first = linesOf(lines).nextSetBit(0);
    if (first < 0) {
      return -1;
    }
    String line = lines.get(first);
    return line.endsWith("\r\r") ? 2 : line.endsWith("\r") ? 1 : 0;
  }

  /** Of several readings of one text, the true one has the most lines in undamaged hunks. */
  static int soundLines(String text) {
    Patches patches = new Patches(new TextLines(text));
    patches.find();
    return patches.counted;
  }

  private BitSet find() {
    BitSet found = new BitSet();
    int headers = 0;
    int gitHeaders = -1;
    for (int at = 0; at < lines.size(); ) {
      int end = hunkEnd(at);
      if (end > at) {
        found.set(headers, end);
      } else if (startsWithOneOf(at, "diI-+*=RroncsB") && starts(at, FILE_HEADER)) {
        // A rename or a change of mode has headers and no hunk.
        if (line(at).startsWith("diff --git ")) {
          gitHeaders = at;
        } else if (gitHeaders >= 0 && !startsWithOneOf(at, "=*")) {
          found.set(gitHeaders, at + 1);
          gitHeaders = at;
        }
        at++;
        continue;
      }
      at = Math.max(end, at + 1);
      headers = at;
      gitHeaders = -1;
    }
    return found;
  }

  /** The index after the hunk that starts at this line; the line's own if none does. */
  private int hunkEnd(int at) {
    String line = line(at);
    if (line.startsWith("@@")) {
      Matcher counts = UNIFIED.matcher(line);
      return counts.lookingAt() ? unifiedEnd(at + 1, count(counts, 1), count(counts, 2)) : at;
    }
    if (line.startsWith("***************") && starts(at + 1, CONTEXT_RANGE)) {
      return contextHalfEnd(contextHalfEnd(at + 1));
    }
    return line.startsWith("GIT binary patch") ? binaryBlockEnd(binaryBlockEnd(at + 1)) : at;
  }

  private static int count(Matcher counts, int group) {
    return counts.group(group) == null ? 1 : Integer.parseInt(counts.group(group));
  }

  private int unifiedEnd(int from, int oldLines, int newLines) {
    int at = from;
    boolean damaged = false;
    for (; (oldLines > 0 || newLines > 0) && (isEmpty(at) || isMarked(at)); at++) {
      oldLines -= startsWithOneOf(at, "+\\") ? 0 : 1;
      newLines -= startsWithOneOf(at, "-\\") ? 0 : 1;
      damaged |= startsWithOneOf(at, DAMAGED_MARKS);
    }
    if (oldLines != 0 || newLines != 0) {
      return uncountedEnd(from, true);
    }
    int end = uncountedEnd(at, false);
    boolean nothingMore = end == at || startsWithOneOf(at, "\\") || starts(at, FILE_HEADER);
    counted += nothingMore && !damaged ? at - from : 0;
    return end;
  }

  /**
   * Where lines end that look like a hunk's and that no count vouches for, as in a patch that was
   * edited by hand. Unless another hunk follows, they stop above a signature or a footer's rule.
   */
  private int uncountedEnd(int from, boolean withEmptyLines) {
    int end = from;
    int signature = Integer.MAX_VALUE;
    for (; isMarked(end) || (withEmptyLines && isEmpty(end)); end++) {
      if (line(end).equals("-- ") || line(end).equals("-- \r")) {
        signature = Math.min(signature, end);
      }
    }
    if (starts(end, UNIFIED)) {
      return end;
    }
    end = Math.min(end, signature);
    while (end > from && (isEmpty(end - 1) || starts(end - 1, RULE))) {
      end--;
    }
    return end;
  }

  /** Each half of a context hunk has a range, and the range's lines unless none of them changes. */
  private int contextHalfEnd(int from) {
    Matcher range = CONTEXT_RANGE.matcher(line(from));
    if (!range.lookingAt()) {
      return from;
    }
    int left = range.group(2) == null ? 1 : count(range, 2) - count(range, 1) + 1;
    int end = from + 1;
    for (int at = end; at < lines.size(); at++) {
      boolean bare = left > 0 && line(at).length() < 2 && (isEmpty(at) || isMarked(at));
      if (startsWithOneOf(at, "\\")) {
        end = at + 1;
      } else if (bare || starts(at, CONTEXT_LINE)) {
        left--;
        end = !bare || (left == 0 && end > from + 1) ? at + 1 : end;
      } else {
        break;
      }
    }
    counted += left == 0 ? end - from : 0;
    return end;
  }

  /** The empty line below a block belongs to it: git calls the patch corrupt without that. */
  private int binaryBlockEnd(int from) {
    if (!BINARY_BLOCK.matcher(line(from)).matches()) {
      return from;
    }
    int end = from + 1;
    while (BINARY_LINE.matcher(line(end)).matches()) {
      end++;
    }
    return isEmpty(end) ? end + 1 : end;
  }

  private boolean isMarked(int at) {
    return startsWithOneOf(at, " +-\\") || startsWithOneOf(at, DAMAGED_MARKS);
  }

  private boolean isEmpty(int at) {
    return at < lines.size() && (line(at).isEmpty() || line(at).equals("\r"));
  }

  private boolean starts(int at, Pattern pattern) {
    return pattern.matcher(line(at)).lookingAt();
  }

  private boolean startsWithOneOf(int at, String characters) {
    return !line(at).isEmpty() && characters.indexOf(line(at).charAt(0)) >= 0;
  }

  private String line(int at) {
    return at < lines.size() ? lines.get(at) : "";
  }
}
