package kombridge.tidy;

import static kombridge.tidy.Introductions.DATE;
import static kombridge.tidy.Introductions.WORD;
import static kombridge.tidy.Introductions.hasAddress;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import kombridge.mime.Subjects;

/**
 * Finds the blocks of headers that Outlook and others put above a quotation. A block has three
 * fields or more, a date, and an address or the author or subject of an ancestor.
 */
final class HeaderBlocks {
  /** How surely a line's value comes from the quoted mail; the least sure first. */
  private enum Likeness {
    NONE,
    ADDRESS,
    ANCESTOR
  }

  /**
   * What a line has that a field would have. In a log, most lines look like fields, and each is
   * tried in as many blocks as there are lines in the longest.
   */
  private record Traits(
      boolean field, boolean topic, boolean people, int words, boolean dated, boolean named) {}

  private static final Pattern FIELD =
      Pattern.compile("\\*?\\p{L}[\\p{L} .-]{0,24}\\*?[:：](?!//)(.*)");
  private static final Pattern RULE =
      Pattern.compile("[-_=]{4,}+(\\s?[\\p{L} ']{1,40}[-_=]{3,})?|Begin forwarded message:");
  private static final Pattern BEFORE_TOPIC =
      Pattern.compile("^[*\\s]*+(\\p{L}{1,6}\\s?[:：]\\s*)*");
  private static final Pattern BROKEN_OFF = Pattern.compile(".*[,;<]");
  private static final int LONGEST_BLOCK = 30;
  private static final int LONGEST_LINE = 2000;

  private final List<Line> lines;
  private final List<Ancestor> ancestors;
  private final Set<String> names;
  private final Map<String, Traits> traits = new HashMap<>();

  /** The names are the words in those of the ancestors' authors. */
  HeaderBlocks(List<Line> lines, List<Ancestor> ancestors, Set<String> names) {
    this.lines = lines;
    this.ancestors = ancestors;
    this.names = names;
  }

  static boolean isRule(Line line) {
    return Line.startsWithOneOf(line.words(), "-_=B") && RULE.matcher(line.words()).matches();
  }

  /** The line after the block that starts here, perhaps with a rule; the same line if none does. */
  int end(int start) {
    int first = start;
    if (isRule(lines.get(start))) {
      do {
        first++;
      } while (first < lines.size() && first < start + 4 && lines.get(first).isBlank());
    }
    int end = first < lines.size() ? fieldsEnd(first) : first;
    return end > first && (first > start || !startsLower(first, end)) ? end : start;
  }

  /**
   * Whether the block really starts further down. The author's last lines can look like fields too,
   * as a telephone number and a log do.
   */
  private boolean startsLower(int start, int end) {
    Likeness first = likeness(start);
    IntStream likelier =
        IntStream.range(start + 1, end).filter(at -> likeness(at).compareTo(first) > 0).limit(1);
    IntStream lastParagraph =
        IntStream.iterate(end - 1, at -> at > start, at -> at - 1)
            .filter(at -> lines.get(at - 1).isBlank())
            .limit(1);
    return IntStream.concat(likelier, lastParagraph).anyMatch(at -> fieldsEnd(at) > at);
  }

  private Likeness likeness(int at) {
    Matcher field = FIELD.matcher(lines.get(at).words());
    if (!field.matches()) {
      return Likeness.NONE;
    }
    String value = field.group(1);
    List<String> words = WORD.matcher(value).results().map(MatchResult::group).toList();
    boolean address = hasAddress(value);
    boolean prose =
        !address
            && words.stream()
                .anyMatch(word -> !names.contains(word) && Character.isLowerCase(word.charAt(0)));
    if (isTopic(value) || (!prose && words.stream().anyMatch(names::contains))) {
      return Likeness.ANCESTOR;
    }
    return address ? Likeness.ADDRESS : Likeness.NONE;
  }

  private int fieldsEnd(int start) {
    String first = lines.get(start).words();
    boolean colon = first.indexOf(':') >= 0 || first.indexOf('：') >= 0;
    if (!first.isEmpty() && !(colon && FIELD.matcher(first).matches())) {
      return start;
    }
    int end = start;
    int fields = 0;
    boolean dated = false;
    boolean named = false;
    boolean subject = false;
    boolean spaced = false;
    boolean past = false;
    for (int at = start; at < lines.size() && at < start + LONGEST_BLOCK && at - end < 5; at++) {
      Line line = lines.get(at);
      String words = line.words();
      if (words.isEmpty() && !subject) {
        // Some blocks have an empty line after each field. In others, one is the end.
        past |= !spaced && fields >= 3 && dated && named;
        spaced = true;
        continue;
      }
      if (words.isEmpty() || words.length() >= LONGEST_LINE || isRule(line)) {
        break;
      }
      Traits has = traits.computeIfAbsent(words, this::traitsOf);
      boolean isField = has.field();
      boolean topic = (isField ? !subject : subject && at == end) && has.topic();
      // Below the subject, only a list of addresses that is broken off goes on without a field's
      // name.
      boolean people =
          has.people()
              && (isField || !subject || BROKEN_OFF.matcher(lines.get(at - 1).words()).matches());
      boolean outside = past || (isField && line.depth() == 0 && lines.get(start).depth() > 0);
      if (!topic && (outside || (!people && has.words() > (isField ? 8 : subject ? 0 : 4)))) {
        break;
      }
      fields += isField ? 1 : 0;
      dated |= has.dated();
      named |= topic || people || has.named();
      subject |= topic;
      end = isField || topic || (people && at == end) ? at + 1 : end;
    }
    return fields >= 3 && dated && named ? end : start;
  }

  private Traits traitsOf(String line) {
    Matcher field = FIELD.matcher(line);
    boolean isField = field.matches();
    String value = isField ? field.group(1) : line;
    int words = 0;
    boolean named = false;
    for (Matcher word = WORD.matcher(value); word.find(); words++) {
      named |= names.contains(word.group());
    }
    return new Traits(
        isField,
        isTopic(value),
        value.contains(";") || hasAddress(value),
        words,
        DATE.matcher(value).find(),
        named);
  }

  /** Whether the words are an ancestor's subject, or the part of it that fits on one line. */
  private boolean isTopic(String value) {
    String letters = Letters.of(Subjects.topic(BEFORE_TOPIC.matcher(value).replaceFirst("")));
    return !letters.isEmpty()
        && ancestors.stream()
            .anyMatch(
                ancestor ->
                    ancestor.topic.endsWith(letters)
                        || (letters.length() > 15 && ancestor.topic.contains(letters))
                        || (ancestor.topic.length() > 5 && letters.endsWith(ancestor.topic)));
  }
}
