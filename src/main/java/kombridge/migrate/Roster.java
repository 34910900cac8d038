package kombridge.migrate;

import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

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
import org.apiguardian.api.API;

/**
 * A list of addresses as Mailman, a spreadsheet or an editor saves it.
 *
 * @param problems for each line that cannot be used, its number and why
 */
@API(status = INTERNAL)
public record Roster(List<Member> members, List<String> problems) {
  /** An address as it was written, and the line that it is on. */
  public record Member(long line, Mailbox mailbox, Choices.Mode delivery) {}

  private static final Pattern HEADING =
      Pattern.compile("(?iu).*\\b(e-?mail|e-?post(adress)?|mejl|address|adress)\\b.*");
  private static final Pattern NAME_HEADING = Pattern.compile("(?iu).*(name|namn).*");
  private static final Pattern ADDRESS = Pattern.compile(".*\\S(@| at )\\S.*", Pattern.DOTALL);
  private static final Pattern DIGEST = Pattern.compile("(?i)(\\w+_)?digests?");
  private static final Pattern NO_MAIL =
      Pattern.compile("(?i)no-?mail|disabled|by_(user|bounces|moderator)");

  public static Roster read(byte[] file) {
    String text = ConfigFile.text(file).replaceFirst("^sep=.\n", "\n").replace('\u00a0', ' ');
    Roster roster = new Roster(new ArrayList<>(), new ArrayList<>());
    List<String> lines = text.lines().toList();
    List<String> headings = List.of();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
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
    return roster;
  }

  private static List<String> cells(String line) {
    // A comma is also what stands in "Doe, John <john@example.com>".
    char separator =
        line.contains("\t") ? '\t' : line.replaceAll("\"[^\"]*\"", "").contains(";") ? ';' : ',';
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
                  ? new Mailbox(name(cells, headings), mailbox.address())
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
