package kombridge.store;

import java.nio.file.Path;
import java.sql.SQLException;

/**
 * Copies a damaged database into a sound one. Indexes are built anew. A raw mail that cannot be
 * read becomes a {@link Blob#lost}, so that its entry keeps its place and no later mail gets its
 * ID. An original that cannot be read is left out. Damage to any other row fails the copy, since
 * nobody could say what had been lost.
 */
final class Salvage {
  private static final String SCHEMA =
      "SELECT sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite%' AND type ";

  private Salvage() {}

  /**
   * The target must be empty. It gets a connection of its own, since SQLite lets no transaction
   * write once it has met damage.
   */
  static void copy(Path damaged, Path target) throws SQLException {
    try (Sql from = new Sql(damaged);
        Sql to = new Sql(target)) {
      from.script("BEGIN");
      to.script("BEGIN");
      for (String statement : from.query(SCHEMA + "= 'table'", Row::text)) {
        to.script(statement);
      }
      // Filling a table sets its counter in sqlite_sequence, so the true counters come last.
      for (String table :
          from.query(
              "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('content',"
                  + " 'original') ORDER BY name = 'sqlite_sequence'",
              Row::text)) {
        to.script("DELETE FROM " + table);
        copyRows(from, to, table, " NOT INDEXED");
      }
      for (long id :
          to.query("SELECT content FROM inbox UNION SELECT content FROM outgoing", Row::number)) {
        copyUnlessDamaged(from, to, "content", " NOT INDEXED WHERE id = ?", id);
        to.update(
            "INSERT OR IGNORE INTO content VALUES (?, x'', NULL, 0, ?)", id, Blob.lost().checksum);
      }
      for (long text : to.query("SELECT text_no FROM imported", Row::number)) {
        if (!copyUnlessDamaged(from, to, "original", " WHERE text_no = ?", text)) {
          to.update("DELETE FROM original WHERE text_no = ?", text);
        }
      }
      for (String statement : from.query(SCHEMA + "<> 'table'", Row::text)) {
        to.script(statement);
      }
      to.update("DELETE FROM trouble WHERE kind = ?", Troubles.Kind.DAMAGE);
      to.script("PRAGMA user_version = " + Migrations.format(from) + "; COMMIT");
    }
  }

  /** False if it has met damage. Some of the rows may have been copied even so. */
  private static boolean copyUnlessDamaged(Sql from, Sql to, String table, String where, long id)
      throws SQLException {
    try {
      copyRows(from, to, table, where, id);
      return true;
    } catch (SQLException e) {
      if (!StoreException.isDamage(e)) {
        throw e;
      }
      return false;
    }
  }

  private static void copyRows(Sql from, Sql to, String table, String where, Object... arguments)
      throws SQLException {
    from.query(
        "SELECT * FROM " + table + where,
        row -> {
          Object[] values = row.all();
          return to.update(
              "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(values.length - 1) + ")",
              values);
        },
        arguments);
  }
}
