package kombridge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import kombridge.blame.BounceFuzz;
import kombridge.exporter.TextFuzz;
import kombridge.kom.WireFuzz;
import kombridge.lists.OrderFuzz;
import kombridge.migrate.RosterFuzz;
import kombridge.mime.MailFuzz;
import kombridge.mime.MboxFuzz;
import kombridge.mime.PartFuzz;
import kombridge.tidy.TidyFuzz;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the seeds and the findings of scripts/fuzz. Each target asserts what must hold. */
class FuzzInputsTest {
  static List<Path> inputs() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/fuzz"))) {
      return files.filter(file -> file.getParent().toString().endsWith("Fuzz")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void anInputBreaksNoParser(Path input) throws IOException {
    byte[] data = Files.readAllBytes(input);
    switch (input.getParent().getFileName().toString()) {
      case "WireFuzz" -> WireFuzz.fuzzerTestOneInput(data);
      case "MboxFuzz" -> MboxFuzz.fuzzerTestOneInput(data);
      case "TextFuzz" -> TextFuzz.fuzzerTestOneInput(data);
      case "OrderFuzz" -> OrderFuzz.fuzzerTestOneInput(data);
      case "HtmlFuzz" -> PartFuzz.HtmlFuzz.fuzzerTestOneInput(data);
      case "RtfFuzz" -> PartFuzz.RtfFuzz.fuzzerTestOneInput(data);
      case "TnefFuzz" -> PartFuzz.TnefFuzz.fuzzerTestOneInput(data);
      case "PgpFuzz" -> PartFuzz.PgpFuzz.fuzzerTestOneInput(data);
      case "TidyFuzz" -> TidyFuzz.fuzzerTestOneInput(data);
      case "BounceFuzz" -> BounceFuzz.fuzzerTestOneInput(data);
      case "RosterFuzz" -> RosterFuzz.fuzzerTestOneInput(data);
      default -> MailFuzz.fuzzerTestOneInput(data);
    }
  }
}
