package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.Hosting;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The served conferences, with the settings that hold: the configuration's, and over them what
 * supervisors have set. Whoever needs a conference's settings asks here.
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
    ANSWERABLE,
    @API(status = INTERNAL)
    FROM_ANYONE,
    @API(status = INTERNAL)
    MODERATED,
    /** The conference's name when it was last seen, for mail and pages made without lyskomd. */
    @API(status = INTERNAL)
    NAME
  }

  /** All the conferences, and what they were worked out from. */
  private record Listed(
      Config config, Map<ConfNo, Map<Setting, String>> settings, List<Conference> all) {}

  private final Database db;
  private final Supplier<Config> config;

  private volatile long version;
  private volatile @Nullable Listed listed;

  /** The stored settings are kept in memory, since every mail needs them and they seldom change. */
  private volatile Map<ConfNo, Map<Setting, String>> settings;

  Served(Database db, Supplier<Config> config) {
    this.db = db;
    this.config = config;
    this.version = storedVersion();
    this.settings = load(db);
  }

  public List<Conference> all() {
    Config now = config.get();
    Map<ConfNo, Map<Setting, String>> set = settings;
    Listed known = listed;
    if (known == null || !known.config().equals(now) || !known.settings().equals(set)) {
      known =
          new Listed(
              now,
              set,
              Stream.concat(
                      now.conferences().stream().map(Conference::number), set.keySet().stream())
                  .distinct()
                  .flatMap(number -> get(number).stream())
                  .toList());
      listed = known;
    }
    return known.all();
  }

  public Optional<Conference> get(ConfNo number) {
    return under(config.get(), number);
  }

  /** The conference's settings, which are the defaults if it is not served. */
  @API(status = INTERNAL)
  public Conference orUnnamed(ConfNo number) {
    return get(number).orElseGet(() -> Conference.unnamed(number));
  }

  /** The conference as it would be under another configuration. */
  @API(status = INTERNAL)
  public Optional<Conference> under(Config file, ConfNo number) {
    Map<Setting, String> set = settings.getOrDefault(number, Map.of());
    boolean started = file.mail().acceptAny() && set.containsKey(Setting.EXPORTED);
    return file.conference(number)
        .or(() -> started ? Optional.of(Conference.unnamed(number)) : Optional.empty())
        .map(base -> set.isEmpty() ? base : overridden(base, set));
  }

  /** Whether this stored value would differ from what the configuration gives. */
  @API(status = INTERNAL)
  public boolean overrides(ConfNo number, Setting setting, String value) {
    Conference base = config.get().conference(number).orElseGet(() -> Conference.unnamed(number));
    return !overridden(base, Map.of(setting, value)).equals(base);
  }

  private static Conference overridden(Conference base, Map<Setting, String> set) {
    Hosting hosting = base.hosting();
    return base.with(
            Citation.valueOf(set.getOrDefault(Setting.CITATION, base.citation().name())),
            set.getOrDefault(Setting.FOOTER, base.footer()),
            flag(set, Setting.PASS_ON, base.passOn()),
            Optional.ofNullable(set.get(Setting.SENDER)).or(base::sender))
        .with(
            hosting.with(
                flag(set, Setting.FROM_ANYONE, hosting.fromAnyone()),
                flag(set, Setting.MODERATED, hosting.moderated())));
  }

  private static boolean flag(Map<Setting, String> set, Setting setting, boolean configured) {
    return set.containsKey(setting) ? Boolean.parseBoolean(set.get(setting)) : configured;
  }

  /** What the store has of a setting. */
  @API(status = INTERNAL)
  public Optional<String> stored(ConfNo number, Setting setting) {
    return Optional.ofNullable(settings.getOrDefault(number, Map.of()).get(setting));
  }

  /** The conference's name, or its address if the name has not been seen. */
  @API(status = INTERNAL)
  public String name(ConfNo number) {
    return stored(number, Setting.NAME).orElseGet(() -> address(number));
  }

  @API(status = INTERNAL)
  public String address(ConfNo number) {
    return config.get().address(localPart(number));
  }

  /** The conference with the number or the address that someone has typed, or its local part. */
  @API(status = INTERNAL)
  public Optional<Conference> addressed(String typed) {
    String bare = Addresses.comparable(Addresses.bare(typed));
    return at(config.get().own().localPart(bare).orElse(bare));
  }

  /** The local part of the conference's address, also if it is no longer served. */
  @API(status = INTERNAL)
  public String localPart(ConfNo number) {
    return get(number).map(Conference::address).orElse(number.toString());
  }

  @API(status = INTERNAL)
  public void noteName(ConfStat conference) {
    if (!stored(conference.number(), Setting.NAME).equals(Optional.of(conference.name()))) {
      set(conference.number(), Setting.NAME, Optional.of(conference.name()));
    }
  }

  /** Takes up what another process has set. */
  @API(status = INTERNAL)
  public void refresh() {
    if (storedVersion() != version) {
      db.write(this::reload);
    }
  }

  private long storedVersion() {
    return db.number("SELECT value FROM meta WHERE name = 'settings'");
  }

  /** Reads the settings in the open transaction, so that no older reading can replace a newer. */
  private boolean reload() {
    long current = storedVersion();
    Map<ConfNo, Map<Setting, String>> changed = load(db);
    db.afterCommit(
        () -> {
          settings = changed;
          version = current;
        });
    return true;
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
          db.update("INSERT OR REPLACE INTO meta VALUES ('settings', ?)", storedVersion() + 1);
          return reload();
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
