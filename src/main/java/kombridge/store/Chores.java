package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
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
    /** The relay has refused a delivery for a fault of its address. */
    FAILED,
    /** A delivery has failed with nobody to blame, as when it has been tried for too long. */
    GAVE_UP,
    /** An inbox entry is a mirrored list's notice, or a bounce of what was sent to that list. */
    @API(status = INTERNAL)
    LIST_NEWS,
    /** The relay has refused a delivery for the mail's size or content. */
    @API(status = INTERNAL)
    MAIL_REFUSED,
    /** A text waits for its time, or could not be made into mail. It is the export that does it. */
    @API(status = INTERNAL)
    EXPORT
  }

  /** A chore about the inbox entry, the delivery or the text with that number. */
  public record Chore(long id, Kind kind, long about, ConfNo conference) {}

  /** A chore that has failed, and waits for the operator. */
  @API(status = INTERNAL)
  public record SetAside(Chore chore, String reason, Instant since) {
    /** The ID by which the log and the commands know it. */
    public String label() {
      return "C" + chore.id();
    }

    /** What was to be done, in words for the operator. */
    public String what() {
      return switch (chore.kind()) {
        case EXPORT -> "the export of text " + chore.about();
        case PASS_ON -> "passing on " + Entry.label(chore.about());
        case FAILED, GAVE_UP, MAIL_REFUSED -> "the notice about the failure of D" + chore.about();
        case REQUEST, MODERATE, LIST_NEWS -> "the letter about " + Entry.label(chore.about());
      };
    }
  }

  /** Conditions on a chore's row, which say whether its number is an entry's or a delivery's. */
  static final String OF_ENTRY = "kind IN ('REQUEST', 'PASS_ON', 'MODERATE', 'LIST_NEWS')";

  static final String OF_DELIVERY = "kind IN ('FAILED', 'GAVE_UP', 'MAIL_REFUSED')";

  private static final String CHORES =
      "SELECT id, kind, about, conference FROM chore WHERE failure IS NULL AND ";

  private static final String EXPORT_OF = " WHERE kind = 'EXPORT' AND about = ? AND conference = ?";

  private final Database db;
  private final Clock clock;
  private final Bell bell = new Bell();

  Chores(Database db, Clock clock) {
    this.clock = clock;
    this.db = db;
  }

  public Bell bell() {
    return bell;
  }

  public void add(Kind kind, long about, ConfNo conference) {
    db.update(
        "INSERT INTO chore (kind, about, conference) VALUES (?, ?, ?)", kind, about, conference);
    db.afterCommit(bell::ring);
  }

  /** A page of the list-keeping that is to be done. */
  public List<Chore> after(long id) {
    return db.query(
        CHORES + "kind <> 'EXPORT' AND id > ? ORDER BY id LIMIT 100", Chores::chore, id);
  }

  /**
   * The texts whose time has come, and those that the operator wants tried again. No text waits for
   * more than a day, unless the clock has been set back.
   */
  @API(status = INTERNAL)
  public List<Chore> exports() {
    return db.query(
        CHORES + "kind = 'EXPORT' AND due_at NOT BETWEEN ? AND ? ORDER BY due_at, id LIMIT 100",
        Chores::chore,
        clock.instant(),
        clock.instant().plus(Duration.ofHours(25)));
  }

  @API(status = INTERNAL)
  public void addExport(TextNo text, ConfNo conference, Instant due) {
    db.update(
        "INSERT INTO chore (kind, about, conference, due_at) VALUES ('EXPORT', ?, ?, ?)",
        text,
        conference,
        due);
  }

  /** When the text is to leave the conference, if it waits. */
  @API(status = INTERNAL)
  public Optional<Instant> dueAt(TextNo text, ConfNo conference) {
    return db.first(
        "SELECT due_at FROM chore" + EXPORT_OF + " AND failure IS NULL",
        Row::time,
        text,
        conference);
  }

  /** The texts that wait in the conference and have the nearest numbers. */
  @API(status = INTERNAL)
  public List<TextNo> waitingNear(TextNo text, ConfNo conference, int most) {
    return db.query(
        "SELECT about FROM chore WHERE failure IS NULL AND kind = 'EXPORT' AND conference = ? ORDER"
            + " BY abs(about - ?) LIMIT ?",
        Row::textNo,
        conference,
        text,
        most);
  }

  @API(status = INTERNAL)
  public void removeExport(TextNo text, ConfNo conference) {
    db.update("DELETE FROM chore" + EXPORT_OF, text, conference);
  }

  /** Keeps a chore, with the reason why it failed. One with the ID zero is new, and gets an ID. */
  @API(status = INTERNAL)
  public SetAside setAside(Chore chore, String reason) {
    Instant now = clock.instant();
    long id =
        db.insert(
            "INSERT OR REPLACE INTO chore VALUES (nullif(?, 0), ?, ?, ?, ?, ?, 0)",
            chore.id(),
            chore.kind(),
            chore.about(),
            chore.conference(),
            reason,
            now);
    return new SetAside(
        new Chore(id, chore.kind(), chore.about(), chore.conference()), reason, now);
  }

  @API(status = INTERNAL)
  public List<SetAside> allSetAside() {
    return db.query(
        "SELECT id, kind, about, conference, failure, failed_at FROM chore WHERE failure IS NOT"
            + " NULL ORDER BY id",
        row -> new SetAside(chore(row), row.text(), row.time()));
  }

  /** The chore with a label such as {@code C12}, if it is set aside. */
  @API(status = INTERNAL)
  public Optional<SetAside> labelled(String label) {
    return label.matches("[Cc]\\d+")
        ? allSetAside().stream().filter(found -> found.label().equalsIgnoreCase(label)).findFirst()
        : Optional.empty();
  }

  /** Has a chore that is set aside tried again. */
  @API(status = INTERNAL)
  public void retry(Chore chore) {
    db.update("UPDATE chore SET failure = NULL WHERE id = ?", chore.id());
  }

  private static Chore chore(Row row) throws SQLException {
    return new Chore(row.number(), row.constant(Kind.class), row.number(), row.confNo());
  }

  public void remove(Chore chore) {
    db.update("DELETE FROM chore WHERE id = ?", chore.id());
  }
}
