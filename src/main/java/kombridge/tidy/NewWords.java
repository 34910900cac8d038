package kombridge.tidy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a mail's author has written this time, as far as can be told without its ancestors. It
 * serves guesses that can be undone, and never decides what a text shows.
 *
 * @param lines those that are not empty, without quotations, their introductions and a signature
 * @param history whether the mail also quotes an earlier one
 */
public record NewWords(List<String> lines, boolean history) {
  private static final int MOST_LINES = 2000;
  private static final int LONGEST_SIGNATURE = 10;
  private static final Pattern FIELD = Pattern.compile("\\*?([\\p{L} -]{1,25}?) ?[:：].*");
  private static final Pattern RULE = Pattern.compile("[-_]{5,}|-{3,20}[^-]{0,40}-{3,20}");
  private static final Pattern PHONE =
      Pattern.compile(
          "(?:(?:Sent|Skickat) (?:from|från)|(?:Get|Skaffa|Hämta) Outlook)(?:"
              + " [\\p{L}\\d]+){1,4}\\.?(?: ?<\\S+>)?");

  public static NewWords of(String body) {
    List<Line> all =
        body.lines().map(Line::of).filter(line -> !line.isBlank()).limit(MOST_LINES).toList();
    List<String> own = new ArrayList<>();
    boolean history = false;
    for (int at = 0; at < all.size(); at++) {
      boolean block = startsHeaderBlock(all, at);
      if (block || all.get(at).depth() > 0) {
        history = true;
        if (at > 0 && all.get(at - 1).depth() == 0) {
          dropIntroduction(own);
        }
      } else {
        own.add(all.get(at).words());
      }
      // Outlook puts no marks on the lines of its history.
      if (block) {
        break;
      }
    }
    int dashes = own.lastIndexOf("--");
    if (dashes >= 0 && own.size() - dashes - 1 <= LONGEST_SIGNATURE) {
      own.subList(dashes, own.size()).clear();
    }
    dropLast(own, PHONE.asMatchPredicate());
    return new NewWords(List.copyOf(own), history);
  }

  /** Whether From stands here, with two more of a mail's fields in the next few lines. */
  private static boolean startsHeaderBlock(List<Line> lines, int at) {
    return field(lines.get(at)).equals(Optional.of(Vocabulary.FROM))
        && lines.stream().skip(at).limit(8).flatMap(line -> field(line).stream()).distinct().count()
            >= 3;
  }

  private static Optional<Vocabulary> field(Line line) {
    Matcher name = FIELD.matcher(line.words());
    return line.depth() == 0 && name.matches() ? Vocabulary.field(name.group(1)) : Optional.empty();
  }

  /**
   * An introduction ends in a colon, and has a date or a verb. It may be wrapped into two lines.
   */
  private static void dropIntroduction(List<String> own) {
    Predicate<String> dated = line -> line.length() < 400 && Words.of(line).isDated();
    String last = own.isEmpty() ? "" : own.get(own.size() - 1);
    if (last.endsWith(":")
        && last.length() < 400
        && (dated.test(last) || Words.of(last).has(Vocabulary.WROTE))) {
      own.remove(own.size() - 1);
      dropLast(own, dated.and(line -> !dated.test(last)));
    } else {
      dropLast(own, RULE.asMatchPredicate());
    }
  }

  private static void dropLast(List<String> own, Predicate<String> test) {
    if (!own.isEmpty() && test.test(own.get(own.size() - 1))) {
      own.remove(own.size() - 1);
    }
  }
}
