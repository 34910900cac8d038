package kombridge.wording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WordingTest {
  private static final Object[] ARGUMENTS =
      IntStream.range(0, 9).mapToObj(index -> "{" + index + "}").toArray();

  /** The languages that the product has files for. */
  static List<Wording> shipped() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/kombridge/wording"))) {
      return files
          .map(file -> file.getFileName().toString().replace(".properties", ""))
          .map(code -> Wording.of(code).orElseThrow())
          .toList();
    }
  }

  @Test
  void everyFileIsFoundAsALanguage() throws IOException {
    assertThat(Wording.all()).containsAll(shipped()).contains(Wording.ENGLISH, new Wording("sv"));
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void aLanguageHasEveryKeyAndNoOther(Wording language) {
    assertThat(language.bundle().keySet())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Sentence.values()).map(Sentence::key).toList());
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void aTranslationShowsTheSameArgumentsAsTheEnglish(Wording language) {
    for (Sentence sentence : Sentence.values()) {
      assertThat(shown(language, sentence))
          .as(sentence.key())
          .isEqualTo(shown(Wording.ENGLISH, sentence));
    }
  }

  private static List<Object> shown(Wording language, Sentence sentence) {
    String said = language.say(sentence, ARGUMENTS);
    return Stream.of(ARGUMENTS).filter(argument -> said.contains(argument.toString())).toList();
  }

  @Test
  void aCommandsWordIsUnderstoodInEveryLanguageAndCase() {
    assertThat(List.of("held", "HÅLLNA"))
        .allMatch(typed -> Wording.isWord(Sentence.WORD_HELD, typed));
    assertThat(List.of("", "hel", "ban"))
        .noneMatch(typed -> Wording.isWord(Sentence.WORD_HELD, typed));
  }

  @Test
  void onlyACodeWithAFileIsALanguage() {
    assertThat(Wording.of("SV")).contains(new Wording("sv"));
    assertThat(List.of("xx", "", "../tidy/vocabulary"))
        .allMatch(code -> Wording.of(code).isEmpty());
  }
}
