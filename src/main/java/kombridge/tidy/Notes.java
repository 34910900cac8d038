package kombridge.tidy;

import java.util.List;
import java.util.regex.Pattern;
import kombridge.kom.TextNo;
import kombridge.mime.Plain;
import kombridge.wording.Wording;

/** The lines that stand where something has been left out. */
record Notes(Wording wording) {
  private static final Pattern NOTE =
      Pattern.compile("\\[((Quote of|Citat ur) text \\d+(\\. .*)?|(Left out|Utelämnat):" + " .*)]");

  static boolean isNote(String line) {
    return line.startsWith("[") && (NOTE.matcher(line).matches() || ScrubNotes.isShortened(line));
  }

  String quote(TextNo text) {
    return pick("[Quote of text ", "[Citat ur text ") + text + "]";
  }

  /** The body with these things named at its end, in the note that ends it if one does. */
  String withLeftOut(String body, List<String> things) {
    String words =
        pick("Left out: ", "Utelämnat: ") + Plain.shorten(String.join("; ", things), 400) + "]";
    if (isNote(body.substring(body.lastIndexOf('\n') + 1))) {
      return body.substring(0, body.length() - 1) + ". " + words;
    }
    return (body.isEmpty() || body.endsWith("\n") ? body : body + "\n") + "[" + words;
  }

  String repetition(TextNo text) {
    return pick(
            "[Left out: the lines that are as in text ", "[Utelämnat: de rader som är som i text ")
        + text
        + "]";
  }

  String closingLines(TextNo text) {
    return pick("the closing lines of text ", "slutraderna i text ") + text;
  }

  String signature() {
    return pick("a digital signature", "en digital signatur");
  }

  String footer(String list) {
    return pick("the footer of ", "brevfoten från ") + list;
  }

  String empty(String name) {
    return name + pick(", which is empty", ", som är tom");
  }

  String repeated(String name, TextNo text) {
    return (name.isEmpty() ? pick("a file", "en fil") : name)
        + pick(", which is text ", ", som är text ")
        + text;
  }

  private String pick(String english, String swedish) {
    return wording.code().equals("sv") ? swedish : english;
  }
}
