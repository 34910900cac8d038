package kombridge.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.stream.Stream;

/**
 * Tells a new store from one that has lost its database or its key. A first start makes the tables,
 * then the key, and only then any row or file. So wherever it is broken off, what it leaves cannot
 * be taken for a loss.
 */
record StateFolder(Path path) {
  /** Whether the folder has anything that only comes after a whole database. */
  boolean hasBeenUsed() {
    return Files.exists(path.resolve(Store.KEY))
        || Stream.of(Store.SPOOL, Store.FILES)
            .map(name -> path.resolve(name).toFile().list())
            .anyMatch(names -> names != null && names.length > 0);
  }

  /** Makes or migrates the database. One that is lost is left exactly as it was found. */
  Database openDatabase() throws IOException, SQLException {
    Path file = path.resolve(Store.DATABASE);
    // SQLite would delete the log of an empty database, and the log may hold the latest mail.
    if (file.toFile().length() == 0) {
      if (hasBeenUsed() || path.resolve(Store.DATABASE + "-wal").toFile().length() > 0) {
        throw lostDatabase(Files.exists(file) ? "empty" : "missing");
      }
      // SQLite gives its other files the mode and the owner of this one.
      PrivateFiles.open(file).close();
    }
    try (Sql sql = new Sql(file)) {
      if (Migrations.format(sql) == 0 && hasBeenUsed()) {
        throw lostDatabase("empty");
      }
      return new Database(file);
    } catch (SQLException e) {
      if (StoreException.isDamage(e)) {
        throw lostDatabase("damaged");
      }
      throw e;
    }
  }

  private StoreException lostDatabase(String how) {
    return new StoreException(
        String.format(
            "%s is %s, but this store has been in use. Stop the daemon, and move"
                + " everything out of %s. Then run kombridge restore FILE with the latest"
                + " backup. Without a backup, run kombridge reindex to start a new store",
            path.resolve(Store.DATABASE), how, path));
  }

  /** Reads the key, or makes one if nothing can have been signed yet. */
  Stamps loadKey(Database db) throws IOException {
    Path file = path.resolve(Store.KEY);
    if (Files.notExists(file)) {
      if (db.query("SELECT name FROM sqlite_schema WHERE type = 'table'", Row::text).stream()
          .anyMatch(table -> db.exists("SELECT 1 FROM " + table + " LIMIT 1"))) {
        throw lostKey("missing");
      }
      byte[] key = new byte[32];
      new SecureRandom().nextBytes(key);
      PrivateFiles.writeInStore(
          file, out -> out.write((HexFormat.of().formatHex(key) + "\n").getBytes(US_ASCII)));
    }
    String hex = Files.readString(file, ISO_8859_1).strip();
    if (!hex.matches("\\p{XDigit}{64}")) {
      throw lostKey(hex.isEmpty() ? "empty" : "damaged");
    }
    return new Stamps(HexFormat.of().parseHex(hex));
  }

  private StoreException lostKey(String how) {
    Path file = path.resolve(Store.KEY);
    return new StoreException(
        String.format(
            "%s is %s, but this store has been in use. As the service's user, restore it from any"
                + " backup: unzip -p FILE key > %s. Without a backup, make a new key. The"
                + " unsubscribe links and bounce addresses in mail that has been sent then stop"
                + " working. To make one: openssl rand -hex 32 > %s",
            file, how, file, file));
  }
}
