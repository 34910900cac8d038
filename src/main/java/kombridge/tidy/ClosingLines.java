package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A signature or a disclaimer: whole paragraphs that end both what is new in a mail, and an
 * ancestor by the same author.
 *
 * @param start the first of its lines
 * @param end the line after its last
 */
record ClosingLines(int start, int end, Ancestor ancestor) {
  private static final int LEAST_LINES = 3;
  private static final int MOST_LINES = 60;

  static Optional<ClosingLines> find(List<Line> lines, Heading own, List<Ancestor> ancestors) {
    int end = lines.size();
    while (end > 0 && !lines.get(end - 1).exact() && !isWords(lines.get(end - 1))) {
      end--;
    }
    Optional<ClosingLines> longest = Optional.empty();
    for (Ancestor ancestor : ancestors) {
      if (!own.author().isEmpty() && ancestor.heading.author().equalsIgnoreCase(own.author())) {
        int start = sharedStart(lines, end, ancestor);
        if (start < longest.map(ClosingLines::start).orElse(end)) {
          longest = Optional.of(new ClosingLines(start, end, ancestor));
        }
      }
    }
    return longest;
  }

  /** Where the paragraphs start that the two end with; {@code end} if they are too few lines. */
  private static int sharedStart(List<Line> lines, int end, Ancestor ancestor) {
    int start = end;
    int place = ancestor.letters.length();
    int count = 0;
    int first = 0;
    while (first < end && !isWords(lines.get(first))) {
      first++;
    }
    // The first line stays, so that a mail which is sent again still says something.
    for (int at = end - 1; at > first && count < MOST_LINES; at--) {
      Line line = lines.get(at);
      Letters letters = Letters.of(line.words());
      place -= letters.text().length();
      if (line.exact()
          || line.depth() > 0
          || !ancestor.letters.startsWith(letters.text(), place)
          || !letters.links().stream().allMatch(ancestor.links::contains)) {
        break;
      }
      count += line.isBlank() ? 0 : 1;
      boolean opens = lines.get(at - 1).isBlank() || line.words().equals("--");
      if (opens && count >= LEAST_LINES && ancestor.lineBoundaries.get(place)) {
        start = at;
      }
    }
    return start;
  }

  private static boolean isWords(Line line) {
    return !line.isBlank() && !Notes.isNote(line.text());
  }

  List<Line> leaveOut(List<Line> lines) {
    List<Line> rest = new ArrayList<>(lines.subList(0, start));
    rest.addAll(lines.subList(end, lines.size()));
    return rest;
  }
}
