package kombridge.tidy;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Pipermail's notes, of up to seven lines, on each part that it has taken out of a mail. */
final class ScrubNotes {
  private static final Pattern NOTE =
      Pattern.compile(
          """
          (?m)^(?<margin>[> ]*+)-{14} next part -{14}\\n\
          \\k<margin>(?<what>An? [^\\n]{0,60} was scrubbed)\\.\\.\\.\\n\
          (?:\\k<margin>Name: (?<name>.*+)\\n)?\
          (?:\\k<margin>Type: (?<type>.*+)\\n)?\
          (?:\\k<margin>From: .*+\\n\\k<margin>Subject: (?<subject>.*+)\\n)?\
          (?:\\k<margin>(?:Date|Size|Desc): .*+\\n){0,3}\
          \\k<margin>U(?:RL|rl) ?: ?(?<link>.*+)$\
          """);

  private ScrubNotes() {}

  /** With a line for each file, and none for the HTML rendering of a body that is there. */
  static String shorten(String body) {
    int first = body.indexOf(" next part -");
    if (first < 0) {
      return body;
    }
    StringBuilder rest = new StringBuilder();
    Matcher note = NOTE.matcher(body).region(body.lastIndexOf('\n', first) + 1, body.length());
    while (note.find()) {
      boolean rendering =
          note.group("what").contains("HTML") && !body.substring(0, note.start()).isBlank();
      String name =
          Objects.toString(note.group("name"), Objects.toString(note.group("subject"), ""))
              .replace("not available", "");
      String link =
          Objects.toString(note.group("type"), "").endsWith("-signature")
              ? ""
              : " " + note.group("link");
      note.appendReplacement(
          rest,
          rendering
              ? ""
              : Matcher.quoteReplacement(
                  note.group("margin")
                      + "["
                      + note.group("what")
                      + ": "
                      + (name + link).strip()
                      + "]"));
    }
    return note.appendTail(rest).toString();
  }

  static boolean isOne(Line line) {
    return line.words().startsWith("[A") && line.words().contains(" was scrubbed: ");
  }
}
