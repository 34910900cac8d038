package kombridge.tidy;

import java.util.List;
import java.util.regex.Pattern;
import kombridge.kom.TextNo;
import kombridge.mime.Plain;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** The lines that stand where something has been left out. */
record Notes(Wording wording) {
  /**
   * An earlier text may be from a time when the site had another language. The search for all
   * languages would slow every pipe that runs alone, so it waits for a line in brackets.
   */
  private static final class AnyLanguage {
    static final String QUOTE = Wording.regex(Sentence.QUOTE_OF, "\\d+") + "(\\. .*)?";
    static final Pattern NOTE =
        Pattern.compile("\\[(" + QUOTE + "|" + Wording.regex(Sentence.LEFT_OUT, ".*") + ")]");
  }

  static boolean isNote(String line) {
    return line.startsWith("[")
        && (AnyLanguage.NOTE.matcher(line).matches() || ScrubNotes.isShortened(line));
  }

  String quote(TextNo text) {
    return "[" + wording.say(Sentence.QUOTE_OF, text) + "]";
  }

  String repetition(TextNo text) {
    return withLeftOut("", List.of(wording.say(Sentence.REPEATED_LINES, text)));
  }

  /** The body with these things named at its end, in the note that ends it if one does. */
  String withLeftOut(String body, List<String> things) {
    String words = wording.say(Sentence.LEFT_OUT, Plain.shorten(String.join("; ", things), 400));
    if (isNote(body.substring(body.lastIndexOf('\n') + 1))) {
      return body.substring(0, body.length() - 1) + ". " + words + "]";
    }
    return (body.isEmpty() || body.endsWith("\n") ? body : body + "\n") + "[" + words + "]";
  }
}
