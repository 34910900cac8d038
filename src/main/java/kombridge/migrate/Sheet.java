package kombridge.migrate;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.migrate.RosterWords.Column;
import org.jspecify.annotations.Nullable;

/**
 * Rows of cells, which is what every form of roster is first made into.
 *
 * @param headings empty if the rows have none
 */
record Sheet(List<String> headings, List<Row> rows) {
  /**
   * @param place such as "line 3"
   * @param text the row as it was written
   * @param section the line above a group of rows, such as "Digest members:"; else empty
   */
  record Row(String place, String text, List<String> cells, String section) {
    String cell(int index) {
      return index < cells.size() && !RosterWords.isEmpty(cells.get(index)) ? cells.get(index) : "";
    }
  }

  /** A form of file: what shows that a file has it, and how it is read. */
  private record Form(Pattern sign, Function<List<String>, List<Sheet>> reader) {}

  private static final Pattern REVIEWED =
      Pattern.compile("(?m)^([^\\s@]++@\\S++) - (?:(.{0,300}) )?- (\\S.*+)$");

  private static final List<Form> FORMS =
      List.of(
          new Form(Pattern.compile("(?m)^email [^\\s@]++@[^\\s,;]++ *+$"), Sheet::ofSympasDump),
          new Form(REVIEWED, Sheet::ofSympasReview),
          new Form(Pattern.compile(""), Sheet::ofTables));

  /** The rest of a dump is about other things: {@code subscribed 0} is a member by inclusion. */
  private static final List<String> SYMPAS_KEYS = List.of("email", "gecos", "reception", "suspend");

  private static final Pattern OPEN_CELL =
      Pattern.compile("(?:[^\"]*+\"[^\"]*+\")*+(?:[^\"]*[,;\t])?\"[^\"]*+");
  private static final int LONGEST_CELL = 20;

  /** The space stands for columns that are aligned, as {@code subscribers list} prints them. */
  private static final String SEPARATORS = "\t;,| ";

  static List<Sheet> read(String text) {
    return FORMS.stream()
        .filter(form -> form.sign().matcher(text).find())
        .findFirst()
        .orElseThrow()
        .reader()
        .apply(text.lines().toList());
  }

  /** The objects in the first list of a JSON value, with their keys as headings. */
  static Sheet ofJson(@Nullable Object json) {
    Object value =
        json instanceof Map<?, ?> object && !object.containsKey("email")
            ? object.values().stream()
                .filter(List.class::isInstance)
                .map(Object.class::cast)
                .findFirst()
                .orElse(json)
            : json;
    List<?> entries = value instanceof List<?> list ? list : Collections.singletonList(value);
    List<Map<?, ?>> objects = new ArrayList<>();
    entries.forEach(
        entry ->
            objects.add(
                entry instanceof Map<?, ?> object
                    ? object
                    : Map.of("email", String.valueOf(entry))));
    List<String> keys =
        objects.stream()
            .flatMap(object -> object.keySet().stream())
            .map(String::valueOf)
            .distinct()
            .toList();
    List<Row> rows = new ArrayList<>();
    for (Map<?, ?> object : objects) {
      List<String> cells =
          keys.stream().map(key -> String.valueOf(object.get(key)).strip()).toList();
      rows.add(new Row("item " + (rows.size() + 1), object.toString(), cells, ""));
    }
    return new Sheet(keys, rows);
  }

  /** A paragraph for each member, of lines such as {@code gecos Ann Berg}. */
  private static List<Sheet> ofSympasDump(List<String> lines) {
    List<Row> rows = new ArrayList<>();
    List<Row> others = new ArrayList<>();
    Map<String, String> member = new HashMap<>();
    int start = 0;
    for (int i = 0; i <= lines.size(); i++) {
      String line = i < lines.size() ? lines.get(i).strip() : "";
      String[] halves = line.split("\\s+", 2);
      if (!member.isEmpty() && (line.isEmpty() || member.containsKey(halves[0]))) {
        List<String> cells = SYMPAS_KEYS.stream().map(key -> member.getOrDefault(key, "")).toList();
        rows.add(new Row(place(start), lines.get(start), cells, ""));
        member.clear();
      }
      if (halves[0].matches("[a-z_]+")) {
        start = member.isEmpty() ? i : start;
        member.put(halves[0], halves.length > 1 ? halves[1] : "");
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        others.add(new Row(place(i), line, cells(line, separator(line)), ""));
      }
    }
    return List.of(new Sheet(SYMPAS_KEYS, rows), new Sheet(List.of(), others));
  }

  /** Lines of {@code ADDRESS - NAME - RECEPTION}, between sentences that name the list itself. */
  private static List<Sheet> ofSympasReview(List<String> lines) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      int start = i;
      StringBuilder line = new StringBuilder(lines.get(i).strip());
      while (line.indexOf("@") >= 0
          && i + 1 < lines.size()
          && lines.get(i + 1).matches(" {4}[^@]+")) {
        line.append(' ').append(lines.get(++i).strip());
      }
      Matcher member = REVIEWED.matcher(line);
      if (member.matches()) {
        List<String> cells =
            List.of(
                member.group(1), Objects.toString(member.group(2), "").strip(), member.group(3));
        rows.add(new Row(place(start), line.toString(), cells, ""));
      } else if (line.indexOf("@") >= 0
          && (!rows.isEmpty() || line.toString().matches("[^\\s@]++@.*|[^:]*<.*"))) {
        rows.add(new Row(place(start), line.toString(), List.of(), ""));
      }
    }
    return List.of(new Sheet(SYMPAS_KEYS.subList(0, 3), rows));
  }

  /**
   * Each row of headings starts a sheet. What stands above the first without an address is a title.
   */
  private static List<Sheet> ofTables(List<String> lines) {
    List<Sheet> sheets = new ArrayList<>();
    Sheet sheet = new Sheet(List.of(), new ArrayList<>());
    char separator = ',';
    String section = "";
    for (int i = 0, end; i < lines.size(); i = end) {
      end = endOfRow(lines, i);
      String whole = String.join(" ", lines.subList(i, end));
      String line = whole.strip();
      if (line.matches("[\\s,;|\"+=:-]*+|```\\w*")) {
        continue;
      }
      List<String> own = cells(whole, separator(whole));
      // A first column may be headed "#", so a comment is told from headings by its other cells.
      boolean comment = line.startsWith("#");
      if (areHeadings(own, sheet)
          && (!comment || (own.size() > 1 && own.get(0).matches("# ?\\w*")))) {
        if (!sheet.headings.isEmpty() || sheet.hasAddress()) {
          sheets.add(sheet);
        }
        sheet = new Sheet(own.size() > 1 ? own : List.of(), new ArrayList<>());
        separator = separator(whole);
      } else if (!comment && line.endsWith(":") && !line.contains("@")) {
        section = line;
      } else if (!comment) {
        sheet.rows.add(
            new Row(
                place(i), line, sheet.headings.isEmpty() ? own : cells(whole, separator), section));
      }
    }
    sheets.add(sheet);
    return sheets;
  }

  private boolean hasAddress() {
    return rows.stream().anyMatch(row -> isAddress(row.text) && !isTitle(row));
  }

  /** Such as "Members for group dev@example.org". */
  private static boolean isTitle(Row row) {
    return row.cells.stream().filter(cell -> !cell.isEmpty()).count() == 1
        && row.text.matches("([^\\s@<]++ ){2}[^<]*+");
  }

  /**
   * Below other headings, two known ones are needed, since "email" is also a delivery in a row that
   * lacks its address.
   */
  private static boolean areHeadings(List<String> cells, Sheet above) {
    if (cells.stream().anyMatch(Sheet::isAddress)) {
      return false;
    }
    List<Column> columns = cells.stream().map(RosterWords::column).toList();
    boolean address = columns.contains(Column.ADDRESS) || columns.contains(Column.MAYBE_ADDRESS);
    boolean other =
        Stream.of(Column.NAME, Column.FIRST_NAME, Column.STATE).anyMatch(columns::contains);
    if (!above.headings.isEmpty()) {
      return cells.equals(above.headings) || (address && other);
    }
    return (address && other)
        || ((address || (other && cells.stream().filter(cell -> !cell.isEmpty()).count() > 1))
            && !above.hasAddress());
  }

  /** Mailman's pages write {@code ann at example.org}, but "Teacher at Polhem" is no address. */
  static boolean isAddress(String cell) {
    return cell.contains("@") || cell.matches("\\S++ at [\\w-]++(\\.[a-z\\d-]++)++( \\(.*\\))?");
  }

  private static String place(int index) {
    return "line " + (index + 1);
  }

  /**
   * A spreadsheet's cell may hold line breaks. A quote that is never closed so takes no more lines.
   */
  private static int endOfRow(List<String> lines, int start) {
    int last = start;
    for (String open = lines.get(start); OPEN_CELL.matcher(open).matches(); ) {
      int end = last + 1;
      while (end < Math.min(lines.size(), last + LONGEST_CELL)
          && !lines.get(end).replace("\"\"", "").contains("\"")) {
        end++;
      }
      String line = end < lines.size() ? lines.get(end).replace("\"\"", "") : "";
      if (!line.matches("[^\"]*+\"([,;\t].*)?")) {
        break;
      }
      last = end;
      open = line.substring(line.indexOf('"') + 1);
    }
    return last + 1;
  }

  private static char separator(String line) {
    // A comma is also what stands in "Doe, John <john@example.com>", so it comes late.
    String unquoted = line.replaceAll("\"[^\"]*\"", "");
    return (char) SEPARATORS.chars().filter(c -> unquoted.indexOf(c) >= 0).findFirst().orElse(',');
  }

  private static List<String> cells(String line, char separator) {
    if (separator == ' ') {
      return List.of(line.strip().split(" {2,}", -1));
    }
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraCharsAfterClosingQuote(true)
            .ofCsvRecord(
                line.replaceAll(
                    "(^|" + Pattern.quote(String.valueOf(separator)) + ") +\"", "$1\""))) {
      return csv.stream()
          .flatMap(record -> record.getFields().stream())
          .map(String::strip)
          .toList();
    } catch (IOException | CsvParseException e) {
      return List.of(line);
    }
  }
}
