package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.mime.Budget;

/**
 * A line that a program may have written, taken apart so that each word can be accounted for.
 *
 * @param all its words, in lower case
 * @param plain whether its signs are only punctuation, in the places where programs put it
 */
record Words(List<Word> all, boolean plain) {
  /** In the order of the groups in {@link #WORD}. */
  enum Kind {
    LINK,
    ADDRESS,
    CLOCK,
    /** An offset from UTC. */
    ZONE,
    NUMBER,
    WORD
  }

  /** An address has its at sign, also where an archive has written a word for that. */
  record Word(Kind kind, String text) {}

  private static final int LONGEST = 4000;
  private static final int STEPS_FOR_A_CHARACTER = 100;

  /** Archives write a question mark for a letter that their charset lacks. */
  private static final Pattern WORD =
      Pattern.compile(
          "((?:https?|ftp)://[!-;=?-~]*[\\w/=])"
              + "|(?:mailto:)?(\\w[\\w.+=%-]{0,99}+(?:@| (?:at|a|e[nm]|na|op|w) )"
              + "(?:[\\w-]++\\.){1,9}[a-z]{2,}+(?![\\w@-]))"
              + "|(?<!\\.)(\\d\\d?[:h]\\d\\d(?::\\d\\d)?(?!\\d)|\\d\\d?\\.\\d\\d(?![\\d.]))"
              + "|((?<!\\d)[+-]\\d\\d?:?[034][05](?!\\d)|(?<=gmt|utc)[+-]\\d\\d?)"
              + "|(\\d++)"
              + "|([\\p{L}\\p{M}?&&[^\\u2e80-\\u9fff]]++|[\\u3040-\\u9fff])");

  private static final Pattern SPELLED_AT = Pattern.compile(" \\w+ ");

  /**
   * A line in which "w" stands for each word and "a" for each address or link. Brackets and quotes
   * touch what they enclose, and a comma or the like follows a word. A wrapped line may break
   * inside angle brackets, and a dash may lead up to an address.
   */
  private static final Pattern PUNCTUATED =
      Pattern.compile(
          "(?:(?:--? ++(?=a)|< ++(?=a))?[<(\\[\"'“„«*]{0,3}+"
              + "[wa](?:[-/.:,'’_<(\\[)>，（）]{0,2}+[wa])*+"
              + "(?:(?<=a) ++(?=>))?[>)\\]\"'”“»*.]{0,4}+[,;:]?\\*?(?: ++|$))*+");

  /** Takes the line apart and pays for that, since a caller may ask for one line many times. */
  static Words of(String line, Budget budget) {
    budget.work(STEPS_FOR_A_CHARACTER * (Math.min(line.length(), LONGEST) + 10L));
    return of(line);
  }

  static Words of(String line) {
    String text = line.substring(0, Math.min(line.length(), LONGEST)).toLowerCase(Locale.ROOT);
    List<Word> all = new ArrayList<>();
    StringBuilder outline = new StringBuilder();
    Matcher word = WORD.matcher(text);
    int end = 0;
    for (; word.find(); end = word.end()) {
      int group = 1;
      while (word.start(group) < 0) {
        group++;
      }
      Kind kind = Kind.values()[group - 1];
      String found = word.group(group);
      all.add(
          new Word(kind, kind == Kind.ADDRESS ? SPELLED_AT.matcher(found).replaceAll("@") : found));
      outline.append(text, end, word.start()).append(group <= 2 ? 'a' : 'w');
    }
    String signs = outline.append(text, end, text.length()).toString().replace('\t', ' ');
    return new Words(all, line.length() <= LONGEST && isPunctuated(signs));
  }

  private static boolean isPunctuated(String outline) {
    String apostrophes = outline.replace("w'w", "ww");
    return PUNCTUATED.matcher(outline).matches()
        && !outline.contains("..")
        && !outline.contains("**")
        && count(outline, '(') == count(outline, ')')
        && count(outline, '[') == count(outline, ']')
        && count(outline, '<') == count(outline, '>')
        && count(outline, '*') % 2 == 0
        && count(outline, '"') % 2 == 0
        && count(apostrophes, '\'') % 2 == 0;
  }

  private static int count(String text, char sign) {
    int count = 0;
    for (int at = text.indexOf(sign); at >= 0; at = text.indexOf(sign, at + 1)) {
      count++;
    }
    return count;
  }

  /** Whether the character is of a script that has no spaces between its words. */
  static boolean isUnspaced(char c) {
    return c >= 0x2e80 && c <= 0x9fff;
  }

  /** The word as an archive in ASCII spells it, if enough of it is left to know it by. */
  static String inAscii(String word) {
    char[] spelt = word.toCharArray();
    int left = 0;
    for (int i = 0; i < spelt.length; i++) {
      left += spelt[i] < 128 ? 1 : 0;
      spelt[i] = spelt[i] < 128 ? spelt[i] : '?';
    }
    return left < 2 || left == spelt.length ? word : new String(spelt);
  }

  boolean has(Kind kind) {
    return all.stream().anyMatch(word -> word.kind() == kind);
  }

  boolean has(Vocabulary role) {
    return all.stream().anyMatch(word -> role.has(word.text()));
  }

  /** Whether it has a time of day or a year. */
  boolean isDated() {
    return has(Kind.CLOCK)
        || all.stream().anyMatch(word -> word.kind() == Kind.NUMBER && word.text().length() == 4);
  }
}
