package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FlowedPropertiesTest {
  @Property(tries = 300, seed = "3676")
  void wrappedTextJoinsToWhatItWas(@ForAll("texts") String text) {
    assertThat(Flowed.unwrap(Flowed.wrap(text), false)).isEqualTo(text + "\n");
  }

  @Property(tries = 300, seed = "3676")
  void aQuotationThatIsReadKeepsItsWordsAndFitsATerminal(@ForAll("texts") String text) {
    String read = Flowed.join(Flowed.wrap(text), false);
    assertThat(read.replaceAll("[>\\s]", "")).isEqualTo(text.replaceAll("[>\\s]", ""));
    assertThat(read.lines().filter(line -> line.startsWith(">") && !line.contains("xx")))
        .allMatch(line -> line.length() < 80);
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> words =
        Arbitraries.of("a", "ord", "From", ">", "--", "", "x".repeat(70), "å☃");
    Arbitrary<String> line =
        Combinators.combine(
                Arbitraries.of("", "  ", "> ", ">> ", "From ", "-- "), words.list().ofMaxSize(40))
            .as((start, rest) -> start + "w " + String.join(" ", rest) + "end");
    return Arbitraries.oneOf(line, Arbitraries.of("", "-- ", ">"))
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(lines -> String.join("\n", lines) + "\nlast");
  }
}
