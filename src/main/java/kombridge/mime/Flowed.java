package kombridge.mime;

import java.util.Iterator;

/** RFC 3676: joins the lines that a mailer broke, so that a client can break them to its width. */
final class Flowed {
  private Flowed() {}

  static String join(String text, boolean deleteSpace) {
    StringBuilder joined = new StringBuilder(text.length());
    int openDepth = -1;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      int depth = 0;
      while (line.startsWith(">", depth)) {
        depth++;
      }
      String content = line.substring(line.startsWith(" ", depth) ? depth + 1 : depth);
      boolean signature = content.equals("-- ");
      // Mailers also leave a space before an empty line that ends a paragraph.
      if (depth != openDepth || signature || content.isEmpty()) {
        joined
            .append(openDepth < 0 ? "" : "\n")
            .append(">".repeat(depth))
            .append(depth > 0 && !content.isEmpty() ? " " : "");
      }
      boolean soft = content.endsWith(" ") && !signature;
      joined
          .append(content, 0, content.length() - (soft && deleteSpace ? 1 : 0))
          .append(soft ? "" : "\n");
      openDepth = soft ? depth : -1;
    }
    return joined.toString();
  }
}
