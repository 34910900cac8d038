package kombridge.tidy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineTest {
  @ParameterizedTest
  @CsvSource({
    "'>>> a > b', 3, a > b",
    "'    >\t> \u00a0>a', 3, a",
    "'     > a', 0, > a",
    "'>     > a', 1, > a",
    "'> ', 1, ''"
  })
  void quoteMarksMayStandFourSpacesApart(String text, int depth, String words) {
    assertThat(Line.of(text)).isEqualTo(new Line(text, depth, words, false));
  }

  @Test
  void eachKindOfPatchIsKeptExact() {
    for (String opening :
        new String[] {"diff -u a b", "@@ -1,2 +1,2 @@", "*".repeat(15), "GIT binary patch"}) {
      assertThat(Line.split("Hello\n" + opening + "\n+> new\n-- \nJoe"))
          .extracting(Line::exact)
          .containsExactly(false, true, true, false, false);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "see https://example.com, seeexamplecom",
    "mailto:joe@example.com, joeatexamplecom",
    "a [cid:image001.png] b, ab",
    "a <tel:123456> b, ab",
    "a&nbsp;b, ab",
    "Main.java:12 [main], Mainjava12main",
    "@@@, atatat"
  })
  void whatAMailProgramAddsIsNotCompared(String words, String letters) {
    assertThat(Letters.of(words)).isEqualTo(letters);
  }
}
