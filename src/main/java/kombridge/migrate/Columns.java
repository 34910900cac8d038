package kombridge.migrate;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.migrate.RosterWords.Column;
import kombridge.migrate.RosterWords.Meaning;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;

/** What each column of a sheet holds. The headings decide, and without them the cells do. */
final class Columns {
  /** What one cell says, and its words for the operator. */
  record Said(Meaning meaning, String words) {}

  private static final Pattern AFTER_ADDRESS =
      Pattern.compile("([^@]*+@\\S++(?: ++\\([^)]*+\\))?+) ++(.++)");

  private final Sheet sheet;
  private final List<Column> kinds = new ArrayList<>();
  private final boolean headed;

  Columns(Sheet sheet) {
    this.sheet = sheet;
    this.headed = !sheet.headings().isEmpty();
    int width =
        headed
            ? sheet.headings().size()
            : sheet.rows().stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<Column> named = sheet.headings().stream().map(RosterWords::column).toList();
    for (int i = 0; i < width; i++) {
      kinds.add(
          headed
              ? byHeading(i, named)
              : cells(i).anyMatch(Columns::isStateWord) ? Column.STATE : Column.OTHER);
    }
    // An empty "Email" is not replaced by a column such as "Invited by", which has someone else's.
    Optional<Integer> address =
        Stream.of(Column.ADDRESS, Column.MAYBE_ADDRESS, Column.OTHER)
            .filter(kind -> headed && (kind == Column.ADDRESS || !named.contains(Column.ADDRESS)))
            .flatMap(kind -> IntStream.range(0, width).filter(i -> named.get(i) == kind).boxed())
            .filter(i -> cells(i).anyMatch(Sheet::isAddress))
            .findFirst();
    kinds.replaceAll(
        kind -> kind == Column.ADDRESS || kind == Column.MAYBE_ADDRESS ? Column.OTHER : kind);
    address.ifPresent(i -> kinds.set(i, Column.ADDRESS));
  }

  private Column byHeading(int index, List<Column> named) {
    Column kind = named.get(index);
    if (kind == Column.STATE_OR_REGION) {
      boolean region =
          cells(index).allMatch(cell -> cell.matches("[A-Z]{2,3}"))
              || (named.contains(Column.POSTAL)
                  && cells(index).noneMatch(cell -> cell.length() > 2 && isStateWord(cell)));
      return region ? Column.IGNORED : Column.STATE;
    }
    return cells(index).findAny().isEmpty() ? Column.IGNORED : kind;
  }

  private Stream<String> cells(int index) {
    return sheet.rows().stream().map(row -> row.cell(index)).filter(cell -> !cell.isEmpty());
  }

  private static boolean isStateWord(String cell) {
    return RosterWords.meaning(cell, true).isPresent();
  }

  /** The row's cells of one kind that are not empty. */
  Stream<String> of(Column kind, Sheet.Row row) {
    return IntStream.range(0, kinds.size())
        .filter(i -> kinds.get(i) == kind)
        .mapToObj(row::cell)
        .filter(cell -> !cell.isEmpty());
  }

  /**
   * Whether the row has cells that no heading covers, so that others may be under the wrong one.
   */
  boolean overflows(Sheet.Row row) {
    boolean endsWithName = headed && kinds.get(kinds.size() - 1) == Column.NAME;
    return !endsWithName
        && IntStream.range(kinds.size(), row.cells().size()).anyMatch(i -> !row.cell(i).isEmpty());
  }

  List<Mailbox> mailboxes(Sheet.Row row) {
    if (headed) {
      return named(
          of(Column.ADDRESS, row).filter(Sheet::isAddress).findFirst().orElse(""), name(row));
    }
    List<String> cells = wordsApart(row).stream().filter(cell -> !isStateWord(cell)).toList();
    List<String> addressed =
        cells.stream()
            .filter(cell -> row.text().contains("@") ? cell.contains("@") : Sheet.isAddress(cell))
            .toList();
    String name =
        cells.stream()
            .filter(cell -> !addressed.contains(cell) && isName(cell))
            .collect(joining(" "));
    if (addressed.size() == 1 && !addressed.get(0).matches(".*[<(].*")) {
      return named(addressed.get(0), name);
    }
    // The line is written as in a mail's To, where a comma may stand in a name.
    return named(
        cells.stream()
            .filter(cell -> addressed.contains(cell) || (isName(cell) && !cell.contains(" at ")))
            .collect(joining(", ")),
        "");
  }

  private static boolean isName(String cell) {
    return cell.matches("\\p{L}[^@\\d]*") && !RosterWords.isYes(cell) && !RosterWords.isNo(cell);
  }

  /** The addresses in the text. Those that have no name of their own get this one. */
  private static List<Mailbox> named(String text, String name) {
    return Mailbox.parse(text.replaceAll("(?i)mailto:", "")).stream()
        .filter(mailbox -> mailbox.address().contains("@"))
        .map(
            mailbox ->
                mailbox.name().isEmpty()
                    ? new Mailbox(Plain.line(name), mailbox.address())
                    : mailbox)
        .toList();
  }

  /** The row's cells, where a state word that follows an address after a space is one too. */
  private static List<String> wordsApart(Sheet.Row row) {
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells()) {
      Matcher two = AFTER_ADDRESS.matcher(cell);
      boolean apart =
          two.matches()
              && isStateWord(two.group(2))
              && (RosterWords.meaning(two.group(2), false).isPresent()
                  || !two.group(2).startsWith("("));
      cells.addAll(apart ? List.of(two.group(1), two.group(2)) : List.of(cell));
    }
    return cells;
  }

  /**
   * German sheets have "Vorname" and "Name", and others all three of first, last and whole name.
   */
  private String name(Sheet.Row row) {
    List<String> parts =
        Stream.of(Column.FIRST_NAME, Column.NAME, Column.LAST_NAME)
            .flatMap(kind -> of(kind, row).limit(1))
            .toList();
    String whole = of(Column.NAME, row).findFirst().orElse("");
    String name = parts.stream().allMatch(whole::contains) ? whole : String.join(" ", parts);
    return name.isEmpty()
        ? of(Column.OTHER_NAME, row).filter(cell -> !cell.contains("@")).findFirst().orElse("")
        : Stream.concat(Stream.of(name), row.cells().stream().skip(kinds.size()))
            .collect(joining(" "));
  }

  /** The most cautious of all that the row says. */
  Said state(Sheet.Row row) {
    List<Said> all = new ArrayList<>();
    List<String> cells = headed ? row.cells() : wordsApart(row);
    for (int i = 0; i < (headed ? kinds.size() : cells.size()); i++) {
      String cell = headed ? row.cell(i) : cells.get(i);
      String words =
          (headed ? sheet.headings().get(i) + ": " : "") + (cell.isEmpty() ? "empty" : cell);
      Optional<Meaning> meaning = headed ? under(kinds.get(i), cell) : alone(i, cell);
      meaning.ifPresent(found -> all.add(new Said(found, words)));
    }
    // The first word of a line such as "Digest members:" is about all the rows below it.
    RosterWords.meaning(
            row.section().replaceFirst("(?is)( \\(.*| members.*| subscribers.*|:)$", ""), true)
        .ifPresent(found -> all.add(new Said(found, row.section())));
    return all.stream()
        .min(Comparator.comparing(Said::meaning))
        .orElse(new Said(Meaning.MEMBER, ""));
  }

  /** Without headings, an unknown word is taken for a state where other rows have theirs. */
  private Optional<Meaning> alone(int index, String cell) {
    boolean doubtful =
        index < kinds.size()
            && kinds.get(index) == Column.STATE
            && cell.matches("\\p{Ll}[\\p{Ll} _-]*");
    return RosterWords.meaning(cell, true)
        .or(() -> Optional.of(Meaning.UNKNOWN).filter(any -> doubtful));
  }

  private static Optional<Meaning> under(Column kind, String cell) {
    if (kind == Column.OTHER) {
      return RosterWords.meaning(cell, false);
    }
    if (kind == Column.IGNORED || (cell.isEmpty() && kind != Column.WANTED)) {
      return Optional.empty();
    }
    boolean no = cell.isEmpty() || RosterWords.isNo(cell);
    boolean yes = RosterWords.isYes(cell);
    Meaning word = RosterWords.meaning(cell, true).orElse(Meaning.UNKNOWN);
    return switch (kind) {
      case STATE -> Optional.of(word);
      case WANTED -> Optional.of(no ? Meaning.GONE : yes ? Meaning.MEMBER : word);
      case GONE -> Optional.of(no ? Meaning.MEMBER : Meaning.GONE);
      case NO_MAIL -> Optional.of(no ? Meaning.MEMBER : Meaning.NO_MAIL);
      case DIGEST -> Optional.of(no ? Meaning.MAIL : yes ? Meaning.DIGEST : word);
      default -> Optional.empty();
    };
  }

  /** The choices besides delivery, as {@code subscribers set} takes them. */
  Map<String, String> choices(Sheet.Row row) {
    Map<String, String> choices = new LinkedHashMap<>();
    for (int i = 0; i < kinds.size(); i++) {
      String cell = row.cell(i);
      if (kinds.get(i) == Column.CHOICE && (RosterWords.isYes(cell) || RosterWords.isNo(cell))) {
        choices.put(
            RosterWords.folded(sheet.headings().get(i)).replace(' ', '-'),
            String.valueOf(RosterWords.isYes(cell)));
      }
    }
    return choices;
  }
}
