package kombridge.store;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import kombridge.config.Config;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes what the store has kept for long enough, and files that nothing refers to. */
final class Expiry {
  /** A file that is being written has no row yet. */
  private static final Duration GRACE = Duration.ofHours(1);

  private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);

  /** The mail that is held by policy. The first condition lets SQLite use its index. */
  static final String HELD =
      " FROM inbox WHERE state NOT IN ('DONE', 'DROPPED') AND state = 'HELD'";

  private Expiry() {}

  static void run(Database db, Path folder, Config.Keep keep, Instant now, boolean serverChecked)
      throws IOException {
    List<String> freed =
        db.write(
            () -> {
              keep.heldSize().ifPresent(quota -> ageBeyond(db, quota));
              String old =
                  " FROM inbox WHERE ((state = 'HELD' AND changed_at < ?) OR (changed_at < ? AND"
                      + " (state = 'DROPPED' OR (state = 'DONE' AND ?)))) AND id NOT IN (SELECT"
                      + " about FROM chore WHERE kind IN ('REQUEST', 'PASS_ON', 'MODERATE',"
                      + " 'LIST_NEWS'))";
              Object[] limits = {now.minus(keep.held()), now.minus(keep.raw()), serverChecked};
              db.query("SELECT id" + old + " AND state = 'HELD'", Row::number, limits)
                  .forEach(
                      id ->
                          db.afterCommit(() -> LOG.info("{} expired while held", Entry.label(id))));
              db.update("DELETE FROM step WHERE entry IN (SELECT id" + old + ")", limits);
              db.update("DELETE FROM tidied WHERE entry IN (SELECT id" + old + ")", limits);
              db.update("DELETE" + old, limits);
              db.update(
                  "DELETE FROM kept WHERE text_no IS NULL AND entry NOT IN (SELECT id FROM inbox"
                      + " WHERE state NOT IN ('DONE', 'DROPPED'))");
              db.update(
                  "DELETE FROM delivery WHERE state NOT IN ('WAITING', 'GATHERED') AND changed_at <"
                      + " CASE state WHEN 'FAILED' THEN ? ELSE ? END AND id NOT IN (SELECT about"
                      + " FROM chore WHERE kind IN ('FAILED', 'GAVE_UP', 'MAIL_REFUSED'))",
                  now.minus(keep.held()),
                  now.minus(keep.sent()));
              db.update("DELETE FROM outgoing WHERE id NOT IN (SELECT outgoing FROM delivery)");
              db.update("DELETE FROM deferral WHERE due_at < ?", now);
              db.update("DELETE FROM confirmation WHERE expires_at < ?", now);
              db.update("DELETE FROM allowance WHERE expires_at < ?", now);
              String unused =
                  " FROM content WHERE id NOT IN (SELECT content FROM inbox UNION SELECT content"
                      + " FROM outgoing)";
              List<String> files =
                  db.query("SELECT file" + unused + " AND file IS NOT NULL", Row::text);
              db.update("DELETE" + unused);
              return files;
            });
    for (String name : freed) {
      Files.deleteIfExists(folder.resolve(Store.SPOOL).resolve(name));
    }
    removeOrphans(
        folder.resolve(Store.SPOOL),
        db.query("SELECT file FROM content WHERE file IS NOT NULL", Row::text),
        now);
    removeOrphans(folder.resolve(Store.FILES), db.query("SELECT token FROM kept", Row::text), now);
  }

  /** Makes the oldest held mail old enough to expire, so that the rest fits in the quota. */
  private static void ageBeyond(Database db, long quota) {
    int count =
        db.update(
            "UPDATE inbox SET changed_at = 0 WHERE id IN (SELECT id FROM (SELECT id, sum(size) OVER"
                + " (ORDER BY id DESC) AS total"
                + HELD
                + ") WHERE total > ?)",
            quota);
    if (count > 0) {
      db.afterCommit(
          () -> LOG.warn("the {} oldest held mails expire early (keep.held-size)", count));
    }
  }

  private static void removeOrphans(Path folder, List<String> used, Instant now)
      throws IOException {
    Set<String> names = Set.copyOf(used);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        long modified = file.toFile().lastModified();
        if (!names.contains(String.valueOf(file.getFileName()))
            && modified < now.minus(GRACE).toEpochMilli()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
