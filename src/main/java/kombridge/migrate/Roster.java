package kombridge.migrate;

import static java.util.stream.Collectors.joining;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import kombridge.config.ConfigFile;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Choices;

/**
 * A list of addresses as Mailman, a spreadsheet or an editor saves it.
 *
 * @param problems for each line that cannot be used, its number and why
 */
public record Roster(List<Member> members, List<String> problems) {
  /** An address as it was written, and the line that it is on. */
  public record Member(long line, Mailbox mailbox, Choices.Mode delivery) {}

  private static final Pattern HEADING =
      Pattern.compile("(?iu).*\\b(e-?mail|e-?post(adress)?|mejl|address|adress)\\b.*");
  private static final Pattern NAME_HEADING = Pattern.compile("(?iu).*(name|namn).*");
  private static final Pattern ADDRESS = Pattern.compile(".*\\S(@| at )\\S.*", Pattern.DOTALL);
  private static final Pattern OPEN_CELL =
      Pattern.compile("(?:[^\"]*+\"[^\"]*+\")*+(?:[^\"]*[,;\t])?\"[^\"]*+");
  private static final int LONGEST_CELL = 20;
  private static final Pattern DIGEST = Pattern.compile("(?i)(\\w+_)?digests?");
  private static final Pattern NO_MAIL =
      Pattern.compile("(?i)no-?mail|disabled|by_(user|bounces|moderator)");

  public static Roster read(byte[] file) {
    String text = ConfigFile.text(file).replaceFirst("^sep=.\n", "\n").replace('\u00a0', ' ');
    Roster roster = new Roster(new ArrayList<>(), new ArrayList<>());
    List<String> lines = text.lines().toList();
    List<String> headings = List.of();
    for (int i = 0, end; i < lines.size(); i = end) {
      end = endOfRow(lines, i);
      String line = String.join(" ", lines.subList(i, end)).strip();
      List<String> cells = cells(line);
      if (line.startsWith("#") || cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (roster.members.isEmpty()
          && !ADDRESS.matcher(line).matches()
          && HEADING.matcher(line).matches()) {
        headings = cells;
      } else {
        roster.add(i + 1, line, cells, headings);
      }
    }
    if (roster.members.isEmpty() && roster.problems.isEmpty()) {
      roster.problems.add("there is no address in the file");
    }
    return roster;
  }

  /**
   * A spreadsheet's cell may hold line breaks. A quote that is never closed so takes no more lines.
   */
  private static int endOfRow(List<String> lines, int start) {
    if (OPEN_CELL.matcher(lines.get(start)).matches()) {
      for (int end = start + 1; end < Math.min(lines.size(), start + LONGEST_CELL); end++) {
        String line = lines.get(end).replace("\"\"", "");
        if (line.contains("\"")) {
          return line.matches("[^\"]*\"([,;\t].*)?") ? end + 1 : start + 1;
        }
      }
    }
    return start + 1;
  }

  private static List<String> cells(String line) {
    // A comma is also what stands in "Doe, John <john@example.com>".
    String unquoted = line.replaceAll("\"[^\"]*\"", "");
    char separator = unquoted.contains("\t") ? '\t' : unquoted.contains(";") ? ';' : ',';
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraCharsAfterClosingQuote(true)
            .ofCsvRecord(line)) {
      return csv.stream()
          .flatMap(record -> record.getFields().stream())
          .map(String::strip)
          .toList();
    } catch (IOException | CsvParseException e) {
      return List.of(line);
    }
  }

  private void add(long number, String line, List<String> cells, List<String> headings) {
    List<String> addressed =
        cells.stream().filter(cell -> ADDRESS.matcher(cell).matches()).toList();
    boolean table = !headings.isEmpty() || (addressed.size() == 1 && !line.matches(".*[<(].*"));
    List<Mailbox> found =
        Mailbox.parse(
                (table
                        ? addressed.stream().findFirst().orElse("")
                        : line.replaceFirst("^\"([^\"]*@[^\"]*)\"[,;]*$", "$1"))
                    .replaceAll("(?i)mailto:", ""))
            .stream()
            .filter(mailbox -> mailbox.address().contains("@"))
            .toList();
    if (found.isEmpty()) {
      problems.add("line " + number + ": there is no address in: " + Plain.shorten(line, 100));
    }
    Choices.Mode delivery =
        cells.stream().anyMatch(NO_MAIL.asMatchPredicate())
            ? Choices.Mode.NONE
            : cells.stream().anyMatch(DIGEST.asMatchPredicate())
                ? Choices.Mode.DIGEST
                : Choices.Mode.MAIL;
    for (Mailbox mailbox : found) {
      members.add(
          new Member(
              number,
              mailbox.name().isEmpty() && table
                  ? new Mailbox(Plain.line(name(cells, headings)), mailbox.address())
                  : mailbox,
              delivery));
    }
  }

  /** The cells under a heading such as "Name"; with no headings, all that read like a name. */
  private static String name(List<String> cells, List<String> headings) {
    return IntStream.range(0, cells.size())
        .filter(
            i ->
                headings.isEmpty()
                    ? cells.get(i).matches("\\p{L}[^@\\d]*")
                        && !DIGEST.matcher(cells.get(i)).matches()
                        && !NO_MAIL.matcher(cells.get(i)).matches()
                    : i < headings.size() && NAME_HEADING.matcher(headings.get(i)).matches())
        .mapToObj(cells::get)
        .collect(joining(" "))
        .strip();
  }
}
