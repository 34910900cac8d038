package kombridge.tidy;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds what mail programs put above a quotation: "On Tuesday, Joe wrote:", or a block of headers.
 * Its shape only tells that a quotation may follow. A line may go only if it is accounted for, word
 * by word.
 */
final class Introductions {
  private static final Pattern DASHED = Pattern.compile("-{2,12} ?([^-].*?[^-:： ]) ?-{2,12}");
  private static final int MOST_LINES = 3;
  private static final int LONGEST_LINE = 400;

  /** The lines that have the shape of an introduction, whoever wrote them. */
  final BitSet shaped = new BitSet();

  /** The introductions whose every word is accounted for, and which may therefore go. */
  final BitSet accounted = new BitSet();

  private final List<Line> lines;
  private final KnownWords known;

  Introductions(List<Line> lines, KnownWords known) {
    this.lines = lines;
    this.known = known;
    HeaderBlocks blocks = new HeaderBlocks(lines, known, shaped, accounted);
    for (int at = 0; at < lines.size(); at++) {
      if (!shaped.get(at) && !lines.get(at).exact()) {
        blocks.markAround(at);
      }
      if (!shaped.get(at) && mayEndSentence(lines.get(at))) {
        markSentence(at);
      }
    }
  }

  /** Spares most lines the work of being taken apart. */
  private static boolean mayEndSentence(Line line) {
    String words = line.words();
    if (line.exact() || words.isEmpty() || words.length() > LONGEST_LINE) {
      return false;
    }
    return switch (words.charAt(words.length() - 1)) {
      case ':', '：', '-' -> true;
      // Markup ends so too, but not in an address.
      case '>' ->
          words.indexOf('.', words.lastIndexOf('<') + 1) > 0
              && words.indexOf('/', words.lastIndexOf('<') + 1) < 0;
      default -> Vocabulary.WROTE.has(withoutEnding(words.substring(words.lastIndexOf(' ') + 1)));
    };
  }

  /** The sentence without its colon or its dots, or the dashes around it. */
  private static String withoutEnding(String sentence) {
    if (sentence.endsWith("...")) {
      return sentence.substring(0, sentence.length() - 3);
    }
    if (sentence.endsWith(":") || sentence.endsWith("：")) {
      String rest = sentence.substring(0, sentence.length() - 1).stripTrailing();
      // A second colon is somebody's own, and counts as a sign that is left over.
      return rest.endsWith(":") ? sentence : rest;
    }
    return sentence.startsWith("--") ? withoutDashes(sentence) : sentence;
  }

  private static String withoutDashes(String sentence) {
    Matcher dashed = DASHED.matcher(sentence);
    return dashed.matches() ? dashed.group(1) : sentence;
  }

  /** Takes in the lines above this one only while they are the start of the same sentence. */
  private void markSentence(int last) {
    for (int first = last; first > last - MOST_LINES; first--) {
      Words words = known.wordsOf(withoutEnding(Line.joined(lines.subList(first, last + 1))));
      boolean named = known.namesAnAuthor(words);
      boolean verb = words.has(Vocabulary.WROTE);
      boolean shape = named && (verb || words.isDated());
      if (shape && known.arePeopleAndDate(words)) {
        accounted.set(first, last + 1);
      }
      if (shape && (accounted.get(first) || !shaped.get(last))) {
        shaped.set(first, last + 1);
      }
      boolean secondHalf = (named || verb) && !(shape && words.isDated());
      if (!secondHalf || first == 0 || !isWrapped(first - 1)) {
        return;
      }
    }
  }

  private boolean isWrapped(int at) {
    return (!shaped.get(at) || lines.get(at).words().endsWith(">"))
        && lines.get(at).words().length() <= LONGEST_LINE
        && lines.get(at).runsOnInto(lines.get(at + 1));
  }
}
