package kombridge;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.cli.Kombridge;
import kombridge.config.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What a reader of the manual clicks on, copies or searches for is there, and works. */
class ManualTest {
  private static final Path README = Path.of("README.md");
  private static final String CODE_BLOCK = "(?ms)^ *```.*?^ *```";
  private static final List<String> FOR_DEVELOPERS =
      List.of("architecture.md", "design.md", "performance.md");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(Stream.of(README), docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first group of each match. */
  private static List<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  /** The names that GitHub and its kin give to a page's headings. */
  private static List<String> anchors(Path page) {
    return all("(?m)^#+ (.*)", read(page).replaceAll(CODE_BLOCK, "")).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachLinkLeadsToAFileAndToItsHeading(Path page) {
    for (String link : all("]\\((?!https://)([^)]+)\\)", read(page))) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(target).as(link).exists();
      if (parts.length == 2) {
        assertThat(anchors(target)).as(link).contains(parts[1]);
      }
    }
  }

  @Test
  void theReadmeLinksToEachPage() throws IOException {
    assertThat(all("]\\((docs/[^)#]+)", read(README)))
        .containsAll(pages().stream().skip(1).map(Path::toString).toList());
  }

  @Test
  void eachPageThatTheProgramOrAnExampleNamesExists() throws IOException {
    assertThat(all("([\\w-]+\\.md)\\b", source("src/main", "conf", "bin", "systemd")))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(Path.of("docs", name)).exists());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachTomlExampleIsValidBesideTheRequiredTables(Path page) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "secret\n");
    for (String example : all("(?s)```toml\n(.*?)```", read(page))) {
      String whole =
          "[lyskom]\nperson = 6\npassword = \"secret\"\n"
              + (example.contains("[mail") ? "" : "[mail]\ndomain = \"kom.example.org\"\n")
              + example.replaceAll("/etc/kombridge/[\\w-]+", secret.toString());
      assertThatCode(() -> ConfigFile.parse(folder.resolve("example"), whole, Optional.empty()))
          .as(example)
          .doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachCommandExistsAndHasItsOptions(Path page) {
    CommandLine root = new CommandLine(new Kombridge());
    for (String line :
        all("(?m)(?:`|sudo |\\$ |\\| |bin/|^ +)kombridge (?!ready)([a-z][^`|&#\n]*)", read(page))) {
      CommandLine command = root;
      for (String word : line.split(" ", -1)) {
        if (!command.getSubcommands().isEmpty()) {
          assertThat(command.getSubcommands()).as(line).containsKey(word);
          command = command.getSubcommands().getOrDefault(word, root);
        } else if (word.startsWith("--")) {
          assertThat(command.getCommandSpec().optionsMap()).as(line).containsKey(word);
        }
      }
    }
  }

  @Test
  void eachLineThatTroubleshootingQuotesIsOneThatTheProgramHas() throws IOException {
    String source = source("src/main").replaceAll("\"\\s*\\+ \"", "");
    List<String> quoted =
        all("(?m)^\\| ([^|]*)", read(Path.of("docs/troubleshooting.md"))).stream()
            .map(cell -> cell.replaceFirst(", in `.*", ""))
            .flatMap(cell -> all("`([^`]+)`", cell).stream())
            .flatMap(line -> Stream.of(line.split("…", -1)))
            .map(String::strip)
            .toList();
    assertThat(quoted).hasSizeGreaterThan(40).filteredOn(part -> !source.contains(part)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void anOperatorsPageHasNoWordThatOnlyTheCodeNeeds(Path page) {
    if (!FOR_DEVELOPERS.contains(page.getFileName().toString())) {
      assertThat(
              all(
                  "(?i)\\b(chore|cursor|entry|entries|follower|forecast|intent|placement|stamp|sweep)s?\\b",
                  read(page)))
          .isEmpty();
    }
  }

  private static String source(String... folders) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String name : folders) {
      try (Stream<Path> files = Files.walk(Path.of(name))) {
        text.append(
            files.filter(Files::isRegularFile).map(ManualTest::read).collect(joining("\n")));
      }
    }
    return text.toString();
  }
}
