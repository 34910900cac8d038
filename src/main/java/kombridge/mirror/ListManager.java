package kombridge.mirror;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.wording.Table;

/**
 * One row of {@code managers.properties}: a program that runs lists. Its addresses are local parts
 * in which L stands for the list's name. An empty column matches nothing.
 */
final class ListManager {
  /** The columns that hold a pattern. */
  enum Column {
    /** The addresses that take one list's commands or bounces, or send its notices. */
    SERVICE,
    /** The same, for those that a list's owner may also post from. */
    PEOPLE,
    /** The address that serves all the lists of a domain. */
    SITE,
    /** Envelope senders besides those. */
    ENVELOPE,
    /** An address that sends the notices of all lists, and takes no mail. */
    NOTICES,
    /** An address that stands for one author in a rewritten From. */
    ALIAS,
    /** The start of the Message-ID of a mail that it has put around a post. */
    WRAPPER_ID
  }

  /** The part of a notice in which a sign is looked for. */
  enum Place {
    /** The local part of the address that a reply goes to. */
    TO,
    SUBJECT,
    /** Only a notice from the site's address counts, since others quote what members wrote. */
    BODY
  }

  /**
   * What shows the kind of a notice in any language: the column {@code KIND.PLACE}.
   *
   * @param pattern its group, if it has one, is the key of a request to confirm
   * @param answer the command that confirms, in which KEY stands for that key
   */
  record Sign(
      ListManager manager, ListNotice.Kind kind, Place place, Pattern pattern, String answer) {}

  private static final Map<String, String> CELLS = Table.read(ListManager.class, "managers");

  static final List<ListManager> ALL =
      Stream.of(CELLS.getOrDefault("rows", "").split(" ", -1)).map(ListManager::new).toList();

  private final Map<String, String> cells = new HashMap<>();
  private final Map<Column, Pattern> patterns = new EnumMap<>(Column.class);

  private ListManager(String row) {
    String prefix = row + ".";
    CELLS.forEach(
        (key, cell) -> {
          if (key.startsWith(prefix)) {
            cells.put(key.substring(prefix.length()), cell);
          }
        });
    for (Column column : Column.values()) {
      cell(column.name().replace('_', '-'))
          .map(cell -> column == Column.SITE ? cell + "(-(request|owner|bounces)([+~].*)?)?" : cell)
          .ifPresent(cell -> patterns.put(column, Pattern.compile(cell)));
    }
  }

  private Optional<String> cell(String column) {
    return Optional.ofNullable(cells.get(column.toLowerCase(Locale.ROOT)));
  }

  /** Whether any manager has this in one of the columns. */
  static boolean any(String text, Column... columns) {
    return ALL.stream().anyMatch(manager -> manager.has(text, columns));
  }

  boolean has(String text, Column... columns) {
    for (Column column : columns) {
      Pattern pattern = patterns.get(column);
      if (pattern != null
          && (column == Column.WRAPPER_ID
              ? pattern.matcher(text).lookingAt()
              : pattern.matcher(text).matches())) {
        return true;
      }
    }
    return false;
  }

  /** The manager that has this local part for all the lists of a domain. */
  static Optional<ListManager> serving(String local) {
    String lower = local.toLowerCase(Locale.ROOT);
    return ALL.stream().filter(manager -> manager.has(lower, Column.SITE)).findFirst();
  }

  /** The one service that runs all the lists in this domain: the column {@code host}. */
  static Optional<ListManager> hosting(String domain) {
    return ALL.stream()
        .filter(manager -> manager.host().filter(host -> isWithin(domain, host)).isPresent())
        .findFirst();
  }

  Optional<String> host() {
    return cell("host");
  }

  static boolean isWithin(String domain, String parent) {
    return domain.equals(parent) || domain.endsWith("." + parent);
  }

  /** Whether the mail has the header by which this manager names itself. */
  boolean marks(Headers headers) {
    return hasHeader("mark", headers);
  }

  /** Whether the mail has the header of this manager's notice of a hold, which names no post. */
  boolean mayBeUnnamedHold(Headers headers) {
    return hasHeader("unnamed-hold", headers);
  }

  private boolean hasHeader(String column, Headers headers) {
    return cell(column)
        .map(cell -> cell.split(": ", 2))
        .filter(
            field ->
                Pattern.compile(field[1], Pattern.CASE_INSENSITIVE)
                    .matcher(headers.text(field[0]))
                    .lookingAt())
        .isPresent();
  }

  /** Where it is asked to subscribe, in plain text. WORD stands for the command. */
  String request() {
    return cell("request").orElseThrow();
  }

  /** Where it takes other commands, in the same form. */
  String commands() {
    return cell("commands").orElseThrow();
  }

  /** Whether its address for requests is tried for a list whose manager is not known. */
  boolean isGuessed() {
    return cell("guess").isPresent();
  }

  /** Whether it ignores a command in the subject. */
  boolean readsBody() {
    return cell("reads-body").isPresent();
  }

  /** The signs of all managers, with those that leave the kind unclear last. */
  static List<Sign> signs() {
    return Signs.ALL;
  }

  /** They are compiled when the first notice is read, which spares a command that reads none. */
  private static final class Signs {
    static final List<Sign> ALL =
        Stream.of(ListNotice.Kind.values())
            .sorted(Comparator.comparing(kind -> kind == ListNotice.Kind.CONFIRM_UNCLEAR))
            .flatMap(kind -> ListManager.ALL.stream().flatMap(manager -> manager.signsOf(kind)))
            .toList();
  }

  private Stream<Sign> signsOf(ListNotice.Kind kind) {
    String answer = cell(kind + ".answer").orElse("KEY");
    return Stream.of(Place.values())
        .flatMap(
            place ->
                cell(kind + "." + place).stream()
                    .map(cell -> Pattern.compile("(?im)" + cell))
                    .map(pattern -> new Sign(this, kind, place, pattern, answer)));
  }
}
