package kombridge.mime;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The uuencoded files in a text, and the text without them. A file that is broken stays text. */
record Uuencoded(String rest, List<Part.File> files) {
  private static final Pattern BEGIN = Pattern.compile("begin [0-7]{3,4} (.+)");
  private static final Pattern DATA = Pattern.compile("[ -`]{0,90}");
  private static final int MAX_FILES = 100;

  static Uuencoded extract(String text) {
    if (!text.startsWith("begin ") && !text.contains("\nbegin ")) {
      return new Uuencoded(text, List.of());
    }
    StringBuilder rest = new StringBuilder();
    List<Part.File> files = new ArrayList<>();
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    String name = "";
    int begun = -1;
    for (String line : new TextLines(text)) {
      Matcher begin = BEGIN.matcher(line);
      if (begun >= 0 && line.strip().equals("end") && data.size() > 0) {
        files.add(Part.File.named(Entity.baseName(name), data.toByteArray()));
        rest.setLength(begun);
        begun = -1;
        continue;
      }
      if (begin.matches() && files.size() < MAX_FILES) {
        begun = rest.length();
        name = begin.group(1);
        data.reset();
      } else if (begun >= 0 && DATA.matcher(line).matches()) {
        decode(line, data);
      } else {
        begun = -1;
      }
      rest.append(line).append('\n');
    }
    return new Uuencoded(rest.toString(), files);
  }

  private static void decode(String line, ByteArrayOutputStream data) {
    for (int i = 0; i < sixBits(line, 0); i++) {
      int at = 1 + i / 3 * 4 + i % 3;
      int shift = 2 + 2 * (i % 3);
      data.write((sixBits(line, at) << shift) | (sixBits(line, at + 1) >> (6 - shift)));
    }
  }

  /** Spaces at the end of a line get lost on the way, and stand for zero. */
  private static int sixBits(String line, int index) {
    return index < line.length() ? (line.charAt(index) - ' ') & 63 : 0;
  }
}
