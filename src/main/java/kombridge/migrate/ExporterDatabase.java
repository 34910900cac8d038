package kombridge.migrate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import kombridge.mime.Plain;
import net.razorvine.pickle.Unpickler;

/**
 * Reads komexportmail's database: a Python shelf, as dumbdbm files or as {@code db_dump -p} prints
 * it.
 */
public final class ExporterDatabase {
  /** The file is not such a database, or is damaged. */
  public static final class Unreadable extends IOException {
    Unreadable(String words) {
      super(words);
    }
  }

  /**
   * One person's export of one conference.
   *
   * @param settings those of sender, footer, citation and filter that are there
   */
  public record Export(
      ConfNo conference, ConfNo person, List<String> addresses, Map<String, String> settings) {}

  private static final Pattern DIRECTORY_LINE =
      Pattern.compile("'([^']*)', \\((\\d{1,9})L?, (\\d{1,9})L?\\)");

  private ExporterDatabase() {}

  /** For dumbdbm, the path may be with or without {@code .dir} or {@code .dat}. */
  public static List<Export> read(Path path) throws IOException {
    String base = path.toString().replaceFirst("\\.(dir|dat|bak)$", "");
    boolean dumb =
        Files.exists(Path.of(base + ".dir"))
            && (!base.equals(path.toString()) || Files.notExists(path));
    Map<String, byte[]> shelf = dumb ? dumbdbm(base) : dump(path);
    List<Export> exports = new ArrayList<>();
    shelf.remove("revision");
    for (Map.Entry<String, byte[]> entry : shelf.entrySet()) {
      try {
        for (Map.Entry<?, ?> person :
            ((Map<?, ?>) new Unpickler().loads(entry.getValue())).entrySet()) {
          exports.add(
              export(
                  entry.getKey(), String.valueOf(person.getKey()), (Map<?, ?>) person.getValue()));
        }
      } catch (IOException | RuntimeException e) {
        throw new Unreadable(
            path + ": the record for conference " + entry.getKey() + " is damaged: " + e);
      }
    }
    exports.sort(
        Comparator.comparing((Export export) -> export.conference().value())
            .thenComparing(export -> export.person().value()));
    return exports;
  }

  private static Export export(String conference, String person, Map<?, ?> values) {
    Map<String, String> settings = new HashMap<>();
    values.forEach(
        (key, value) -> {
          if (value instanceof String text) {
            settings.put(String.valueOf(key), text);
          }
        });
    List<String> addresses =
        values.get("export") instanceof List<?> list
            ? list.stream().map(String::valueOf).toList()
            : List.of();
    return new Export(
        ConfNo.parse(conference).orElseThrow(),
        ConfNo.parse(person).orElseThrow(),
        addresses,
        settings);
  }

  private static Map<String, byte[]> dumbdbm(String base) throws IOException {
    byte[] data = Files.readAllBytes(Path.of(base + ".dat"));
    Map<String, byte[]> shelf = new HashMap<>();
    for (String line : lines(Path.of(base + ".dir"))) {
      Matcher place = DIRECTORY_LINE.matcher(line.strip());
      int start = place.matches() ? Integer.parseInt(place.group(2)) : -1;
      if (start < 0 || start + Integer.parseInt(place.group(3)) > data.length) {
        throw new Unreadable(
            "%s.dir has a line that names nothing in %s.dat: %s"
                .formatted(base, base, Plain.shorten(line, 60)));
      }
      shelf.put(
          place.group(1),
          Arrays.copyOfRange(data, start, start + Integer.parseInt(place.group(3))));
    }
    return shelf;
  }

  private static Map<String, byte[]> dump(Path file) throws IOException {
    List<String> lines = lines(file);
    List<String> trimmed = lines.stream().map(String::strip).toList();
    int start = trimmed.indexOf("HEADER=END") + 1;
    int end = trimmed.indexOf("DATA=END");
    if (start == 0 || !trimmed.contains("format=print")) {
      throw new Unreadable(
          String.format(
              "%s is neither dumbdbm nor a dump. For a Berkeley DB, install db-util and"
                  + " run: db_dump -p %s >exportdb.txt",
              file, file));
    }
    if (end < start || (end - start) % 2 != 0) {
      throw new Unreadable(
          file + " is cut short, or its lines have been broken; run db_dump -p again");
    }
    Map<String, byte[]> shelf = new HashMap<>();
    for (int at = start; at < end; at += 2) {
      String value =
          Pattern.compile("\\\\(\\\\|\\p{XDigit}{2})")
              .matcher(trimmed.get(at + 1))
              .replaceAll(
                  escape ->
                      Matcher.quoteReplacement(
                          escape.group(1).equals("\\")
                              ? "\\"
                              : Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
      shelf.put(trimmed.get(at), value.getBytes(ISO_8859_1));
    }
    return shelf;
  }

  private static List<String> lines(Path file) throws IOException {
    return ConfigFile.text(file).lines().filter(line -> !line.isBlank()).toList();
  }
}
