package kombridge.lists;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.Language;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.store.Served;
import kombridge.wording.Sentence;

/**
 * The settings that a supervisor sees and changes by message, under their names in both languages.
 */
final class ListSettings {
  private static final Map<String, Served.Setting> NAMES =
      Map.of(
          "sender",
          Served.Setting.SENDER,
          "avsändare",
          Served.Setting.SENDER,
          "footer",
          Served.Setting.FOOTER,
          "brevfot",
          Served.Setting.FOOTER,
          "citation",
          Served.Setting.CITATION,
          "citering",
          Served.Setting.CITATION,
          "filter",
          Served.Setting.PASS_ON);
  private static final List<String> CITATIONS = List.of("none", "some", "all");
  private static final List<String> SWEDISH_CITATIONS = List.of("ingen", "viss", "all");

  private final Config config;
  private final Served served;
  private final Subscriptions subscriptions;

  ListSettings(Config config, Served served, Subscriptions subscriptions) {
    this.config = config;
    this.served = served;
    this.subscriptions = subscriptions;
  }

  String show(ConfStat stat, String name) {
    Conference conference =
        served.get(stat.number()).orElseGet(() -> Conference.unnamed(stat.number()));
    Served.Setting setting = NAMES.get(name.toLowerCase(Locale.ROOT));
    if (setting == null) {
      return config.say(Sentence.BAD_SETTING);
    }
    String value =
        switch (setting) {
          case SENDER -> conference.sender().orElse("");
          case FOOTER -> conference.footer().replace("\n", "\\n");
          case CITATION ->
              citationWord(
                  conference.citation(),
                  config.lists().language() == Language.SV ? SWEDISH_CITATIONS : CITATIONS);
          default -> conference.passOn() ? "" : "import";
        };
    return config.say(
        Sentence.SETTING,
        stat.name(),
        name.toLowerCase(Locale.ROOT),
        value.isEmpty() ? config.say(Sentence.NOT_SET) : value);
  }

  private static String citationWord(Citation citation, List<String> words) {
    return words.get(CITATIONS.indexOf(citation.name().toLowerCase(Locale.ROOT)));
  }

  /** With an empty value, the configuration's holds again. */
  String set(ConfStat stat, String name, String value) {
    Served.Setting setting = NAMES.get(name.toLowerCase(Locale.ROOT));
    Optional<String> stored =
        setting == null || value.isEmpty() ? Optional.empty() : stored(setting, value);
    if (setting == null || (stored.isEmpty() && !value.isEmpty())) {
      return setting == Served.Setting.SENDER
          ? config.say(Sentence.BAD_ADDRESS, value)
          : config.say(Sentence.BAD_SETTING);
    }
    served.set(stat.number(), setting, stored);
    return show(stat, name);
  }

  private Optional<String> stored(Served.Setting setting, String value) {
    String word = value.toLowerCase(Locale.ROOT);
    int citation = Math.max(CITATIONS.indexOf(word), SWEDISH_CITATIONS.indexOf(word));
    return switch (setting) {
      case SENDER ->
          ConfNo.parse(value).map(ConfNo::toString).or(() -> subscriptions.usable(value));
      case FOOTER -> Optional.of(value.replace("\\n", "\n"));
      case CITATION ->
          citation < 0
              ? Optional.empty()
              : Optional.of(CITATIONS.get(citation).toUpperCase(Locale.ROOT));
      default ->
          word.equals("import") || citation == 0
              ? Optional.of(String.valueOf(citation == 0))
              : Optional.empty();
    };
  }
}
