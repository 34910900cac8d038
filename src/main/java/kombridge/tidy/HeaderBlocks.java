package kombridge.tidy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the blocks of headers that Outlook and others put above a quotation. */
final class HeaderBlocks {
  /**
   * A field, with the lines that it is wrapped into.
   *
   * @param kind empty if its name is not in the vocabulary
   */
  private record Field(int start, int end, Optional<Vocabulary> kind, String value) {}

  private static final Pattern FIELD =
      Pattern.compile("(\\*?)(\\p{L}[\\p{L}? -]{0,24}?) ?[:：](?!//) ?\\1(.*)");
  private static final Pattern RULE = Pattern.compile("_{5,}|-{3,20} ?([^-]{5,40}?) ?-{3,20}");

  /** No program starts its block with these, but a person may end their own lines with them. */
  private static final Set<Vocabulary> RECIPIENTS = Set.of(Vocabulary.TO, Vocabulary.CC);

  private static final int MOST_FIELDS = 12;
  private static final int MOST_LINES_OF_A_FIELD = 12;
  private static final int MOST_EMPTY_LINES = 3;

  private final List<Line> lines;
  private final KnownWords known;
  private final BitSet shaped;
  private final BitSet accounted;

  /** The line after the latest run of fields, so that a log is gone through once. */
  private int passed;

  /** Notes what it finds in the two sets, which {@link Introductions} describes. */
  HeaderBlocks(List<Line> lines, KnownWords known, BitSet shaped, BitSet accounted) {
    this.lines = lines;
    this.known = known;
    this.shaped = shaped;
    this.accounted = accounted;
  }

  /** Marks the block among the fields that start at this line, if they hold one. */
  void markAround(int start) {
    List<Field> fields = new ArrayList<>();
    Optional<Field> next = start < passed ? Optional.empty() : field(start);
    while (next.isPresent() && fields.size() < MOST_FIELDS) {
      fields.add(next.get());
      passed = next.get().end();
      next = field(skipEmpty(passed, 1));
    }
    if (fields.size() < 2) {
      return;
    }
    List<Field> own =
        fields.stream()
            .filter(field -> isAccounted(field, fields))
            .dropWhile(field -> RECIPIENTS.contains(field.kind().orElseThrow()))
            .toList();
    boolean block =
        own.size() >= 2
            && own.stream().anyMatch(field -> field.kind().orElseThrow() == Vocabulary.FROM);
    if (block) {
      own.forEach(field -> accounted.set(field.start(), field.end()));
      markRule(skipEmpty(own.get(0).start() - 1, -1));
    }
    if (block || looksLikeOne(fields)) {
      shaped.set(start, passed);
    }
  }

  /** In a language that the vocabulary lacks, the block stays, and what is below it can fold. */
  private boolean looksLikeOne(List<Field> fields) {
    List<Words> values = fields.stream().map(field -> known.wordsOf(field.value())).toList();
    return fields.size() >= 3
        && values.stream().anyMatch(known::namesAnAuthor)
        && values.stream().anyMatch(words -> words.has(Words.Kind.CLOCK));
  }

  /** Of two fields of one kind, either may be the author's, so both stay. */
  private boolean isAccounted(Field field, List<Field> all) {
    return field.kind().isPresent()
        && fits(field)
        && all.stream().noneMatch(other -> other.start() != field.start() && isTwin(field, other));
  }

  private boolean isTwin(Field field, Field other) {
    return other.kind().equals(field.kind()) && fits(other);
  }

  private boolean fits(Field field) {
    Words words = known.wordsOf(field.value());
    return switch (field.kind().orElseThrow()) {
      case FROM -> known.namesAnAuthor(words) && known.arePeople(words);
      case DATE -> words.isDated() && known.arePeopleAndDate(words);
      case SUBJECT -> known.isSubject(field.value());
      default -> known.arePeople(words);
    };
  }

  private void markRule(int at) {
    Matcher rule = RULE.matcher(at < 0 ? "" : lines.get(at).words());
    if (rule.matches() && !lines.get(at).exact()) {
      Words words = known.wordsOf(rule.group(1) == null ? "" : rule.group(1));
      shaped.set(at);
      accounted.set(
          at,
          words.plain() && words.all().stream().allMatch(word -> Vocabulary.RULE.has(word.text())));
    }
  }

  /** The field that starts at the line. It takes in a further line only if that makes it fit. */
  private Optional<Field> field(int at) {
    String words = at < lines.size() && !lines.get(at).exact() ? lines.get(at).words() : "";
    if (words.indexOf(':') < 0 && words.indexOf('：') < 0) {
      return Optional.empty();
    }
    Matcher parts = FIELD.matcher(words);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Field field = new Field(at, at + 1, Vocabulary.field(parts.group(2)), parts.group(3).strip());
    if (field.kind().isEmpty()) {
      // Without a value, it is a sentence such as "Joe wrote:".
      return Optional.of(field).filter(unknown -> !unknown.value().isEmpty());
    }
    Field longer = field;
    while (isContinued(longer)) {
      String value = longer.value() + " " + lines.get(longer.end()).words();
      longer = new Field(at, longer.end() + 1, field.kind(), value);
      field = fits(longer) ? longer : field;
    }
    // The block goes on below a wrapped field that has a word left over.
    boolean inside = longer.end() < lines.size() && isKnownField(lines.get(longer.end()));
    return Optional.of(inside && longer.end() > field.end() && !fits(field) ? longer : field);
  }

  private boolean isContinued(Field field) {
    int next = field.end();
    return next < lines.size()
        && next - field.start() < MOST_LINES_OF_A_FIELD
        && lines.get(next - 1).runsOnInto(lines.get(next))
        && !isKnownField(lines.get(next));
  }

  private static boolean isKnownField(Line line) {
    Matcher parts = FIELD.matcher(line.words());
    return parts.matches() && Vocabulary.field(parts.group(2)).isPresent();
  }

  /** Some programs put an empty line after each field. */
  private int skipEmpty(int from, int step) {
    int at = from;
    while (at >= 0
        && at < lines.size()
        && Math.abs(at - from) < MOST_EMPTY_LINES
        && lines.get(at).isBlank()) {
      at += step;
    }
    return at;
  }
}
