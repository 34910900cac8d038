package kombridge.tidy;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.mime.Subjects;

/**
 * Finds the lines that a mail program puts above a quotation: "On Tuesday, Joe wrote:", or a block
 * of headers. They are known by their form, and so in any language.
 */
final class Introductions {
  private static final Pattern DATE =
      Pattern.compile(
          "(?<!\\d)(\\d\\d?[:.]\\d\\d(?!\\d)|(19|20)\\d\\d(?!\\d)|\\d\\d?[/.-]\\d\\d?[/.-]\\d\\d)");
  private static final Pattern ADDRESS =
      Pattern.compile("[\\w.+-]{1,64}+(@| at )[\\w-]++\\.[\\w.-]++");
  private static final Pattern VERB =
      Pattern.compile(
          "(?iu).*(\\b(wrote|writes|said|skrev|skriver|schrieb|schreef|écrit|scritto|escribió|escreveu|kirjoitti|napisał\\S*|писал\\S*|пишет)|写道|wrote"
              + " \\(.*\\))\\s?(:|：|\\.{0,3})");
  private static final Pattern FIELD =
      Pattern.compile("\\*?\\p{L}[\\p{L} .-]{0,24}\\*?[:：](?!//)(.*)");
  private static final Pattern RULE =
      Pattern.compile("[-_=]{4,}+(\\s?[\\p{L} ']{1,40}[-_=]{3,})?|Begin forwarded message:");
  private static final Pattern WORD = Pattern.compile("\\p{L}{2,}+");
  private static final int LONGEST_SENTENCE = 3;
  private static final int LONGEST_BLOCK = 30;

  private final List<Line> lines;
  private final List<Ancestor> ancestors;
  private final Set<String> names;

  Introductions(List<Line> lines, List<Ancestor> ancestors) {
    this.lines = lines;
    this.ancestors = ancestors;
    this.names =
        ancestors.stream()
            .flatMap(
                ancestor -> WORD.matcher(ADDRESS.matcher(ancestor.author).replaceAll("")).results())
            .map(MatchResult::group)
            .collect(toSet());
  }

  /** The line after the introduction that starts here; the same line if none does. */
  int end(int start) {
    Line first = lines.get(start);
    if (first.isBlank() || first.exact() || first.words().length() > 400) {
      return start;
    }
    if (RULE.matcher(first.words()).matches()) {
      int next = start + 1;
      while (next < lines.size() && next < start + 4 && lines.get(next).isBlank()) {
        next++;
      }
      int end = next < lines.size() ? blockEnd(next) : next;
      return end > next ? end : start;
    }
    int end = blockEnd(start);
    return end > start ? end : sentenceEnd(start);
  }

  private int sentenceEnd(int start) {
    String text = "";
    for (int at = start;
        at < lines.size() && at < start + LONGEST_SENTENCE && !lines.get(at).isBlank();
        at++) {
      text = (text + " " + lines.get(at).words()).strip();
      if (text.length() < 400
          && (text.endsWith(":")
              || text.endsWith("：")
              || text.endsWith("wrote")
              || text.endsWith("wrote..."))) {
        // The line above a whole introduction, such as a name, is the author's own.
        boolean wrapped =
            at == start
                || (DATE.matcher(lines.get(start).words()).find()
                    && lines.get(start).words().length() > 30
                    && !lines.get(start).words().matches(".*\\p{L}[.!?]")
                    && !isDated(lines.get(at).words()));
        return wrapped && isSentence(text) ? at + 1 : start;
      }
    }
    return start;
  }

  private boolean isSentence(String text) {
    String rest = ADDRESS.matcher(text).replaceAll(" ");
    List<String> words = WORD.matcher(rest).results().map(MatchResult::group).toList();
    boolean address = !rest.equals(text);
    boolean name = words.stream().anyMatch(names::contains);
    long others =
        words.stream()
            .filter(word -> !names.contains(word) && !Character.isUpperCase(word.charAt(0)))
            .count();
    boolean verb = VERB.matcher(text).matches();
    if (DATE.matcher(text).find()) {
      return (verb || address)
          ? others <= 7
          : name && others <= 5 && text.replaceAll("\\D", "").length() >= 6;
    }
    return verb ? others <= 3 && words.size() <= 7 : address && name && others <= 2;
  }

  private static boolean isDated(String line) {
    return DATE.matcher(line).find() && line.length() > 30;
  }

  private int blockEnd(int start) {
    String first = lines.get(start).words();
    if (!first.isEmpty() && first.indexOf(':') < 0 && first.indexOf('：') < 0) {
      return start;
    }
    int end = start;
    int fields = 0;
    boolean dated = false;
    boolean named = false;
    boolean subject = false;
    for (int at = start; at < lines.size() && at < start + LONGEST_BLOCK && at - end < 5; at++) {
      String words = lines.get(at).words();
      if (words.isEmpty() && !subject) {
        continue;
      }
      Matcher field = FIELD.matcher(words);
      boolean isField = words.length() < 2000 && field.matches();
      if ((at == start && !isField) || words.isEmpty() || words.length() >= 2000) {
        break;
      }
      String value = isField ? field.group(1) : words;
      boolean topic = isTopic(value, isField ? !subject : subject && at == end);
      // Below the subject, only a list of addresses that is broken off goes on without a field's
      // name.
      boolean people =
          (ADDRESS.matcher(value).find() || value.contains(";"))
              && (isField || !subject || lines.get(at - 1).words().matches(".*[,;<]"));
      if (!topic
          && !people
          && WORD.matcher(value).results().count() > (isField ? 8 : subject ? 0 : 4)) {
        break;
      }
      fields += isField ? 1 : 0;
      dated |= DATE.matcher(value).find();
      named |=
          topic
              || people
              || WORD.matcher(value).results().anyMatch(word -> names.contains(word.group()));
      subject |= topic;
      end = isField || topic || (people && at == end) ? at + 1 : end;
    }
    return fields >= 3 && dated && named ? end : start;
  }

  /** Whether the words are an ancestor's subject, or the part of it that fits on one line. */
  private boolean isTopic(String value, boolean mayBe) {
    String letters =
        Letters.of(
            Subjects.topic(
                value
                    .replaceFirst("^[*\\s]+", "")
                    .replaceFirst("^(\\p{L}{1,6}\\s?[:：]\\s*)+", "")));
    return mayBe
        && !letters.isEmpty()
        && ancestors.stream()
            .anyMatch(
                ancestor ->
                    ancestor.topic.endsWith(letters)
                        || (letters.length() > 15 && ancestor.topic.contains(letters))
                        || (ancestor.topic.length() > 5 && letters.endsWith(ancestor.topic)));
  }
}
