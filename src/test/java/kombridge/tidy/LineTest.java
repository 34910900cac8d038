package kombridge.tidy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineTest {
  @ParameterizedTest
  @CsvSource({
    "'>>> a > b', 3, a > b",
    "'    >\t> \u00a0>a', 3, a",
    "'     > a', 0, > a",
    "'>     > a', 2, a",
    "'> ', 1, ''"
  })
  void theFirstQuoteMarkMayStandFourSpacesIn(String text, int depth, String words) {
    assertThat(Line.of(text)).isEqualTo(new Line(text, depth, words, false));
  }
}
