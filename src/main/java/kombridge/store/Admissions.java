package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** What the export last knew of its right to read each conference. */
@API(status = INTERNAL)
public final class Admissions {
  /**
   * The gateway's standing in one conference.
   *
   * @param memberSince when its person was added, by the server's clock; the epoch if it was not
   * @param deniedBefore while it is shut out: the server's next text number when it last tried
   */
  public record Admission(Instant memberSince, Optional<TextNo> deniedBefore) {}

  private final Database db;

  Admissions(Database db) {
    this.db = db;
  }

  public Optional<Admission> get(ConfNo conference) {
    return db.first(
        "SELECT member_since, denied_before FROM admission WHERE conference = ?",
        row -> new Admission(row.time(), row.optionalTextNo()),
        conference);
  }

  public void put(ConfNo conference, Admission admission) {
    db.update(
        "INSERT OR REPLACE INTO admission VALUES (?, ?, coalesce(?, 0))",
        conference,
        admission.memberSince(),
        admission.deniedBefore());
  }

  /** Forgets the cursor and the admission of every other conference, so that each starts anew. */
  public void keepOnly(Set<ConfNo> followed) {
    db.write(
        () -> {
          String others = " WHERE conference NOT IN (SELECT value FROM json_each(?))";
          db.update("DELETE FROM cursor" + others, followed.toString());
          return db.update("DELETE FROM admission" + others, followed.toString());
        });
  }
}
