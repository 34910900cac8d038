package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * What the state folder has besides its rows: the unused room in the database, its write-ahead log,
 * and files that no row names.
 */
@API(status = INTERNAL)
public final class Remnants {
  /** Reads a stream, without closing it, and says whether it has what is looked for. */
  public interface Search {
    boolean finds(InputStream in) throws IOException;
  }

  private static final int MOST_TRIES = 40;
  private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);

  private final Database db;
  private final Path folder;
  private final Path file;
  private final Clock clock;

  Remnants(Database db, Path folder, Clock clock) {
    this.db = db;
    this.folder = folder;
    this.file = folder.resolve(Store.DATABASE);
    this.clock = clock;
  }

  /**
   * The files that no row names and the gateway has no other use for. The key and {@link InHand}'s
   * file are left out, since they cannot have an address.
   */
  public List<Path> strays() throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        folder.toRealPath(),
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path found, BasicFileAttributes attributes)
              throws IOException {
            if (attributes.isRegularFile()) {
              files.add(folder.resolve(folder.toRealPath().relativize(found)));
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path found, IOException e) throws IOException {
            if (e instanceof NoSuchFileException || found.endsWith("lost+found")) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }
        });
    // The rows are read after the names, since a file is written before its row.
    Set<String> used =
        Set.copyOf(
            db.query(
                "SELECT 'spool/' || file FROM content WHERE file IS NOT NULL UNION ALL SELECT"
                    + " 'files/' || token FROM kept",
                Row::text));
    return files.stream()
        .filter(
            found -> {
              String name = folder.relativize(found).toString();
              return !used.contains(name)
                  && !name.matches("kombridge\\.db(-wal|-shm)?|key|in-hand|[a-z]+\\.lock");
            })
        .toList();
  }

  /** Whether the gateway has made the stray file, so that it expires. */
  public boolean isOurs(Path stray) {
    return Stream.of(Store.SPOOL, Store.FILES)
        .anyMatch(place -> folder.resolve(place).equals(stray.getParent()));
  }

  /** Whether the stray file is ours, and too old to be a mail or a backup that is being written. */
  public boolean isLeftover(Path stray) {
    return isOurs(stray)
        && stray.toFile().lastModified() < clock.instant().minus(Expiry.GRACE).toEpochMilli();
  }

  /** Waits until the daemon is done with what it has in hand now. False if that takes too long. */
  public boolean awaitWorkInHand() throws InterruptedException {
    Set<Long> marks = new HashSet<>(InHand.marks(folder));
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      marks.retainAll(InHand.marks(folder));
      // The export commits a moment after it has put a text down.
      Thread.sleep(BETWEEN_TRIES.toMillis());
      if (marks.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** The bytes in the database's pages that are in use. */
  public long size() {
    return (db.number("PRAGMA page_count") - db.number("PRAGMA freelist_count"))
        * db.number("PRAGMA page_size");
  }

  /**
   * Writes the database anew from its rows, while every other writer waits. Only that clears all
   * unused room: SQLite leaves copies behind when it moves rows between pages.
   */
  public void rewrite() {
    try (Sql sql = new Sql(file)) {
      sql.script("PRAGMA temp_store = FILE; VACUUM");
    } catch (SQLException e) {
      throw new StoreException("cannot rewrite the database", e);
    }
  }

  /** Cuts the free pages off the database, a few at a time. */
  public void dropFreePages() {
    db.shrink(0);
  }

  /**
   * Moves the log into the database, and empties it. False if a reader, such as a backup, stays.
   */
  public boolean emptyLog() throws InterruptedException {
    try (Sql sql = new Sql(file)) {
      // Writers wait while a checkpoint waits for a reader, so it must soon give up.
      sql.script("PRAGMA busy_timeout = 100");
      for (int tries = 0; tries < MOST_TRIES; tries++) {
        sql.query("PRAGMA wal_checkpoint(PASSIVE)", Row::flag);
        if (!sql.query("PRAGMA wal_checkpoint(TRUNCATE)", Row::flag).get(0)) {
          return true;
        }
        Thread.sleep(BETWEEN_TRIES.toMillis());
      }
      return false;
    } catch (SQLException e) {
      throw new StoreException("cannot write the store", e);
    }
  }

  /** Searches every byte of the database's file. */
  public boolean databaseHas(Search search) throws IOException {
    return search.finds(db.bytes(file));
  }
}
