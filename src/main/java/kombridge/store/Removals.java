package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/**
 * The recipients that moderators have been heard to take from texts. A crash of lyskomd puts back
 * those that it had not saved, so they are kept until a save or the next boot.
 */
@API(status = INTERNAL)
public final class Removals {
  /** A text was taken out of a conference. */
  public record Removal(TextNo text, ConfNo conference) {}

  private final Database db;

  Removals(Database db) {
    this.db = db;
  }

  public void add(Removal removal) {
    db.update(
        "INSERT OR REPLACE INTO taken_out VALUES (?, ?, 0)", removal.text(), removal.conference());
  }

  /** Forgets a removal that has lasted, or that someone has undone on purpose. */
  public void forget(Removal removal) {
    String row = " FROM taken_out WHERE text_no = ? AND conference = ?";
    // Most recipients that are added were never removed, and a look is cheaper than a commit.
    if (db.exists("SELECT 1" + row, removal.text(), removal.conference())) {
      db.update("DELETE" + row, removal.text(), removal.conference());
    }
  }

  /** Counts one announcement of a save, and forgets the removals that have been saved. */
  public void countSync() {
    db.update("UPDATE taken_out SET syncs = syncs + 1");
    db.update("DELETE FROM taken_out WHERE syncs >= ?", Deletions.SYNCS_IN_A_SAVE);
  }

  public List<Removal> all() {
    return db.query(
        "SELECT text_no, conference FROM taken_out",
        row -> new Removal(row.textNo(), row.confNo()));
  }
}
