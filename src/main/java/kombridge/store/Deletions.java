package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/**
 * Which deletions of the gateway's texts a crash of lyskomd can still undo. One that the server has
 * saved is lasting: if that text comes back, an operator has restored it from a backup.
 */
@API(status = INTERNAL)
public final class Deletions {
  /** The server announces a save both before and after it. */
  static final int SYNCS_IN_A_SAVE = 2;

  /** A deletion that was heard of. */
  public record Deletion(TextNo text, boolean lasting) {}

  private final Database db;
  private final Clock clock;

  Deletions(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  public void add(TextNo text) {
    db.update(
        "INSERT OR REPLACE INTO deleted (text_no, heard_at) VALUES (?, ?)", text, clock.instant());
  }

  /** Counts one announcement of a save. */
  public void countSync() {
    db.update(
        "UPDATE deleted SET syncs = syncs + 1, lasting = syncs + 1 >= ? WHERE NOT lasting",
        SYNCS_IN_A_SAVE);
  }

  /** A page of the deletions that are not lasting, or that were heard after the given time. */
  public List<Deletion> doubtful(Instant since, TextNo after) {
    return db.query(
        "SELECT text_no, lasting FROM deleted WHERE text_no > ? AND (NOT lasting OR heard_at >= ?)"
            + " ORDER BY text_no LIMIT 500",
        row -> new Deletion(row.textNo(), row.flag()),
        after,
        since);
  }

  /** Forgets the deletion of a text that has been restored. */
  public void forget(TextNo text) {
    db.update("DELETE FROM deleted WHERE text_no = ?", text);
  }
}
