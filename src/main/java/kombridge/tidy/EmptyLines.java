package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Shrinks the runs of empty lines, quoted or not. */
final class EmptyLines {
  private static final Pattern CODE =
      Pattern.compile(
          "[ \t]+\\S.*|.*[{};]\\s*|(import|from|def|class|#include|@\\w+)\\b.*[\\w:>)]");

  private EmptyLines() {}

  /**
   * The lines as one text, which neither starts nor ends with an empty one. A patch keeps all its
   * lines, and the line feed after the last.
   */
  static String shrink(List<Line> lines) {
    int last =
        IntStream.range(0, lines.size())
            .filter(i -> !lines.get(i).isBlank() || lines.get(i).exact())
            .max()
            .orElse(-1);
    List<Line> rest = new ArrayList<>();
    int at = 0;
    while (at <= last) {
      int end = at;
      while (lines.get(end).isBlank() && !lines.get(end).exact()) {
        end++;
      }
      if (at > 0 && end > at && !(end == last && Notes.isNote(lines.get(end).text()))) {
        rest.addAll(kept(lines.get(at - 1), lines.subList(at, end), lines.get(end)));
      }
      rest.add(lines.get(end));
      at = end + 1;
    }
    return rest.stream().map(Line::text).collect(joining("\n"))
        + (last >= 0 && lines.get(last).exact() ? "\n" : "");
  }

  private static List<Line> kept(Line above, List<Line> run, Line below) {
    // Between two levels of quotation, the marks already show the break.
    if (below.depth() > 0
        && below.depth() != above.depth()
        && (above.depth() > 0 || above.words().endsWith("wrote:"))
        && run.stream().allMatch(line -> line.depth() >= Math.min(above.depth(), 1))) {
      return List.of();
    }
    boolean code =
        run.size() == 2
            && run.get(0).depth() == 0
            && below.depth() == 0
            && (CODE.matcher(above.text()).matches() || CODE.matcher(below.text()).matches());
    return code ? run : List.of(Collections.min(run, Comparator.comparingInt(Line::depth)));
  }
}
