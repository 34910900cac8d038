package kombridge.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.kom.Bytes;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a configuration file as editors save it, and reports all of its mistakes at once. */
public final class ConfigFile {
  private ConfigFile() {}

  /** Reads the file, and the password files and systemd credentials that it calls for. */
  public static Config read(Path file) throws ConfigException {
    try {
      return parse(
          file,
          text(file),
          Optional.ofNullable(System.getenv("CREDENTIALS_DIRECTORY")).map(Path::of));
    } catch (IOException e) {
      throw new ConfigException(file + ": " + FileErrors.reason(e));
    }
  }

  /** Reads the text as if it stood in the file, with systemd's credentials in the given folder. */
  public static Config parse(Path file, String text, Optional<Path> credentials)
      throws ConfigException {
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      throw new ConfigException(syntaxError(file, text, toml.errors().get(0)));
    }
    Section root = new Section(toml);
    Config config = new Schema(file.toAbsolutePath().resolveSibling(""), credentials).config(root);
    List<Section.Mistake> mistakes = root.finish();
    if (!mistakes.isEmpty()) {
      throw new ConfigException(
          mistakes.stream()
              .map(m -> file + (m.line() == 0 ? "" : ", line " + m.line()) + ": " + m.text())
              .collect(joining("\n")));
    }
    return config;
  }

  /**
   * The password files that a valid configuration names. Each key is the name of the systemd
   * credential that would be used instead of that file.
   */
  @API(status = INTERNAL)
  public static Map<String, Path> passwordFiles(Path file) throws IOException {
    TomlParseResult toml = Toml.parse(text(file));
    Map<String, Path> files = new TreeMap<>();
    for (String key :
        List.of(
            "lyskom.password",
            "relay.password",
            "mailbox.password",
            "haver.password",
            "oauth.client-secret",
            "oauth.refresh-token")) {
      Optional.ofNullable(toml.getString(key + "-file"))
          .ifPresent(
              name -> files.put(key.replace('.', '-'), file.toAbsolutePath().resolveSibling(name)));
    }
    return files;
  }

  /** The keys that a valid configuration has for one conference, {@code import.tidy} included. */
  @API(status = INTERNAL)
  public static Set<String> keysOf(Path file, ConfNo conference) throws IOException {
    TomlParseResult toml = Toml.parse(text(file));
    Set<String> keys = new HashSet<>(toml.contains("import.tidy") ? Set.of("tidy") : Set.of());
    toml.getArrayOrEmpty("conference").toList().stream()
        .map(TomlTable.class::cast)
        .filter(table -> Long.valueOf(conference.value()).equals(table.getLong("number")))
        .forEach(table -> keys.addAll(table.keySet()));
    return keys;
  }

  /** The text as a TOML string, quotes included. */
  public static String quote(String text) {
    return "\"" + Toml.tomlEscape(text) + "\"";
  }

  private static String syntaxError(Path file, String text, TomlParseError error) {
    int number = error.position().line();
    String line = text.lines().skip(number - 1L).findFirst().orElse("");
    Matcher key = Pattern.compile("\\s*([\\w.-]+)\\s*=").matcher(line);
    // The parser's words quote the input, which must not show a password.
    String words =
        Secret.KEY.matcher(line).find()
            ? "expected the password in quotes, with \\\\ for a backslash"
            : error.getMessage();
    return file + ", line " + number + ": " + (key.lookingAt() ? key.group(1) + ": " : "") + words;
  }

  /** As {@link #text(byte[])}, for the whole file. */
  @API(status = INTERNAL)
  public static String text(Path file) throws IOException {
    return text(Files.readAllBytes(file));
  }

  /**
   * The text of a file that an operator hands over, with LF after each line. A byte-order mark is
   * followed. Without one, a line that is not valid UTF-8 is read as Latin-1.
   */
  @API(status = INTERNAL)
  public static String text(byte[] data) {
    String bytes = new String(data, ISO_8859_1);
    String text =
        bytes.startsWith("\u00ff\u00fe") || bytes.startsWith("\u00fe\u00ff")
            ? new String(data, StandardCharsets.UTF_16)
            : bytes.matches("(?s)([^\0]\0){2}.*")
                ? new String(data, StandardCharsets.UTF_16LE)
                : bytes.lines().map(line -> Bytes.latin1(line).text()).collect(joining("\n"));
    return text.replace("\ufeff", "").lines().collect(joining("\n", "", "\n"));
  }
}
