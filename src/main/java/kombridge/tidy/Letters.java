package kombridge.tidy;

import java.util.function.IntConsumer;
import java.util.regex.Pattern;

/**
 * A line as it compares with its quotations: its letters, its digits, and the few signs that change
 * a meaning. Mail programs alter all else when they quote: spaces, bullets, stars for bold, and the
 * links that they add in angle brackets.
 */
final class Letters {
  static final Pattern ADDED_LINK = Pattern.compile("<(?:https?|ftp|file)://([^\\s<>]*+)>?");

  private static final Pattern ADDED =
      Pattern.compile(
          "<(?:(?:https?|ftp|file|mailto|tel|callto|javascript):[^\\s<>]*+>?|[\\d()+%B."
              + " -]{7,30}>)|\\[(?:cid|image|mailto):[^\\[\\]]{0,200}+]?|https?://|mailto:|&(?:#39|quot|gt|lt|nbsp);");

  private Letters() {}

  static String of(String words) {
    StringBuilder letters = new StringBuilder(words.length());
    append(words, letters, place -> {});
    return letters.toString();
  }

  /** Also notes the places where a word starts or ends. */
  static void append(String words, StringBuilder letters, IntConsumer boundaries) {
    String text =
        words.indexOf(':') < 0 && words.indexOf('<') < 0 && words.indexOf('&') < 0
            ? words
            : ADDED.matcher(words).replaceAll(" ");
    boundaries.accept(letters.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isLetterOrDigit(c)) {
        letters.append(c);
        // Scripts without spaces can be broken after any letter.
        if (c >= 0x2e80 || c >> 7 == 0x0e00 >> 7) {
          boundaries.accept(letters.length());
        }
      } else {
        boundaries.accept(letters.length());
        // Archives write an address with "at".
        if (c == '@' || (c != ' ' && matters(text, i))) {
          boundaries.accept(letters.append(c == '@' ? "at" : String.valueOf(c)).length());
        }
      }
    }
    boundaries.accept(letters.length());
  }

  private static boolean matters(String text, int at) {
    char before = at > 0 ? text.charAt(at - 1) : ' ';
    char after = at + 1 < text.length() ? text.charAt(at + 1) : ' ';
    char c = text.charAt(at);
    return switch (c) {
      case '+', '=', '!', '%', '$', '€', '£', '&' -> true;
      case '-' -> before == ' ' && Character.isDigit(after);
      case '.', ',' -> Character.isDigit(before) && Character.isDigit(after);
      case '<' -> before == ' ' && after == ' ' && at > 0 && at + 1 < text.length();
      default -> Character.isSurrogate(c);
    };
  }
}
