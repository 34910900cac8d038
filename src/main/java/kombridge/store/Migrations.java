package kombridge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Brings a store to the newest format. Script N turns format N - 1 into format N, and the format is
 * SQLite's {@code user_version}. A released script is never changed.
 */
record Migrations(List<String> scripts) {
  static final Migrations RELEASED =
      new Migrations(List.of(resource("1.sql"), resource("2.sql"), resource("3.sql")));

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Migrations.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Zero for a database without tables. */
  static int format(Sql sql) throws SQLException {
    return sql.query("PRAGMA user_version", Row::count).get(0);
  }

  /** Takes all steps or none. */
  void apply(Sql sql) throws SQLException {
    int format = format(sql);
    if (format > scripts.size()) {
      throw new StoreException(
          "the store has format "
              + format
              + ", and this kombridge knows formats up to "
              + scripts.size()
              + ": run the newer release again");
    }
    if (format < scripts.size()) {
      sql.script(
          "BEGIN IMMEDIATE;"
              + String.join("\n", scripts.subList(format, scripts.size()))
              + "\nPRAGMA user_version = "
              + scripts.size()
              + "; COMMIT");
    }
    // VACUUM cannot run in a transaction, so the format does not tell whether it has been done.
    if (sql.query("PRAGMA auto_vacuum", Row::count).get(0) == 0) {
      allowShrinking(sql);
    }
  }

  /**
   * Turns on auto-vacuum, which takes a copy of the whole database. If that fails, the file never
   * shrinks, but its free room is still used again.
   */
  private static void allowShrinking(Sql sql) throws SQLException {
    try {
      sql.script("PRAGMA temp_store = FILE; PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
      sql.script("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (SQLException e) {
      LoggerFactory.getLogger(Migrations.class)
          .warn(
              "cannot compact the database; the gateway works, but the file will not shrink when"
                  + " old mail is removed: {}",
              e.getMessage());
    }
    sql.script("PRAGMA temp_store = MEMORY");
  }
}
