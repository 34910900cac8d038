package kombridge.store;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.ConfNo;

/**
 * The served conferences: those of the configuration, with what supervisors have set by message.
 */
public final class Served {
  /** What can be stored for a conference or a letterbox. */
  public enum Setting {
    CITATION,
    FOOTER,
    PASS_ON,
    SENDER,
    /** A supervisor has started the export of a conference that the configuration does not name. */
    EXPORTED,
    /** The person has sent personal mail, so that the letterbox takes answers. */
    ANSWERABLE
  }

  private final Database db;
  private final Supplier<Config> config;

  /** Only the daemon changes settings, and it asks for them with every mail. */
  private volatile Map<ConfNo, Map<Setting, String>> settings;

  Served(Database db, Supplier<Config> config) {
    this.db = db;
    this.config = config;
    this.settings = load(db);
  }

  public List<Conference> all() {
    return Stream.concat(
            config.get().conferences().stream().map(Conference::number), settings.keySet().stream())
        .distinct()
        .flatMap(number -> get(number).stream())
        .toList();
  }

  public Optional<Conference> get(ConfNo number) {
    Map<Setting, String> set = settings.getOrDefault(number, Map.of());
    return config
        .get()
        .conference(number)
        .or(
            () ->
                config.get().mail().acceptAny() && set.containsKey(Setting.EXPORTED)
                    ? Optional.of(Conference.unnamed(number))
                    : Optional.empty())
        .map(
            base ->
                set.isEmpty()
                    ? base
                    : base.with(
                        Citation.valueOf(
                            set.getOrDefault(Setting.CITATION, base.citation().name())),
                        set.getOrDefault(Setting.FOOTER, base.footer()),
                        Boolean.parseBoolean(
                            set.getOrDefault(Setting.PASS_ON, String.valueOf(base.passOn()))),
                        Optional.ofNullable(set.get(Setting.SENDER)).or(base::sender)));
  }

  /** The conference that answers to this local part, which is in lower case. */
  public Optional<Conference> at(String localPart) {
    return config.get().conferences().stream()
        .filter(conference -> conference.answersTo(localPart))
        .map(Conference::number)
        .findFirst()
        .or(() -> numberIn(localPart))
        .flatMap(this::get);
  }

  /** The number in {@code NUMBER} or {@code pNUMBER}. */
  public static Optional<ConfNo> numberIn(String localPart) {
    return ConfNo.parse(localPart.startsWith("p") ? localPart.substring(1) : localPart);
  }

  public boolean isAnswerable(ConfNo person) {
    return config.get().lists().personalMail()
        && settings.getOrDefault(person, Map.of()).containsKey(Setting.ANSWERABLE);
  }

  /** Sets a value; with none, the configuration's holds again. */
  public void set(ConfNo number, Setting setting, Optional<String> value) {
    db.write(
        () -> {
          db.update("DELETE FROM setting WHERE conference = ? AND name = ?", number, setting);
          value.ifPresent(
              text -> db.update("INSERT INTO setting VALUES (?, ?, ?)", number, setting, text));
          Map<ConfNo, Map<Setting, String>> changed = load(db);
          db.afterCommit(() -> settings = changed);
          return true;
        });
  }

  private static Map<ConfNo, Map<Setting, String>> load(Database db) {
    Map<ConfNo, Map<Setting, String>> all = new LinkedHashMap<>();
    db.query(
            "SELECT conference, name, value FROM setting ORDER BY conference",
            row -> Map.entry(row.confNo(), Map.entry(row.constant(Setting.class), row.text())))
        .forEach(
            row ->
                all.computeIfAbsent(row.getKey(), number -> new EnumMap<>(Setting.class))
                    .put(row.getValue().getKey(), row.getValue().getValue()));
    return all;
  }
}
