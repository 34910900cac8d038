package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** What the operator must mend. The daemon notes it here, where {@code status} can see it. */
@API(status = INTERNAL)
public final class Troubles {
  /** What is wrong. */
  public enum Kind {
    /** The relay refuses the gateway. It ends with the next delivery. */
    RELAY,
    /** The relay cannot be reached. It ends with the next connection. */
    RELAY_DOWN,
    /** A thread of the daemon's fails at its work. */
    WORK,
    /** A delivery report has blamed our set-up. Nothing tells when that ends, so it fades. */
    REPORTED,
    /** lyskomd answers, but takes no texts. */
    IMPORT,
    /** The last expiry has met damage in the database. */
    DAMAGE,
    /** The mailbox cannot be read. */
    MAILBOX,
    /** A conference cannot be followed. */
    CONFERENCE,
    /** The relay is at a limit, and nothing is sent. The row's time is when that ends. */
    PAUSE,
    /** The relay has refused a mail for many and taken it for none. It fades, or is retried. */
    REFUSED_FOR_ALL
  }

  /** The relay's words, and when it is tried again. */
  public record Pause(String words, Instant until) {}

  private static final Duration REPORT_SHOWN = Duration.ofDays(1);

  private final Database db;
  private final Clock clock;

  Troubles(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /** The words of the server that is concerned; empty if nothing of this kind is wrong. */
  public Optional<String> get(Kind kind) {
    return db.first(
        "SELECT words FROM trouble WHERE kind = ? AND seen_at > ?",
        Row::text,
        kind,
        fades(kind) ? clock.instant().minus(REPORT_SHOWN) : Instant.EPOCH);
  }

  public void note(Kind kind, String words) {
    if (fades(kind) || !get(kind).equals(Optional.of(words))) {
      put(kind, ConfNo.NONE, words, clock.instant());
    }
  }

  private static boolean fades(Kind kind) {
    return kind == Kind.REPORTED || kind == Kind.REFUSED_FOR_ALL;
  }

  public void clear(Kind kind) {
    if (get(kind).isPresent()) {
      db.update("DELETE FROM trouble WHERE kind = ?", kind);
    }
  }

  /** The pause of all sending, while it lasts. */
  public Optional<Pause> pause() {
    return db.first(
        "SELECT words, seen_at FROM trouble WHERE kind = 'PAUSE' AND seen_at > ?",
        row -> new Pause(row.text(), row.time()),
        clock.instant());
  }

  public void notePause(Pause pause) {
    put(Kind.PAUSE, ConfNo.NONE, pause.words(), pause.until());
  }

  /** The conferences that cannot be followed, each with the reason. */
  public Map<ConfNo, String> conferences() {
    return db.map(
        "SELECT conference, words FROM trouble WHERE kind = 'CONFERENCE'",
        row -> Map.entry(row.confNo(), row.text()));
  }

  public void noteConference(ConfNo conference, String words) {
    put(Kind.CONFERENCE, conference, words, clock.instant());
  }

  public void clearConference(ConfNo conference) {
    db.update("DELETE FROM trouble WHERE kind = 'CONFERENCE' AND conference = ?", conference);
  }

  private void put(Kind kind, ConfNo conference, String words, Instant time) {
    db.update("INSERT OR REPLACE INTO trouble VALUES (?, ?, ?, ?)", kind, conference, words, time);
  }
}
