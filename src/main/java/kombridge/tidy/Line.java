package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.mime.Patches;

/**
 * One line of a body.
 *
 * @param depth how many quote marks it starts with
 * @param words what follows those marks, trimmed
 * @param exact whether it is part of the author's own patch, which nothing may change
 */
record Line(String text, int depth, String words, boolean exact) {
  private static final int MOST_SPACES_BEFORE_A_MARK = 4;

  /** No mail program wraps its lines at fewer characters. */
  private static final int LEAST_WIDTH = 45;

  private static final Pattern SENTENCE_END = Pattern.compile("[.!?:…。！？][\"'’”)\\]*]{0,3}$");
  private static final Pattern PLAIN_WORD = Pattern.compile("[(\"']?[\\p{L}'’-]+[.,;:!?\")]*");

  static Line of(String text) {
    int end = 0;
    int depth = 0;
    for (int i = 0; i < text.length() && (depth > 0 || i <= MOST_SPACES_BEFORE_A_MARK); i++) {
      char c = text.charAt(i);
      if (c == '>') {
        depth++;
        end = i + 1;
      } else if (c != ' ' && c != '\t' && c != '\u00a0') {
        break;
      }
    }
    String words = text.substring(end).replace('\u00a0', ' ').replace('\u202f', ' ');
    return new Line(text, depth, words.strip(), false);
  }

  /** The lines of a body, with those of its patches marked. */
  static List<Line> split(String body) {
    List<String> texts = List.of(body.split("\n", -1));
    BitSet patches = Patches.linesOf(texts);
    return IntStream.range(0, texts.size())
        .mapToObj(
            i ->
                patches.get(i)
                    ? new Line(texts.get(i), 0, texts.get(i).strip(), true)
                    : of(texts.get(i)))
        .toList();
  }

  /** The words of the lines, as they were before they were wrapped. */
  static String joined(List<Line> lines) {
    return lines.stream().map(Line::words).collect(joining(" "));
  }

  /** Whether a program may have broken one long line into this one and the next. */
  boolean runsOnInto(Line next) {
    if (isBlank() || next.isBlank() || exact || next.exact) {
      return false;
    }
    int space = next.words.indexOf(' ');
    return words.endsWith("<")
        || text.length() + (space < 0 ? next.words.length() : space) >= LEAST_WIDTH;
  }

  /** Whether a sentence starts in this line and goes on in the next. Logs and code have none. */
  boolean sharesSentenceWith(Line next) {
    if (isBlank() || next.isBlank() || SENTENCE_END.matcher(tail()).find()) {
      return false;
    }
    String[] all = (words + " " + next.words).split("\\s+", 40);
    long plain = Stream.of(all).filter(word -> PLAIN_WORD.matcher(word).matches()).count();
    return (runsOnInto(next) || Character.isLowerCase(next.words.charAt(0)))
        && all.length >= 4
        && plain >= 0.7 * all.length;
  }

  private String tail() {
    return words.substring(Math.max(0, words.length() - 4));
  }

  /** Whether it has nothing but quote marks, if that. */
  boolean isBlank() {
    return words.isEmpty();
  }

  /** Whether it starts a hunk of a patch, quoted or not. */
  boolean startsHunk() {
    return words.startsWith("@@ -");
  }
}
