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
  private static final Pattern SENTENCE =
      Pattern.compile("(-{2,12} ?|)(.*?[^:： ])(?:(?<=[^-]) ?(-{2,12})| ?[:：]|\\.{3})?");
  private static final int MOST_LINES = 3;
  private static final int LONGEST_LINE = 400;

  /** The lines that have the shape of an introduction, whoever wrote them. */
  final BitSet shaped = new BitSet();

  /** Those of them in which no word is left over. */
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
    return !line.exact()
        && !words.isEmpty()
        && words.length() <= LONGEST_LINE
        && (":：>-".indexOf(words.charAt(words.length() - 1)) >= 0
            || Vocabulary.WROTE.has(
                words.substring(words.lastIndexOf(' ') + 1).replace("...", "")));
  }

  /** Takes in the lines above this one only while they are the start of the same sentence. */
  private void markSentence(int last) {
    for (int first = last; first > last - MOST_LINES; first--) {
      Matcher sentence = SENTENCE.matcher(Line.joined(lines.subList(first, last + 1)));
      if (!sentence.matches()) {
        return;
      }
      Words words = known.wordsOf(sentence.group(2));
      boolean shape =
          known.namesAnAuthor(words) && (words.has(Vocabulary.WROTE) || words.isDated());
      boolean dashed = sentence.group(3) == null || !sentence.group(1).isEmpty();
      if (shape && dashed && known.arePeopleAndDate(words)) {
        accounted.set(first, last + 1);
      }
      if (shape && (accounted.get(first) || !shaped.get(last))) {
        shaped.set(first, last + 1);
      }
      if ((shape && words.isDated()) || first == 0 || !isWrapped(first - 1)) {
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
