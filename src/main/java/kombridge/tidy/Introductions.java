package kombridge.tidy;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Finds the lines that a mail program puts above a quotation: "On Tuesday, Joe wrote:", or a block
 * of headers. They are known by their form, and so in any language.
 */
final class Introductions {
  static final Pattern DATE =
      Pattern.compile(
          "(?<!\\d)(\\d\\d?[:.]\\d\\d(?!\\d)|(19|20)\\d\\d(?!\\d)|\\d\\d?[/.-]\\d\\d?[/.-]\\d\\d)");
  private static final Pattern ADDRESS =
      Pattern.compile("[\\w.+-]{1,64}+(@| at )[\\w-]++\\.[\\w.-]++");
  private static final Pattern VERB =
      Pattern.compile(
          "(?iu).*(\\b(wrote|writes|said|skrev|skriver|schrieb|schreef|écrit|scritto|escribió|escreveu|kirjoitti|napisał\\S*|писал\\S*|пишет)|写道|wrote"
              + " \\(.*\\))\\s?(:|：|\\.{0,3})");
  static final Pattern WORD = Pattern.compile("\\p{L}{2,}+");
  private static final Pattern TIME = Pattern.compile("\\d[:.h]\\d\\d");
  private static final int LONGEST_SENTENCE = 3;

  private final List<Line> lines;
  private final Set<String> names;
  private final HeaderBlocks blocks;

  Introductions(List<Line> lines, List<Ancestor> ancestors) {
    this.lines = lines;
    this.names = new HashSet<>();
    ancestors.forEach(ancestor -> names.addAll(ancestor.names));
    this.blocks = new HeaderBlocks(lines, ancestors, names);
  }

  static boolean hasAddress(String text) {
    return mayHaveAddress(text) && ADDRESS.matcher(text).find();
  }

  /** The pattern is tried from every letter, so it is spared the lines that it cannot match. */
  private static boolean mayHaveAddress(String text) {
    return text.indexOf('@') >= 0 || text.contains(" at ");
  }

  /** The words in an author's name. */
  static List<String> namesIn(String author) {
    return WORD.matcher(ADDRESS.matcher(author).replaceAll(""))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /** The line after the introduction that starts here; the same line if none does. */
  int end(int start) {
    Line first = lines.get(start);
    if (first.isBlank() || first.exact() || first.words().length() > 400) {
      return start;
    }
    int end = blocks.end(start);
    return end > start || HeaderBlocks.isRule(first) ? end : sentenceEnd(start);
  }

  private int sentenceEnd(int start) {
    for (int at = start;
        at < lines.size() && at < start + LONGEST_SENTENCE && !lines.get(at).isBlank();
        at++) {
      if (mayEndSentence(lines.get(at).words())) {
        String text = lines.subList(start, at + 1).stream().map(Line::words).collect(joining(" "));
        // The line above a whole introduction, such as a name, is the author's own.
        boolean wrapped =
            at == start
                || (isFirstHalf(lines.get(start).words()) && !isDated(lines.get(at).words()));
        return wrapped && text.length() < 400 && isSentence(text) ? at + 1 : start;
      }
    }
    return start;
  }

  private static boolean mayEndSentence(String line) {
    return line.endsWith(":")
        || line.endsWith("：")
        || line.endsWith("wrote")
        || line.endsWith("wrote...");
  }

  private boolean isFirstHalf(String line) {
    return isDated(line)
        && !line.matches(".*\\p{L}[.!?]")
        && (TIME.matcher(line).find()
            || WORD.matcher(line).results().anyMatch(word -> names.contains(word.group())));
  }

  private boolean isSentence(String text) {
    String rest = mayHaveAddress(text) ? ADDRESS.matcher(text).replaceAll(" ") : text;
    boolean address = !rest.equals(text);
    List<String> words = WORD.matcher(rest).results().map(MatchResult::group).toList();
    boolean name = words.stream().anyMatch(names::contains);
    long others =
        words.stream()
            .filter(word -> !names.contains(word) && !Character.isUpperCase(word.charAt(0)))
            .count();
    if (others > 7) {
      return false;
    }
    if (DATE.matcher(text).find()) {
      return address
          || VERB.matcher(text).matches()
          || (name && others <= 5 && text.replaceAll("\\D", "").length() >= 6);
    }
    return VERB.matcher(text).matches()
        ? others <= 3 && words.size() <= 7
        : address && name && others <= 2;
  }

  private static boolean isDated(String line) {
    return DATE.matcher(line).find() && line.length() > 30;
  }
}
