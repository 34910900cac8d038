package kombridge.tidy;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import kombridge.kom.TextNo;
import kombridge.mime.Budget;

/** Replaces the quotations that {@link QuoteFinder} has found with a line that names their text. */
final class QuoteFolder {
  /** A quotation of no more lines than this stays whole above its answer. */
  private static final int SHORT = 4;

  /** Of a longer quotation the last paragraph stays: at least and at most so many lines. */
  private static final int LEAST_CONTEXT = 2;

  private static final int MOST_CONTEXT = 8;
  private static final int MOST_OF_A_HUNK = 40;

  /** A short report is read at a glance, and stays whole. */
  private static final int LEAST_OF_A_REPORT = 20;

  /**
   * Fewer lines that start with marks, and have no introduction, may be a prompt and its command.
   */
  private static final int LEAST_UNINTRODUCED = 3;

  private static final int SIGNATURE_LETTERS = 200;

  private final List<Line> lines;
  private final boolean report;
  private final List<Ancestor> ancestors;
  private final Introductions introductions;
  private final QuoteFinder found;
  private final Budget budget;
  private final int lastFound;
  private final Set<TextNo> reliedOn = new HashSet<>();

  /** In a program's report, any lines can be a repetition, and none is an answer. */
  QuoteFolder(
      List<Line> lines,
      Introductions introductions,
      List<Ancestor> ancestors,
      boolean report,
      Budget budget) {
    this.budget = budget;
    this.lines = lines;
    this.report = report;
    this.ancestors = ancestors;
    this.introductions = introductions;
    this.found = new QuoteFinder(lines, introductions, ancestors, report, budget);
    this.lastFound = List.of(found.kinds).lastIndexOf(QuoteFinder.Kind.FOUND);
  }

  /** The ancestors that hold what {@link #fold} has left out. */
  Set<TextNo> reliedOn() {
    return reliedOn;
  }

  List<Line> fold(Notes notes) {
    return report ? withoutRepetitions(notes) : withoutQuotations(notes);
  }

  /** A report's old and new lines alternate, so one note stands for all of the old. */
  private List<Line> withoutRepetitions(Notes notes) {
    List<Integer> repeated = foundIn(0, lines.size());
    if (repeated.size() < LEAST_OF_A_REPORT) {
      return lines;
    }
    List<Line> rest = new ArrayList<>();
    boolean afterOld = false;
    for (int at = 0; at < lines.size(); at++) {
      afterOld = is(at, QuoteFinder.Kind.FOUND) || (afterOld && is(at, QuoteFinder.Kind.EMPTY));
      if (!afterOld) {
        rest.add(lines.get(at));
      }
    }
    rest.add(Line.of(notes.repetition(relyOn(repeated))));
    return rest;
  }

  private List<Line> withoutQuotations(Notes notes) {
    List<Line> rest = new ArrayList<>();
    int at = 0;
    while (at < lines.size()) {
      if (is(at, QuoteFinder.Kind.NEW) || (lines.get(at).isBlank() && lines.get(at).depth() == 0)) {
        rest.add(lines.get(at++));
        continue;
      }
      int next = at;
      while (next < lines.size() && !is(next, QuoteFinder.Kind.NEW)) {
        next++;
      }
      rest.addAll(shorten(at, next, notes));
      at = next;
    }
    return rest;
  }

  /** What stays of a stretch with nothing new in it. The line {@code next} is new, or the end. */
  private List<Line> shorten(int start, int next, Notes notes) {
    int first = start;
    while (first < next && isInMidSentence(first)) {
      first++;
    }
    int end = foldEnd(start, next);
    while (end > first && isInMidSentence(end)) {
      end--;
    }
    List<Integer> folded = foundIn(first, end);
    int lastQuoted = foundIn(start, next).stream().reduce(start - 1, Math::max);
    // A note in place of one line saves nothing, unless it replaces an introduction too.
    boolean whole = isIntroduced(start, next) && end > lastQuoted;
    List<Line> rest = new ArrayList<>();
    if (folded.size() >= (whole ? 1 : 2)) {
      rest.addAll(lines.subList(start, first));
      rest.add(Line.of(notes.quote(relyOn(folded))));
    } else {
      end = afterIntroduction(start, next);
    }
    boolean leftOver = isLeftOverInABlock(next);
    IntStream.range(end, isLoose(end, next) ? next - 1 : next)
        .filter(at -> !(leftOver && at > lastQuoted && is(at, QuoteFinder.Kind.INTRODUCTION)))
        .mapToObj(lines::get)
        .forEach(rest::add);
    return rest;
  }

  /** The text that a note on these lines names. Its own notes lead to the older ones. */
  private TextNo relyOn(List<Integer> folded) {
    folded.forEach(at -> reliedOn.add(run(at).ancestor().number()));
    return nearest(folded).number();
  }

  private Ancestor nearest(List<Integer> quoted) {
    Set<Ancestor> holders = quoted.stream().map(at -> run(at).ancestor()).collect(toSet());
    return ancestors.stream().filter(holders::contains).findFirst().orElseThrow();
  }

  /** Whether a cut above this line would part a quoted sentence. */
  private boolean isInMidSentence(int at) {
    return at > 0
        && at < lines.size()
        && IntStream.of(at - 1, at)
            .allMatch(line -> found.mayBeQuoted(line) && !introductions.shaped.get(line))
        && lines.get(at - 1).sharesSentenceWith(lines.get(at));
  }

  /** Gmail ends a quotation with a line of marks alone, and the answer follows on the next. */
  private boolean isLoose(int end, int next) {
    return next - 1 > end
        && is(next - 2, QuoteFinder.Kind.FOUND)
        && lines.get(next - 1).isBlank()
        && lines.get(next - 1).depth() > 0
        && next < lines.size()
        && lines.get(next).depth() == 0
        && lines.get(next).text().length() < 80;
  }

  /**
   * Whether the line stays in a block of headers whose quotation has been found. The lines of the
   * block that are accounted for then go, also those above this one.
   */
  private boolean isLeftOverInABlock(int line) {
    int below = introductions.shaped.nextClearBit(line);
    while (below < lines.size() && is(below, QuoteFinder.Kind.EMPTY)) {
      below++;
    }
    budget.work(below - line);
    return introductions.shaped.get(line)
        && introductions.shaped.get(Math.max(0, line - 1))
        && below < lines.size()
        && is(below, QuoteFinder.Kind.FOUND);
  }

  /** A quotation of the parent that stays needs no introduction: the client names that text. */
  private int afterIntroduction(int start, int next) {
    int first = start;
    while (first < next && lines.get(first).depth() <= 1 && found.runs[first] == null) {
      first++;
    }
    boolean ofParent =
        first < lines.size()
            && lines.get(first).depth() == 1
            && found.runs[first] != null
            && run(first).ancestor() == ancestors.get(0);
    return ofParent && is(start, QuoteFinder.Kind.INTRODUCTION) && lines.get(start).depth() == 0
        ? first
        : start;
  }

  /** Whether an introduction stands in the stretch, or just above it because it has to stay. */
  private boolean isIntroduced(int start, int next) {
    int above = start - 1;
    while (above > 0 && lines.get(above).isBlank()) {
      above--;
    }
    return IntStream.range(Math.max(0, above), next).anyMatch(introductions.shaped::get);
  }

  /** How far the stretch could be folded, were it not for the sentences. */
  private int foldEnd(int start, int next) {
    List<Integer> quoted = foundIn(start, next);
    if (quoted.size() < (isIntroduced(start, next) ? 1 : LEAST_UNINTRODUCED)) {
      return start;
    }
    if (isAnswer(next, quoted)) {
      return quoted.size() <= SHORT ? start : contextStart(quoted);
    }
    // An introduction after the last line that was found belongs to what follows.
    int end = quoted.get(quoted.size() - 1) + 1;
    while (end < next
        && is(end, QuoteFinder.Kind.EMPTY)
        && (lines.get(end).depth() > 0 || !lines.get(end).isBlank() || next == lines.size())) {
      end++;
    }
    return end;
  }

  /** Whether the new line replies to the quoted lines just above it. */
  private boolean isAnswer(int next, List<Integer> quoted) {
    if (next == lines.size()
        || lines.get(next).depth() > 0
        || lines.get(next).words().equals("--")
        || Notes.isNote(lines.get(next).text())) {
      return false;
    }
    QuoteFinder.Run last = run(quoted.get(quoted.size() - 1));
    if (next >= found.unmarkedFrom) {
      return !last.ancestor().seams.get(last.to());
    }
    // Who quotes a whole text, and nothing more, answers all of it.
    Ancestor answered = nearest(quoted);
    int length = answered.letters.length();
    int covered =
        quoted.stream()
            .map(this::run)
            .distinct()
            .filter(run -> run.ancestor() == answered)
            .mapToInt(QuoteFinder.Run::length)
            .sum();
    // The greeting and the signature are often left out.
    boolean whole =
        covered == length
            || (covered >= 0.85 * length
                && last.ancestor().letters.length() - last.to() < SIGNATURE_LETTERS);
    return !whole || lastFound > next;
  }

  private int contextStart(List<Integer> quoted) {
    int count = quoted.size();
    for (int i = count - 1; i >= Math.max(0, count - MOST_OF_A_HUNK); i--) {
      if (lines.get(quoted.get(i)).startsHunk()) {
        return quoted.get(i);
      }
    }
    int first = count - LEAST_CONTEXT;
    while (first > Math.max(0, count - MOST_CONTEXT)
        && quoted.get(first - 1) == quoted.get(first) - 1) {
      first--;
    }
    return quoted.get(first);
  }

  private List<Integer> foundIn(int start, int end) {
    return IntStream.range(start, end)
        .filter(at -> is(at, QuoteFinder.Kind.FOUND))
        .boxed()
        .toList();
  }

  private QuoteFinder.Run run(int line) {
    return requireNonNull(found.runs[line]);
  }

  private boolean is(int line, QuoteFinder.Kind kind) {
    return found.kinds[line] == kind;
  }
}
