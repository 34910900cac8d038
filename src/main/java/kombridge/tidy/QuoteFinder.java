package kombridge.tidy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds which of a body's quoted lines stand word for word in its ancestors. */
final class QuoteFinder {
  /** What a line is. */
  enum Kind {
    /** It must stay: the author's own, or a quotation that is edited or cannot be found. */
    NEW,
    /** It has no words. */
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

  /** Fewer letters than this can be found by chance, and must be whole lines of the ancestor. */
  private static final int SURE = 25;

  /** A jump this short between two runs may be a word that someone has taken out. */
  private static final int NEAR = 100;

  private static final int MOST_PLACES = 20;

  final Kind[] kinds;
  final @Nullable Run[] runs;

  /** The first line below an introduction whose quotation has no marks, as Outlook's has not. */
  int unmarkedFrom;

  private final List<Line> lines;
  private final List<Ancestor> ancestors;
  private final String[] letters;
  private final boolean report;

  /** How many more letters may be searched. After that, the rest of the quotations stay. */
  private long budget = 100_000_000;

  /** In a program's report any line may be a repetition, and the lines may come in any order. */
  QuoteFinder(List<Line> lines, List<Ancestor> ancestors, boolean report) {
    this.report = report;
    this.lines = lines;
    this.ancestors = ancestors;
    kinds = new Kind[lines.size()];
    runs = new Run[lines.size()];
    letters = lines.stream().map(line -> Letters.of(line.words())).toArray(String[]::new);
    classify();
    match();
  }

  private boolean mayBeQuoted(int at) {
    return !lines.get(at).exact() && (lines.get(at).depth() > 0 || at >= unmarkedFrom);
  }

  private void classify() {
    Introductions introductions = new Introductions(lines, ancestors);
    // A patch may come with headers of its own, and repeat its earlier version.
    int lastPatch =
        IntStream.range(0, lines.size()).filter(i -> lines.get(i).exact()).max().orElse(-1);
    unmarkedFrom = report && lastPatch < 0 ? 0 : lines.size();
    int at = 0;
    while (at < lines.size()) {
      int end = introductions.end(at);
      if (end > at) {
        Arrays.fill(kinds, at, end, Kind.INTRODUCTION);
        boolean unmarked =
            lines.subList(end, lines.size()).stream()
                .filter(line -> !line.isBlank())
                .limit(1)
                .anyMatch(line -> line.depth() == 0);
        unmarkedFrom =
            unmarked && lines.get(at).depth() == 0 && at > lastPatch
                ? Math.min(unmarkedFrom, end)
                : unmarkedFrom;
      } else {
        Line line = lines.get(at);
        boolean empty =
            letters[at].isEmpty()
                && !line.exact()
                && (line.isBlank()
                    || (mayBeQuoted(at)
                        && hasKnownLinks(at)
                        && (line.depth() > 0 || !line.words().matches(".*[:;]-?[()].*"))));
        kinds[at] = empty ? Kind.EMPTY : Kind.NEW;
      }
      at = Math.max(end, at + 1);
    }
  }

  private void match() {
    Optional<Run> before = Optional.empty();
    int at = 0;
    while (at < lines.size()) {
      Optional<Run> found =
          kinds[at] == Kind.NEW && mayBeQuoted(at) ? longestRun(at) : Optional.empty();
      if (found.isEmpty()) {
        before = kinds[at] == Kind.EMPTY ? before : Optional.empty();
        at++;
        continue;
      }
      Run run = found.get();
      for (; at <= run.lastLine(); at++) {
        kinds[at] = kinds[at] == Kind.NEW ? Kind.FOUND : kinds[at];
        runs[at] = run;
      }
      before
          .filter(last -> isEditBetween(last, run))
          .ifPresent(
              last -> {
                kinds[last.lastLine()] = Kind.NEW;
                kinds[run.firstLine()] = Kind.NEW;
              });
      before = found;
    }
  }

  private boolean isEditBetween(Run last, Run next) {
    return !report
        && last.ancestor() == next.ancestor()
        && Math.abs(next.from() - last.to()) < NEAR
        && lines.get(last.lastLine()).depth() == lines.get(next.firstLine()).depth();
  }

  private Optional<Run> longestRun(int line) {
    Optional<Run> best = Optional.empty();
    for (Ancestor ancestor :
        letters[line].isEmpty() || !hasKnownLinks(line) ? List.<Ancestor>of() : ancestors) {
      budget -= ancestor.letters.length();
      int from = budget < 0 ? -1 : ancestor.letters.indexOf(letters[line]);
      for (int tries = 0;
          from >= 0 && tries < MOST_PLACES;
          tries++, from = ancestor.letters.indexOf(letters[line], from + 1)) {
        Run run = extend(ancestor, line, from);
        if (isSure(run) && run.length() > best.map(Run::length).orElse(0)) {
          best = Optional.of(run);
        }
      }
    }
    return best;
  }

  private Run extend(Ancestor ancestor, int first, int from) {
    int last = first;
    int to = from + letters[first].length();
    int reached = to;
    for (int at = first + 1;
        at < lines.size() && (mayBeQuoted(at) || lines.get(at).isBlank());
        at++) {
      boolean follows =
          ancestor.letters.startsWith(letters[at], reached)
              && (kinds[at] != Kind.NEW || (!letters[at].isEmpty() && hasKnownLinks(at)));
      if (kinds[at] == Kind.NEW && !follows) {
        break;
      }
      reached += follows ? letters[at].length() : 0;
      if (kinds[at] == Kind.NEW) {
        last = at;
        to = reached;
      }
    }
    budget -= to - from;
    return new Run(ancestor, first, last, from, to);
  }

  private boolean isSure(Run run) {
    Ancestor in = run.ancestor();
    if (run.length() >= SURE) {
      return in.wordBoundaries.get(run.from())
          && (in.wordBoundaries.get(run.to()) || run.lastLine() > run.firstLine());
    }
    return in.lineBoundaries.get(run.from())
        && in.lineBoundaries.get(run.to())
        && (report
            || lines.get(run.firstLine()).depth() > 0
            || in.seams.get(run.from())
            || in.seams.get(run.to()));
  }

  /** A link in angle brackets is not compared in its place, but the reader must have it too. */
  private boolean hasKnownLinks(int at) {
    String words = lines.get(at).words();
    return words.indexOf('<') < 0
        || Letters.ADDED_LINK
            .matcher(words)
            .results()
            .map(link -> Letters.of(link.group(1)))
            .allMatch(
                link -> {
                  budget -= ancestors.stream().mapToInt(Ancestor::size).sum();
                  return budget > 0
                      && ancestors.stream()
                          .anyMatch(
                              ancestor ->
                                  ancestor.links.contains(link) || ancestor.letters.contains(link));
                });
  }
}
