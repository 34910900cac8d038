package kombridge.migrate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import kombridge.migrate.RosterWords.Column;
import kombridge.migrate.RosterWords.Meaning;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Choices;
import org.jspecify.annotations.Nullable;

/**
 * The members of a list, as a list manager, a spreadsheet or an editor saves them.
 *
 * @param members one for each address
 * @param problems for each row that cannot be used, its place and why
 */
public record Roster(List<Member> members, List<String> problems) {
  /** What the roster asks for an address. The first asks for the least mail. */
  public enum Standing {
    /** It has left or is banned, and should get no mail. */
    GONE,
    /** It has yet to agree, so nothing is done. */
    WAITING,
    /** It is a member that mail has failed to reach. */
    SUSPENDED,
    MEMBER
  }

  /**
   * An address as it was written.
   *
   * @param place such as "line 3"
   * @param words those in the row that gave the standing
   * @param choices only those that the row has, as {@code subscribers set} takes them
   */
  public record Member(
      String place, Mailbox mailbox, Standing standing, String words, Map<String, String> choices) {
    /** A subscriber's choices after this row. */
    public Choices change(Choices before) {
      Choices after = before;
      for (Map.Entry<String, String> choice : choices.entrySet()) {
        after = after.with(choice.getKey(), choice.getValue()).orElse(after);
      }
      return after;
    }
  }

  private static final Map<Meaning, Standing> STANDINGS =
      Map.of(
          Meaning.GONE,
          Standing.GONE,
          Meaning.WAITING,
          Standing.WAITING,
          Meaning.SUSPENDED,
          Standing.SUSPENDED);

  private static final Map<Meaning, String> DELIVERIES =
      Map.of(
          Meaning.GONE,
          "none",
          Meaning.SUSPENDED,
          "none",
          Meaning.NO_MAIL,
          "none",
          Meaning.DIGEST,
          "digest",
          Meaning.MAIL,
          "mail");

  /** Of a list of several conferences' subscribers, only this conference's rows count. */
  public static Roster read(byte[] file, ConfNo conference) {
    String text = ConfigFile.text(file).replaceFirst("^\"?sep=.\"?\n", "\n").replace('\u00a0', ' ');
    return of(Sheet.read(text), conference);
  }

  /** The same for JSON that has been parsed into lists and maps. */
  public static Roster ofJson(@Nullable Object json, ConfNo conference) {
    return of(List.of(Sheet.ofJson(json)), conference);
  }

  private static Roster of(List<Sheet> sheets, ConfNo conference) {
    Map<String, Member> members = new LinkedHashMap<>();
    Set<String> doubtful = new HashSet<>();
    List<String> problems = new ArrayList<>();
    for (Sheet sheet : sheets) {
      Columns columns = new Columns(sheet);
      for (Sheet.Row row : rowsFor(conference, sheet, columns, problems)) {
        List<Mailbox> found = columns.mailboxes(row);
        Columns.Said said = columns.state(row);
        Optional<String> problem = problem(row, found, said, columns);
        problem.ifPresent(words -> problems.add(row.place() + ": " + Plain.line(words)));
        for (Mailbox mailbox : found) {
          String key = Addresses.comparable(mailbox.address());
          members.merge(key, member(row, mailbox, said, columns), Roster::merged);
          problem.ifPresent(any -> doubtful.add(key));
        }
      }
    }
    members.keySet().removeAll(doubtful);
    if (members.isEmpty() && problems.isEmpty()) {
      problems.add("there is no address in the file");
    }
    return new Roster(List.copyOf(members.values()), problems);
  }

  private static List<Sheet.Row> rowsFor(
      ConfNo conference, Sheet sheet, Columns columns, List<String> problems) {
    List<String> named =
        sheet.rows().stream()
            .flatMap(row -> columns.of(Column.CONFERENCE, row))
            .distinct()
            .toList();
    if (named.size() < 2 || !named.stream().allMatch(cell -> ConfNo.parse(cell).isPresent())) {
      return sheet.rows();
    }
    if (!named.contains(conference.toString())) {
      problems.add(
          "the file has the subscribers of the conferences "
              + String.join(", ", named)
              + "; make a file with only one of them");
    }
    return sheet.rows().stream()
        .filter(row -> columns.of(Column.CONFERENCE, row).anyMatch(conference.toString()::equals))
        .toList();
  }

  private static Optional<String> problem(
      Sheet.Row row, List<Mailbox> found, Columns.Said said, Columns columns) {
    String text = Plain.shorten(row.text(), 100);
    if (found.isEmpty()) {
      return Optional.of(
          (text.contains("@")
                  ? "the address column has no address in: "
                  : "there is no address in: ")
              + text);
    }
    if (columns.overflows(row)) {
      return Optional.of("there are more cells than headings in: " + text);
    }
    return Optional.of(
            "%s is left out, since \"%s\" is not understood; write active, digest, nomail or unsubscribed there"
                .formatted(found.get(0).address(), Plain.shorten(said.words(), 100)))
        .filter(any -> said.meaning() == Meaning.UNKNOWN);
  }

  private static Member member(Sheet.Row row, Mailbox mailbox, Columns.Said said, Columns columns) {
    Map<String, String> choices = columns.choices(row);
    Optional.ofNullable(DELIVERIES.get(said.meaning()))
        .ifPresent(mode -> choices.put("delivery", mode));
    return new Member(
        row.place(),
        mailbox,
        STANDINGS.getOrDefault(said.meaning(), Standing.MEMBER),
        Plain.shorten(said.words(), 100),
        choices);
  }

  /** Of two rows for one address, the one that asks for less mail counts. */
  private static Member merged(Member first, Member second) {
    List<String> deliveries = List.of("none", "digest", "mail", "");
    Member less =
        Stream.of(first, second)
            .min(
                Comparator.comparing(Member::standing)
                    .thenComparing(
                        member ->
                            deliveries.indexOf(member.choices().getOrDefault("delivery", ""))))
            .orElseThrow();
    Mailbox named = first.mailbox().name().isEmpty() ? second.mailbox() : first.mailbox();
    return new Member(less.place(), named, less.standing(), less.words(), less.choices());
  }
}
