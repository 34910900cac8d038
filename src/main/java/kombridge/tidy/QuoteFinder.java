package kombridge.tidy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import kombridge.mime.Budget;
import org.jspecify.annotations.Nullable;

/** Finds which of a body's quoted lines stand, character for character, in its ancestors. */
final class QuoteFinder {
  /** What a line is. */
  enum Kind {
    /** It must stay: the author's own, or a quotation that is edited or cannot be found. */
    NEW,
    /** It has nothing to compare. */
    EMPTY,
    INTRODUCTION,
    FOUND
  }

  /** Lines that follow each other in an ancestor too, and the letters that they cover there. */
  record Run(Ancestor ancestor, int firstLine, int lastLine, int from, int to) {
    int length() {
      return to - from;
    }
  }

  /** Fewer letters than this can be found by chance. */
  private static final int SURE = 25;

  /** A line is looked for by its start, since a search costs up to this much for each letter. */
  private static final int LONGEST_KEY = 24;

  private static final int STEPS_FOR_A_SEARCH = 10;
  private static final int MOST_PLACES = 50;

  final Kind[] kinds;
  final @Nullable Run[] runs;

  /** The first line below an introduction whose quotation has no marks, as Outlook's has not. */
  final int unmarkedFrom;

  private final List<Line> lines;
  private final List<Ancestor> ancestors;
  private final String[] letters;
  private final boolean report;
  private final Budget budget;

  /** In a program's report any line may be a repetition, and the lines may come in any order. */
  QuoteFinder(
      List<Line> lines,
      Introductions introductions,
      List<Ancestor> ancestors,
      boolean report,
      Budget budget) {
    this.budget = budget;
    this.report = report;
    this.lines = lines;
    this.ancestors = ancestors;
    kinds = new Kind[lines.size()];
    runs = new Run[lines.size()];
    letters = new String[lines.size()];
    unmarkedFrom = unmarkedFrom(introductions.shaped);
    for (int at = 0; at < lines.size(); at++) {
      letters[at] = comparable(at);
      boolean empty = !lines.get(at).exact() && letters[at].isEmpty();
      kinds[at] =
          introductions.accounted.get(at) ? Kind.INTRODUCTION : empty ? Kind.EMPTY : Kind.NEW;
    }
    List<Run> found = match();
    (report ? found : withoutLookalikes(found)).forEach(this::accept);
  }

  private int unmarkedFrom(BitSet introductions) {
    // A patch may come with headers of its own, and repeat its earlier version.
    int lastPatch =
        IntStream.range(0, lines.size()).filter(i -> lines.get(i).exact()).max().orElse(-1);
    if (report && lastPatch < 0) {
      return 0;
    }
    for (int at = introductions.nextSetBit(lastPatch + 1); at >= 0; ) {
      int end = introductions.nextClearBit(at);
      int below = end;
      while (below < lines.size() && lines.get(below).isBlank()) {
        below++;
      }
      if (lines.get(at).depth() == 0 && below < lines.size() && lines.get(below).depth() == 0) {
        return end;
      }
      at = introductions.nextSetBit(end);
    }
    return lines.size();
  }

  boolean mayBeQuoted(int at) {
    return !lines.get(at).exact() && (lines.get(at).depth() > 0 || at >= unmarkedFrom);
  }

  /** The line's letters. A line that is not quoted, or has a link that is new, is found nowhere. */
  private String comparable(int at) {
    Letters line = Letters.of(mayBeQuoted(at) ? lines.get(at).words() : "");
    boolean known = mayBeQuoted(at) && line.links().stream().allMatch(this::isKnownLink);
    return known || lines.get(at).isBlank() ? line.text() : " ";
  }

  private boolean isKnownLink(String link) {
    return ancestors.stream()
        .anyMatch(in -> find(in.links, link, 0) >= 0 || find(in.letters, link, 0) >= 0);
  }

  private int find(String text, String wanted, int from) {
    String key = wanted.substring(0, Math.min(wanted.length(), LONGEST_KEY));
    int at = from - 1;
    do {
      int start = at + 1;
      at = text.indexOf(key, start);
      budget.work(
          STEPS_FOR_A_SEARCH + (at < 0 ? text.length() - start : at - start + wanted.length()));
    } while (at >= 0 && !text.startsWith(wanted, at));
    return at;
  }

  private List<Run> match() {
    List<Run> found = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      if (kinds[at] == Kind.NEW && mayBeQuoted(at)) {
        Optional<Run> run = longestRun(at);
        run.ifPresent(found::add);
        at = run.map(Run::lastLine).orElse(at);
      }
    }
    return found;
  }

  private Optional<Run> longestRun(int line) {
    Optional<Run> best = Optional.empty();
    for (Ancestor ancestor : ancestors) {
      int from = find(ancestor.letters, letters[line], 0);
      for (int tries = 0; from >= 0 && tries < MOST_PLACES; tries++) {
        Run run = extend(ancestor, line, from);
        if (isSure(run) && run.length() > best.map(Run::length).orElse(0)) {
          best = Optional.of(run);
        }
        from = find(ancestor.letters, letters[line], from + 1);
      }
    }
    return best;
  }

  private Run extend(Ancestor ancestor, int first, int from) {
    int last = first;
    int to = from + letters[first].length();
    int reached = to;
    int at = first + 1;
    for (; at < lines.size(); at++) {
      boolean follows = ancestor.letters.startsWith(letters[at], reached);
      if (kinds[at] == Kind.NEW && (!follows || lines.get(at).exact())) {
        break;
      }
      reached += follows ? letters[at].length() : 0;
      if (kinds[at] == Kind.NEW) {
        last = at;
        to = reached;
      }
    }
    budget.work(reached - from + (long) STEPS_FOR_A_SEARCH * (at - first));
    return new Run(ancestor, first, last, from, to);
  }

  private boolean isSure(Run run) {
    Ancestor in = run.ancestor();
    return run.length() >= SURE
        || (in.lineBoundaries.get(run.from())
            && in.lineBoundaries.get(run.to())
            && (report
                || lines.get(run.firstLine()).depth() > 0
                || in.seams.get(run.from())
                || in.seams.get(run.to())));
  }

  /**
   * An author's "Thanks" can stand in an ancestor too. It gives itself away by interrupting another
   * quotation, or by having its place quoted already.
   */
  private List<Run> withoutLookalikes(List<Run> found) {
    List<Run> apart = new ArrayList<>();
    for (int i = 0; i < found.size(); i++) {
      if (i == 0
          || !interrupts(found.get(i - 1), found.get(i), found.subList(i + 1, found.size()))) {
        apart.add(found.get(i));
      }
    }
    apart.sort(Comparator.comparingInt(run -> -run.length()));
    Map<Ancestor, BitSet> quoted = new HashMap<>();
    List<Run> sure = new ArrayList<>();
    for (Run run : apart) {
      BitSet places = quoted.computeIfAbsent(run.ancestor(), ancestor -> new BitSet());
      boolean marked = lines.get(run.firstLine()).depth() > 0;
      if (places.nextClearBit(run.from()) < run.to() || (marked && run.length() >= SURE)) {
        places.set(run.from(), run.to());
        sure.add(run);
      }
    }
    return sure;
  }

  /** Whether the quotation before the run breaks off at it, or goes on after it. */
  private boolean interrupts(Run before, Run run, List<Run> later) {
    boolean resumed =
        !later.isEmpty()
            && later.get(0).ancestor() == before.ancestor()
            && later.get(0).from() == before.to();
    boolean adjacent =
        IntStream.range(before.lastLine() + 1, run.firstLine())
            .allMatch(at -> kinds[at] == Kind.EMPTY);
    return !before.ancestor().seams.get(before.to())
        && (resumed || (adjacent && run.length() < SURE && run.ancestor() != before.ancestor()));
  }

  /** Where a run starts or ends inside an ancestor's line, a word may have been taken out. */
  private void accept(Run run) {
    BitSet whole = run.ancestor().lineBoundaries;
    for (int at = run.firstLine(); at <= run.lastLine(); at++) {
      boolean cut =
          (at == run.firstLine() && !whole.get(run.from()))
              || (at == run.lastLine() && !whole.get(run.to()));
      if (kinds[at] == Kind.NEW) {
        kinds[at] = cut ? Kind.NEW : Kind.FOUND;
        runs[at] = run;
      }
    }
  }
}
