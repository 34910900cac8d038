package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/**
 * A queue of list-keeping work. The importer and the exporter add a chore in the transaction that
 * causes it, so that a crash neither loses nor repeats it.
 */
public final class Chores {
  /** What has happened. */
  public enum Kind {
    /** An inbox entry is for the gateway itself. */
    REQUEST,
    /** An inbox entry from a subscriber is new in the conference. */
    PASS_ON,
    /** An inbox entry is held for the conference's supervisor to decide. */
    MODERATE,
    /** The relay has refused a delivery for good. */
    FAILED,
    /** A delivery has been tried for as long as it may. */
    GAVE_UP,
    /** An inbox entry is a mirrored list's notice, or a bounce of what was sent to that list. */
    @API(status = INTERNAL)
    LIST_NEWS
  }

  /** A chore about the inbox entry or the delivery with that ID. */
  public record Chore(long id, Kind kind, long about, ConfNo conference) {}

  private final Database db;
  private final Bell bell = new Bell();

  Chores(Database db) {
    this.db = db;
  }

  public Bell bell() {
    return bell;
  }

  public void add(Kind kind, long about, ConfNo conference) {
    db.update("INSERT INTO chore VALUES (NULL, ?, ?, ?)", kind, about, conference);
    db.afterCommit(bell::ring);
  }

  public List<Chore> after(long id) {
    return db.query(
        "SELECT id, kind, about, conference FROM chore WHERE id > ? ORDER BY id LIMIT 100",
        row -> new Chore(row.number(), row.constant(Kind.class), row.number(), row.confNo()),
        id);
  }

  public void remove(Chore chore) {
    db.update("DELETE FROM chore WHERE id = ?", chore.id());
  }
}
