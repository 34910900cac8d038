package kombridge.mirror;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import kombridge.wording.Table;

/** The words of one kind in {@code words.properties}, in all its languages. */
enum KeyWords {
  JOIN,
  LEAVE,
  DISABLED,
  MEMBERSHIP,
  WELCOME,
  GOODBYE,
  REFUSED,
  HELD,
  RECEIPT,
  REFUSED_BODY,
  HELD_BODY,
  WELCOME_BODY,
  GOODBYE_BODY,
  SECRET;

  private static final class Cells {
    static final Map<String, String> ALL = Table.read(KeyWords.class, "words");
  }

  private final Pattern pattern;

  KeyWords() {
    String kind = "." + name().toLowerCase(Locale.ROOT).replace('_', '-');
    // A password is also found inside a compound, and some scripts put no space between words.
    String start = name().equals("SECRET") ? "" : "(?<![\\p{IsLatin}\\p{IsCyrillic}])";
    pattern =
        Pattern.compile(
            Cells.ALL.entrySet().stream()
                .filter(cell -> cell.getKey().endsWith(kind))
                .map(Map.Entry::getValue)
                .collect(joining("|", start + "(?:", ")")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS);
  }

  boolean in(String text) {
    return pattern.matcher(text.replaceAll("\\s+", " ")).find();
  }
}
