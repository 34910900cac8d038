package kombridge.mime;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jsoup.nodes.Element;

/** Tells a table of data from one that only lays out a page, and writes the former a row a line. */
final class HtmlTables {
  private static final int LONGEST_CELL = 500;
  private static final int WIDEST_SPAN = 50;

  /** Spans make cells that the source lacks. At this price, a mail's stay below half a million. */
  private static final int STEPS_FOR_A_SPANNED_CELL = 1000;

  private HtmlTables() {}

  /**
   * The rows, with a bar between cells; empty for a table that is layout.
   *
   * @param renderer gives the text of a cell
   */
  static List<String> rows(
      Element table, Predicate<Element> hidden, Function<Element, String> renderer, Budget budget) {
    if (table.stream()
        .skip(1)
        .anyMatch(
            inner -> inner.nameIs("table") || inner.nameIs("pre") || inner.nameIs("blockquote"))) {
      return List.of();
    }
    List<List<Element>> rows =
        table.getElementsByTag("tr").stream()
            .filter(row -> !hidden.test(row) && !hidden.test(requireNonNull(row.parent())))
            .map(
                row ->
                    row.children().stream()
                        .filter(
                            cell -> (cell.nameIs("td") || cell.nameIs("th")) && !hidden.test(cell))
                        .toList())
            .toList();
    if (rows.stream().noneMatch(row -> row.stream().filter(Element::hasText).count() > 1)
        || rows.stream()
            .flatMap(List::stream)
            .anyMatch(cell -> cell.text().length() > LONGEST_CELL)) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    table
        .getElementsByTag("caption")
        .forEach(caption -> lines.add(oneLine(renderer.apply(caption))));
    // For each column, the first row that no cell from above reaches into.
    Map<Integer, Integer> freeFrom = new HashMap<>();
    for (int at = 0; at < rows.size(); at++) {
      List<String> cells = new ArrayList<>();
      for (Element cell : rows.get(at)) {
        while (freeFrom.getOrDefault(cells.size(), 0) > at) {
          budget.work(STEPS_FOR_A_SPANNED_CELL);
          cells.add("");
        }
        int columns = span(cell, "colspan");
        int below = at + span(cell, "rowspan");
        budget.work((long) STEPS_FOR_A_SPANNED_CELL * columns);
        for (int column = 0; column < columns; column++) {
          freeFrom.put(cells.size(), below);
          cells.add(column == 0 ? oneLine(renderer.apply(cell)) : "");
        }
      }
      lines.add(line(cells, rows.size() > 1));
    }
    return lines.stream().filter(line -> !line.isEmpty()).toList();
  }

  /** An empty cell matters only before a full one, and only where other rows give it a heading. */
  private static String line(List<String> cells, boolean hasColumns) {
    int end = cells.size();
    while (end > 0 && cells.get(end - 1).isEmpty()) {
      end--;
    }
    return cells.subList(0, end).stream()
        .filter(cell -> hasColumns || !cell.isEmpty())
        .collect(joining(" | "))
        .strip();
  }

  private static String oneLine(String text) {
    return text.lines().map(String::strip).filter(line -> !line.isEmpty()).collect(joining(" / "));
  }

  private static int span(Element cell, String attribute) {
    return cell.attr(attribute).matches("[1-9]\\d{0,3}")
        ? Math.min(Integer.parseInt(cell.attr(attribute)), WIDEST_SPAN)
        : 1;
  }
}
