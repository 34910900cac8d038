package kombridge.commands;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.store.Served;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** The names and the values of settings, as a supervisor types and reads them in a message. */
final class SettingWords {
  private static final Map<Sentence, Served.Setting> NAMES =
      Map.of(
          Sentence.WORD_SENDER, Served.Setting.SENDER,
          Sentence.WORD_FOOTER, Served.Setting.FOOTER,
          Sentence.WORD_CITATION, Served.Setting.CITATION,
          Sentence.WORD_FILTER, Served.Setting.PASS_ON);
  private static final Map<Sentence, Boolean> FILTERS =
      Map.of(Sentence.WORD_IMPORT, false, Sentence.WORD_NONE, true);

  private SettingWords() {}

  static Optional<Served.Setting> named(String typed) {
    return meaning(NAMES, typed);
  }

  /**
   * The value in the form that is stored; empty if nothing is typed, or no value of the setting.
   */
  static Optional<String> parse(Served.Setting setting, String typed) {
    return switch (setting) {
      case CITATION ->
          Stream.of(Citation.values())
              .filter(citation -> Wording.isWord(word(citation), typed))
              .findFirst()
              .map(Citation::name);
      case PASS_ON -> meaning(FILTERS, typed).map(String::valueOf);
      default -> Optional.of(typed.replace("\\n", "\n")).filter(value -> !value.isEmpty());
    };
  }

  /** Empty if the setting has no value. */
  static String show(Served.Setting setting, Conference conference, Wording wording) {
    return switch (setting) {
      case SENDER -> conference.sender().orElse("");
      case FOOTER -> conference.footer().replace("\n", "\\n");
      case CITATION -> wording.word(word(conference.citation()));
      default -> conference.passOn() ? "" : wording.word(Sentence.WORD_IMPORT);
    };
  }

  private static Sentence word(Citation citation) {
    return Sentence.valueOf("WORD_" + citation.name());
  }

  private static <T> Optional<T> meaning(Map<Sentence, T> words, String typed) {
    return words.entrySet().stream()
        .filter(word -> Wording.isWord(word.getKey(), typed))
        .map(Map.Entry::getValue)
        .findFirst();
  }
}
