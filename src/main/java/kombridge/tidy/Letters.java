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
          "(?=[<\\[hm&])(?:<(?:(?:https?|ftp|file|mailto|tel|callto|javascript):[^\\s<>]*+>?|[\\d()+%B."
              + " -]{7,30}>)|\\[(?:cid|image|mailto):[^\\[\\]]{0,200}+]?|https?://|mailto:|&(?:#39|quot|gt|lt|nbsp);)");

  private Letters() {}

  static String of(String words) {
    return of(words, place -> {});
  }

  /** Also notes the places where a word starts or ends. */
  static String of(String words, IntConsumer boundaries) {
    char[] text = withoutAdded(words);
    char[] kept = new char[2 * text.length];
    int count = 0;
    boundaries.accept(0);
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      if ((c >= 'a' && c <= 'z') || (c != ' ' && Character.isLetterOrDigit(c))) {
        kept[count++] = c;
        // Scripts without spaces can be broken after any letter.
        if (c >= 0x2e80 || c >> 7 == 0x0e00 >> 7) {
          boundaries.accept(count);
        }
        continue;
      }
      boundaries.accept(count);
      if (c == '@') {
        // Archives write an address with "at".
        kept[count++] = 'a';
        kept[count++] = 't';
        boundaries.accept(count);
      } else if (c != ' ' && matters(text, i)) {
        kept[count++] = c;
        boundaries.accept(count);
      }
    }
    boundaries.accept(count);
    return new String(kept, 0, count);
  }

  /** The pattern is slow, so it gets only the lines that have a sign of it. */
  private static char[] withoutAdded(String words) {
    char[] text = words.toCharArray();
    boolean bracket = false;
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      bracket |= c == '[';
      if (c == '<'
          || c == '&'
          || (c == ':'
              && (bracket || words.startsWith("//", i + 1) || words.startsWith("mailto", i - 6)))) {
        return ADDED.matcher(words).replaceAll(" ").toCharArray();
      }
    }
    return text;
  }

  private static boolean matters(char[] text, int at) {
    char before = at > 0 ? text[at - 1] : ' ';
    char after = at + 1 < text.length ? text[at + 1] : ' ';
    char c = text[at];
    return switch (c) {
      case '+', '=', '!', '%', '$', '€', '£', '&' -> true;
      case '-' -> before == ' ' && Character.isDigit(after);
      case '.', ',' -> Character.isDigit(before) && Character.isDigit(after);
      case '<' -> before == ' ' && after == ' ' && at > 0 && at + 1 < text.length;
      default -> Character.isSurrogate(c);
    };
  }
}
