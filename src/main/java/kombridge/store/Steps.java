package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** What the gateway was about to do in LysKOM and what it has done, text by text. */
public final class Steps {
  /**
   * One planned text.
   *
   * @param digest tells the text from others if its number was never recorded
   * @param createdNo the lowest number that it can have among the texts of the gateway's person
   */
  public record Step(
      long entry, int position, String digest, Optional<TextNo> text, int createdNo) {
    public Step made(TextNo number, int created) {
      return new Step(entry, position, digest, Optional.of(number), created);
    }

    public Step unmade() {
      return new Step(entry, position, digest, Optional.empty(), 0);
    }
  }

  /**
   * A mail that a crash of the server may have touched, and when it was posted by the server's
   * clock.
   *
   * @param saved whether the server has been heard to save since
   */
  public record Exposed(Entry entry, Instant began, Instant ended, boolean saved) {}

  private static final String STEPS =
      "SELECT entry, position, digest, text_no, created_no FROM step ";

  private final Database db;
  private final Clock clock;

  Steps(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /** Records the plan for a mail. False, with nothing changed, if the mail has left the line. */
  public boolean begin(Entry entry, List<ConfNo> targets, List<Step> steps, Instant serverTime) {
    return db.write(
        () -> {
          if (db.update(
                  "UPDATE inbox SET state = 'POSTING', targets = ?, began = CASE state WHEN"
                      + " 'WAITING' THEN ?2 ELSE began END, list = ? WHERE id = ? AND state IN"
                      + " ('WAITING', 'POSTING')",
                  Inbox.column(targets),
                  serverTime,
                  entry.handling().list(),
                  entry.id())
              == 0) {
            return false;
          }
          clear(entry.id());
          steps.forEach(this::put);
          return true;
        });
  }

  /** Undoes {@link #begin} for a waiting mail for which no call has been made. */
  @API(status = INTERNAL)
  public void withdraw(Entry entry) {
    clear(entry.id());
    db.update(
        "UPDATE inbox SET state = 'WAITING', began = NULL, targets = ? WHERE id = ?",
        Inbox.column(entry.targets()),
        entry.id());
  }

  public void put(Step step) {
    db.update(
        "INSERT OR REPLACE INTO step VALUES (?, ?, ?, ?, ?)",
        step.entry(),
        step.position(),
        step.digest(),
        step.text(),
        step.createdNo());
  }

  /** Records that a mail is done with; {@code reason} says why, if it made no texts of its own. */
  public void finish(Entry entry, TextNo main, String reason, Instant serverTime) {
    db.update(
        "UPDATE inbox SET state = 'DONE', passed_on = 1, breaks = 0, main_no = ?, reason = ?, ended"
            + " = ?, began = coalesce(began, ?3), changed_at = ? WHERE id = ?",
        main,
        reason,
        serverTime,
        clock.instant(),
        entry.id());
  }

  public void clear(long entry) {
    db.update("DELETE FROM step WHERE entry = ?", entry);
    db.update("DELETE FROM tidied WHERE entry = ?", entry);
  }

  public List<Step> of(long entry) {
    return db.query(STEPS + "WHERE entry = ? ORDER BY position", Steps::step, entry);
  }

  /** The texts with this number or a higher one that some step is known to have made. */
  public Set<TextNo> textsFrom(TextNo first) {
    return Set.copyOf(db.query("SELECT text_no FROM step WHERE text_no >= ?", Row::textNo, first));
  }

  /** The steps that may have taken effect unrecorded, in the order in which they were taken. */
  public List<Step> unconfirmed() {
    return db.query(
        STEPS
            + "JOIN inbox ON id = entry WHERE state NOT IN ('DONE', 'DROPPED') AND state ="
            + " 'POSTING' AND text_no IS NULL ORDER BY coalesce(origin, id), id, position",
        Steps::step);
  }

  /**
   * Counts a broken connection against each mail that was being posted. Those that have no text yet
   * go back to waiting.
   */
  public void countBreak() {
    db.update(
        "UPDATE inbox SET breaks = breaks + 1, state = CASE WHEN EXISTS (SELECT 1 FROM step WHERE"
            + " entry = id AND text_no IS NOT NULL) THEN state ELSE 'WAITING' END WHERE state NOT"
            + " IN ('DONE', 'DROPPED') AND state = 'POSTING'");
  }

  /**
   * The mails to check after a boot: those not known to be saved, those touched since the save that
   * the server started from, and those with texts past the last that it has from the gateway.
   */
  @Deprecated
  public List<Exposed> exposed(Instant saveHeard, Instant serverSaved, int nextCreated) {
    return exposed(saveHeard, serverSaved, nextCreated, 0, Integer.MAX_VALUE);
  }

  /** A page of the mails to check after a boot: at most so many, after the entry with this ID. */
  @API(status = INTERNAL)
  public List<Exposed> exposed(
      Instant saveHeard, Instant serverSaved, int nextCreated, long after, int most) {
    return db.query(
        Inbox.ENTRIES.replace(" FROM", ", began, ended, state = 'DONE' AND changed_at < ?1 FROM")
            + "WHERE id > ?4 AND (state = 'POSTING' OR (began IS NOT NULL AND state IN ('DONE',"
            + " 'FAILED') AND (changed_at >= ?1 OR ended >= ?2 OR EXISTS (SELECT 1 FROM step WHERE"
            + " entry = id AND created_no >= ?3)))) ORDER BY id LIMIT ?5",
        row -> new Exposed(Inbox.entry(row), row.time(), row.time(), row.flag()),
        saveHeard,
        serverSaved,
        nextCreated,
        after,
        most);
  }

  /** Forgets the numbers among the texts of the gateway's person, when it has become another. */
  public void forgetCreatedNumbers() {
    db.update("UPDATE step SET created_no = 0");
  }

  private static Step step(Row row) throws SQLException {
    return new Step(row.number(), row.count(), row.text(), row.optionalTextNo(), row.count());
  }
}
