package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import java.util.Map;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** Which trouble the operator has been told of, and which conferences the daemon has loaded. */
@API(status = INTERNAL)
public final class AlertNotes {
  /** A kind of trouble, and the conference that it concerns, if any. */
  public record Topic(String kind, ConfNo conference) {}

  /** Since when it has lasted, and whether a letter has told of it. */
  public record Episode(Instant since, boolean told) {}

  private final Database db;

  AlertNotes(Database db) {
    this.db = db;
  }

  public Map<Topic, Episode> episodes() {
    return db.map(
        "SELECT kind, conference, since, told FROM alert",
        row -> Map.entry(new Topic(row.text(), row.confNo()), new Episode(row.time(), row.flag())));
  }

  /** It must be called in a transaction. */
  public void replace(Map<Topic, Episode> episodes) {
    db.update("DELETE FROM alert");
    episodes.forEach(
        (topic, episode) ->
            db.update(
                "INSERT INTO alert VALUES (?, ?, ?, ?)",
                topic.kind(),
                topic.conference(),
                episode.since(),
                episode.told()));
  }

  /** What {@link Config#conferenceDigests} gave the daemon when it last read the file. */
  public Map<ConfNo, String> loaded() {
    return db.map(
        "SELECT conference, digest FROM loaded", row -> Map.entry(row.confNo(), row.text()));
  }

  public void noteLoaded(Map<ConfNo, String> digests) {
    if (!digests.equals(loaded())) {
      db.write(
          () -> {
            db.update("DELETE FROM loaded");
            digests.forEach(
                (conference, digest) ->
                    db.update("INSERT INTO loaded VALUES (?, ?)", conference, digest));
            return true;
          });
    }
  }
}
