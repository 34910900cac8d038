package kombridge.store;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import kombridge.config.Config;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes what the store has kept for long enough, and files that nothing refers to. It works in
 * short transactions, so that mail gets its turn between them. What lies on a damaged page cannot
 * be removed, so that is passed over.
 */
final class Expiry {
  /** A file without a row is left alone for this long, since it may still be being written. */
  static final Duration GRACE = Duration.ofHours(1);

  private static final Logger LOG = LoggerFactory.getLogger(Expiry.class);

  /** If damage hides a table's IDs, this many ranges in a row are guessed before giving up. */
  private static final int MOST_BLIND_BATCHES = 3;

  /** This many free pages are left for new mail. */
  private static final int SPARE_PAGES = 256;

  private final Database db;
  private final Originals originals;
  private final Path folder;
  private final Config.Keep keep;
  private final Instant now;
  private boolean sound = true;

  Expiry(Database db, Originals originals, Path folder, Config.Keep keep, Instant now) {
    this.db = db;
    this.originals = originals;
    this.folder = folder;
    this.keep = keep;
    this.now = now;
  }

  /** False if it has met damage. */
  boolean run(boolean serverChecked) {
    attempt(() -> keep.heldSize().ifPresent(this::ageBeyond));
    if (serverChecked && keep.originals().isPresent()) {
      Instant before = now.minus(keep.raw());
      inPages("inbox", (from, to) -> originals.takeOver(from, to, before, keep.originals().get()));
    }
    attempt(() -> originals.trim(keep.originals()));
    inBatches("inbox", (from, to) -> removeEntries(from, to, serverChecked));
    inBatches(
        "delivery",
        (from, to) ->
            db.update(
                "DELETE FROM delivery WHERE id > ? AND id <= ? AND state NOT IN ('WAITING',"
                    + " 'GATHERED') AND changed_at < CASE state WHEN 'FAILED' THEN ? ELSE ? END AND"
                    + " NOT EXISTS (SELECT 1 FROM chore WHERE about = delivery.id AND "
                    + Chores.OF_DELIVERY
                    + ")",
                from,
                to,
                now.minus(keep.held()),
                now.minus(keep.sent())));
    inBatches(
        "outgoing",
        (from, to) ->
            db.update(
                "DELETE FROM outgoing WHERE id > ? AND id <= ? AND NOT EXISTS (SELECT 1 FROM"
                    + " delivery WHERE outgoing = outgoing.id)",
                from,
                to));
    inBatches("content", this::removeContent);
    attempt(
        () -> {
          db.update(
              "DELETE FROM kept WHERE text_no IS NULL AND NOT EXISTS (SELECT 1 FROM inbox WHERE id"
                  + " = entry AND state NOT IN ('DONE', 'DROPPED'))");
          db.update("DELETE FROM confirmation WHERE expires_at < ?", now);
          db.update(
              "DELETE FROM allowance WHERE expires_at < ? AND name <> ?", now, Allowances.RELAY);
        });
    attempt(() -> removeOrphans(Store.SPOOL, "SELECT file FROM content WHERE file IS NOT NULL"));
    attempt(() -> removeOrphans(Store.FILES, "SELECT token FROM kept"));
    attempt(() -> db.shrink(SPARE_PAGES));
    return sound;
  }

  /** False if the work has met damage. */
  private boolean attempt(Runnable work) {
    try {
      work.run();
      return true;
    } catch (StoreException e) {
      if (!StoreException.isDamage(e)) {
        throw e;
      }
      sound = false;
      return false;
    }
  }

  /** As {@link #inPages}, with a transaction for each page. */
  private void inBatches(String table, BiFunction<Long, Long, Integer> work) {
    inPages(table, (from, to) -> db.writeGently(() -> work.apply(from, to)));
  }

  /** Runs the work for each page of a table, with the IDs that it starts after and ends at. */
  private void inPages(String table, BiConsumer<Long, Long> work) {
    String last =
        "SELECT max(id) FROM (SELECT id FROM " + table + " WHERE id > ? ORDER BY id LIMIT ?)";
    long from = 0;
    for (int blind = 0; blind < MOST_BLIND_BATCHES; ) {
      long start = from;
      AtomicLong end = new AtomicLong(start + Pages.SIZE);
      blind = attempt(() -> end.set(db.number(last, start, Pages.SIZE))) ? 0 : blind + 1;
      if (end.get() == 0) {
        return;
      }
      aroundDamage(start, end.get(), work);
      from = end.get();
    }
  }

  /** Halves a range that meets damage, until only the damaged rows are left undone. */
  private void aroundDamage(long from, long to, BiConsumer<Long, Long> work) {
    if (!attempt(() -> work.accept(from, to)) && to - from > 1) {
      aroundDamage(from, (from + to) / 2, work);
      aroundDamage((from + to) / 2, to, work);
    }
  }

  private int removeEntries(long from, long to, boolean serverChecked) {
    String old =
        " FROM inbox WHERE id > ? AND id <= ? AND ((state = 'HELD' AND changed_at < ?) OR"
            + " (changed_at < ? AND (state = 'DROPPED' OR (state = 'DONE' AND ?)))) AND NOT EXISTS"
            + " (SELECT 1 FROM chore WHERE about = inbox.id AND "
            + Chores.OF_ENTRY
            + ")";
    Object[] limits = {from, to, now.minus(keep.held()), now.minus(keep.raw()), serverChecked};
    db.query("SELECT id" + old + " AND +state = 'HELD'", Row::number, limits)
        .forEach(id -> db.afterCommit(() -> LOG.info("{} expired while held", Entry.label(id))));
    db.update("DELETE FROM original WHERE entry IN (SELECT id" + old + ")", limits);
    db.update("DELETE FROM step WHERE entry IN (SELECT id" + old + ")", limits);
    db.update("DELETE FROM tidied WHERE entry IN (SELECT id" + old + ")", limits);
    return db.update("DELETE" + old, limits);
  }

  /** If a file cannot be deleted now, {@link #removeOrphans} takes it in a later run. */
  private int removeContent(long from, long to) {
    String unused = " FROM content WHERE id > ? AND id <= ? AND" + Spool.UNUSED;
    for (String name :
        db.query("SELECT file" + unused + " AND file IS NOT NULL", Row::text, from, to)) {
      db.afterCommit(() -> folder.resolve(Store.SPOOL).resolve(name).toFile().delete());
    }
    return db.update("DELETE" + unused, from, to);
  }

  /** Makes the oldest held mail old enough to expire, so that the rest fits in the quota. */
  private void ageBeyond(long quota) {
    int count =
        db.update(
            "UPDATE inbox SET changed_at = 0 WHERE id IN (SELECT id FROM (SELECT id, sum(size) OVER"
                + " (ORDER BY id DESC) AS total FROM inbox WHERE state NOT IN ('DONE', 'DROPPED')"
                + " AND state = 'HELD') WHERE total > ?)",
            quota);
    if (count > 0) {
      db.afterCommit(
          () -> LOG.warn("held mail exceeds keep.held-size, so the oldest {} are removed", count));
    }
  }

  private void removeOrphans(String place, String used) {
    Set<String> names = Set.copyOf(db.query(used, Row::text));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.resolve(place))) {
      for (Path file : files) {
        long modified = file.toFile().lastModified();
        if (!names.contains(String.valueOf(file.getFileName()))
            && modified < now.minus(GRACE).toEpochMilli()) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException e) {
      throw new StoreException("cannot remove expired files", e);
    }
  }
}
