package kombridge.tidy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import kombridge.kom.TextNo;

/** Replaces the quotations that {@link QuoteFinder} has found with a line that names their text. */
final class QuoteFolder {
  /** A quotation of no more lines than this stays whole above its answer. */
  private static final int SHORT = 4;

  /** Of a longer one, the last paragraph stays, within these bounds. */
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
  private final Ancestor parent;
  private final QuoteFinder found;
  private final Set<TextNo> reliedOn = new HashSet<>();

  /** In a program's report, any lines can be a repetition, and none is an answer. */
  QuoteFolder(List<Line> lines, List<Ancestor> ancestors, boolean report) {
    this.lines = lines;
    this.report = report;
    this.parent = ancestors.get(0);
    this.found = new QuoteFinder(lines, ancestors, report);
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
    repeated.forEach(line -> reliedOn.add(run(line).ancestor().number()));
    List<Line> rest = new ArrayList<>();
    boolean afterOld = false;
    for (int at = 0; at < lines.size(); at++) {
      afterOld = is(at, QuoteFinder.Kind.FOUND) || (afterOld && is(at, QuoteFinder.Kind.EMPTY));
      if (!afterOld) {
        rest.add(lines.get(at));
      }
    }
    rest.add(Line.of(notes.repetition(parent.number())));
    return rest;
  }

  private List<Line> withoutQuotations(Notes notes) {
    List<Line> rest = new ArrayList<>();
    int at = 0;
    while (at < lines.size()) {
      if (is(at, QuoteFinder.Kind.NEW)
          || (is(at, QuoteFinder.Kind.EMPTY) && lines.get(at).depth() == 0)) {
        rest.add(lines.get(at++));
        continue;
      }
      int next = at;
      while (next < lines.size() && !is(next, QuoteFinder.Kind.NEW)) {
        next++;
      }
      int end = foldEnd(at, next);
      List<QuoteFinder.Run> runs = foundIn(at, end).stream().map(this::run).toList();
      if (!runs.isEmpty()) {
        runs.forEach(run -> reliedOn.add(run.ancestor().number()));
        rest.add(Line.of(notes.quote(runs.get(0).ancestor().number())));
      }
      // Gmail ends a quotation with a line of marks alone, and the answer follows on the next.
      boolean loose =
          next - 1 > end
              && is(next - 2, QuoteFinder.Kind.FOUND)
              && lines.get(next - 1).isBlank()
              && lines.get(next - 1).depth() > 0
              && next < lines.size()
              && lines.get(next).depth() == 0
              && lines.get(next).text().length() < 80;
      rest.addAll(
          lines.subList(
              runs.isEmpty() ? afterIntroduction(at, next) : end, loose ? next - 1 : next));
      at = next;
    }
    return rest;
  }

  /** A quotation of the parent that stays needs no introduction: the client names that text. */
  private int afterIntroduction(int start, int next) {
    int first = start;
    while (first < next && lines.get(first).depth() <= 1 && !is(first, QuoteFinder.Kind.FOUND)) {
      first++;
    }
    boolean ofParent =
        first < next && lines.get(first).depth() == 1 && run(first).ancestor() == parent;
    return ofParent && is(start, QuoteFinder.Kind.INTRODUCTION) && lines.get(start).depth() == 0
        ? first
        : start;
  }

  /**
   * How far a stretch with nothing new in it is folded. The line {@code next} is new, or the end.
   */
  private int foldEnd(int start, int next) {
    List<Integer> quoted = foundIn(start, next);
    boolean introduced =
        IntStream.range(start, next).anyMatch(at -> is(at, QuoteFinder.Kind.INTRODUCTION));
    if (quoted.size() < (introduced ? 1 : LEAST_UNINTRODUCED)) {
      return start;
    }
    int last = quoted.get(quoted.size() - 1);
    if (isAnswer(next, quoted)) {
      int kept = quoted.size() <= SHORT ? start : contextStart(quoted);
      return foundIn(start, kept).size() < LEAST_CONTEXT ? start : kept;
    }
    // An introduction after the last line that was found belongs to what follows.
    int end = last + 1;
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
        || ScrubNotes.isOne(lines.get(next))) {
      return false;
    }
    QuoteFinder.Run first = run(quoted.get(0));
    QuoteFinder.Run last = run(quoted.get(quoted.size() - 1));
    if (next >= found.unmarkedFrom) {
      return !last.ancestor().seams.get(last.to());
    }
    // Who quotes a whole text, and nothing more, answers all of it.
    int length = first.ancestor().letters.length();
    int covered =
        quoted.stream()
            .map(this::run)
            .distinct()
            .filter(run -> run.ancestor() == first.ancestor())
            .mapToInt(QuoteFinder.Run::length)
            .sum();
    // The greeting and the signature are often left out.
    boolean whole =
        covered == length
            || (covered >= 0.85 * length
                && last.ancestor().letters.length() - last.to() < SIGNATURE_LETTERS);
    return !whole
        || IntStream.range(next, lines.size()).anyMatch(at -> is(at, QuoteFinder.Kind.FOUND));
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
