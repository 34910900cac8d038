package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One line of a body.
 *
 * @param depth how many quote marks it starts with
 * @param words what follows those marks, trimmed
 * @param exact whether it is part of the author's own patch, which nothing may change
 */
record Line(String text, int depth, String words, boolean exact) {
  private static final Pattern MARKS = Pattern.compile("(?:[ \t\u00a0]{0,4}>)*+");
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d+(,\\d+)? \\+\\d|\\*{15}$|GIT binary patch");
  private static final Pattern DIFF = Pattern.compile("diff -|[iI]ndex:? |--- \\S|\\+\\+\\+ \\S");

  static Line of(String text) {
    Matcher marks = MARKS.matcher(text);
    int end = marks.lookingAt() ? marks.end() : 0;
    int depth = 0;
    for (int i = 0; i < end; i++) {
      depth += text.charAt(i) == '>' ? 1 : 0;
    }
    return new Line(text, depth, text.substring(end).replace('\u00a0', ' ').strip(), false);
  }

  /** The lines of a body, with those of its patches marked. */
  static List<Line> split(String body) {
    List<Line> lines = new ArrayList<>();
    boolean inPatch = false;
    boolean binary = false;
    for (String text : body.lines().toList()) {
      boolean opens = text.startsWith("diff -") || HUNK.matcher(text).lookingAt();
      binary = text.startsWith("GIT binary") || (binary && !opens);
      inPatch =
          (opens
                  || (inPatch
                      && (binary
                          || text.isEmpty()
                          || " +-\\!\t".indexOf(text.charAt(0)) >= 0
                          || DIFF.matcher(text).lookingAt())))
              && !text.equals("-- ");
      lines.add(inPatch ? new Line(text, 0, text.strip(), true) : of(text));
    }
    return lines;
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
