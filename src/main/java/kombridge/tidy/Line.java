package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One line of a body.
 *
 * @param depth how many quote marks it starts with
 * @param words what follows those marks, trimmed
 * @param exact whether it is part of the author's own patch, which nothing may change
 */
record Line(String text, int depth, String words, boolean exact) {
  private static final int MOST_SPACES_BEFORE_A_MARK = 4;
  private static final Pattern OPENING =
      Pattern.compile("diff -|@@ -\\d+(,\\d+)? \\+\\d|\\*{15}$|GIT binary patch");
  private static final Pattern DIFF = Pattern.compile("diff -|[iI]ndex:? |--- \\S|\\+\\+\\+ \\S");

  static Line of(String text) {
    int end = 0;
    int depth = 0;
    for (int i = 0; i < text.length() && i <= end + MOST_SPACES_BEFORE_A_MARK; i++) {
      char c = text.charAt(i);
      if (c == '>') {
        depth++;
        end = i + 1;
      } else if (c != ' ' && c != '\t' && c != '\u00a0') {
        break;
      }
    }
    return new Line(text, depth, text.substring(end).replace('\u00a0', ' ').strip(), false);
  }

  /** The lines of a body, with those of its patches marked. */
  static List<Line> split(String body) {
    List<Line> lines = new ArrayList<>();
    boolean inPatch = false;
    boolean binary = false;
    for (String text : body.lines().toList()) {
      boolean opens = startsWithOneOf(text, "d@*G") && OPENING.matcher(text).lookingAt();
      binary = text.startsWith("GIT binary") || (binary && !opens);
      inPatch =
          (opens
                  || (inPatch
                      && (binary
                          || text.isEmpty()
                          || startsWithOneOf(text, " +-\\!\t")
                          || DIFF.matcher(text).lookingAt())))
              && !text.equals("-- ");
      lines.add(inPatch ? new Line(text, 0, text.strip(), true) : of(text));
    }
    return lines;
  }

  /** A look at the first character spares most lines a pattern. */
  static boolean startsWithOneOf(String text, String characters) {
    return !text.isEmpty() && characters.indexOf(text.charAt(0)) >= 0;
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
