package kombridge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import kombridge.config.ConfigException;
import kombridge.release.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What holds for the samples of every released format, however many migrations follow it. A
 * subclass names the format, and checks that its samples read as they were written.
 */
abstract class ReleasedFormat {
  /** The tables that a migration has dropped, each with the table that has its rows now. */
  private static final Map<String, String> MOVED = Map.of("deferral", "turn");

  @TempDir Path folder;

  private final int format;
  private final int tableCount;
  private final String scriptSha256;

  ReleasedFormat(int format, int tableCount, String scriptSha256) {
    this.format = format;
    this.tableCount = tableCount;
    this.scriptSha256 = scriptSha256;
  }

  /** Opens the folder's {@code state} with the configuration and the clock that wrote it. */
  abstract Store open(Path unpacked) throws IOException, ConfigException;

  /** Opens a copy of a sample, and so migrates it. */
  final Store open(String sample) throws IOException, ConfigException {
    return open(unpack(sample, "new"));
  }

  /** The database of a sample, as the release left it. */
  final Sql asReleased(String sample) throws IOException, SQLException {
    return database(unpack(sample, "old"));
  }

  static List<String> tables(Sql sql) throws SQLException {
    return sql.query("SELECT name FROM sqlite_schema WHERE type = 'table'", Row::text);
  }

  @Test
  void theReleasedScriptIsUnchanged() throws Exception {
    List<String> scripts = Migrations.RELEASED.scripts().subList(0, format);
    try (Sql released = asReleased("store.zip");
        Sql fresh = new Sql(folder.resolve("fresh.db"))) {
      new Migrations(scripts).apply(fresh);
      assertThat(schema(fresh)).isEqualTo(schema(released));
    }
    // The schema does not show the statements that convert the rows of the format before.
    byte[] sum =
        MessageDigest.getInstance("SHA-256").digest(scripts.get(format - 1).getBytes(UTF_8));
    assertThat(HexFormat.of().formatHex(sum)).isEqualTo(scriptSha256);
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void anOpenedSampleIsSoundAndHasTheSchemaOfANewStore(String sample) throws Exception {
    open(sample).close();
    Stores.at(folder.resolve("fresh"), Instant.EPOCH).close();
    try (Sql after = database(folder.resolve("new"));
        Sql fresh = database(folder.resolve("fresh"))) {
      assertThat(after.query("PRAGMA integrity_check", Row::text)).containsExactly("ok");
      assertThat(after.query("PRAGMA user_version", Row::count))
          .containsExactly(Migrations.RELEASED.scripts().size());
      assertThat(schema(after)).isEqualTo(schema(fresh));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void everyRowOfEveryTableSurvives(String sample) throws Exception {
    open(sample).close();
    try (Sql before = asReleased(sample);
        Sql after = database(folder.resolve("new"))) {
      assertThat(before.query("PRAGMA user_version", Row::count)).containsExactly(format);
      assertThat(tables(before)).hasSize(tableCount);
      for (String table : tables(before)) {
        List<String> columns =
            before.query(
                "SELECT 'quote(' || name || ')' FROM pragma_table_info(?)", Row::text, table);
        String rowsOf = "SELECT " + String.join(" || ' ' || ", columns) + " FROM ";
        List<String> written = before.query(rowsOf + table, Row::text);
        assertThat(written).as(table).isNotEmpty();
        assertThat(after.query(rowsOf + MOVED.getOrDefault(table, table), Row::text))
            .as(table)
            .containsAll(written);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void everySpooledMailAndKeptFileSurvives(String sample) throws Exception {
    open(sample).close();
    Path before = unpack("store.zip", "old").resolve("state");
    for (String subfolder : List.of("spool", "files")) {
      try (Stream<Path> files = Files.list(before.resolve(subfolder))) {
        assertThat(files)
            .isNotEmpty()
            .allSatisfy(
                file ->
                    assertThat(folder.resolve("new/state").resolve(before.relativize(file)))
                        .hasSameBinaryContentAs(file));
      }
    }
  }

  /** Lays a sample out as the folder {@code state} below the one that is returned. */
  private Path unpack(String sample, String name) throws IOException {
    Path state = folder.resolve(name).resolve("state");
    Path zip = Released.samples(format).resolve(sample);
    if (sample.equals("backup.zip")) {
      Backup.restore(zip, state);
      return folder.resolve(name);
    }
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      for (ZipEntry member = in.getNextEntry(); member != null; member = in.getNextEntry()) {
        Path file = state.resolve(member.getName());
        Files.createDirectories(file.getParent());
        Files.copy(in, file);
      }
    }
    return folder.resolve(name);
  }

  private static Sql database(Path unpacked) throws SQLException {
    return new Sql(unpacked.resolve("state/kombridge.db"));
  }

  private static List<String> schema(Sql sql) throws SQLException {
    return sql.query("SELECT sql FROM sqlite_schema ORDER BY name", Row::text);
  }
}
