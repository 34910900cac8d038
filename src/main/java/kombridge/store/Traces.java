package kombridge.store;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/**
 * Finds and removes rows for {@code forget}. Searches hold no lock, and each removal is a short
 * transaction or joins the one that is open.
 */
@API(status = INTERNAL)
public final class Traces {
  /** What becomes of a column's value if it has the address of a person who is forgotten. */
  public enum Fate {
    /** It goes with the mail, the delivery or the subscription, if that is the person's. */
    WITH_OWNER,
    /** The row goes if the value is the address. */
    WISH,
    /** The row goes, also if it has the address without its plus part. */
    LIMIT,
    /** The row goes. The value is a Message-ID, which some programs make from the address. */
    THREAD_NAME,
    /** As {@link #WORDS}, for a Message-ID. */
    MESSAGE_ID,
    /** The address is struck out, and the row stays. */
    WORDS,
    /** A conference's setting, which the daemon has to hear of. */
    SETTING,
    /** It stays, since the gateway needs it, and the operator is told. */
    STAYS,
    /** It is a constant, a number, a hash or a token, and never has an address. */
    NO_ADDRESS
  }

  /** Every column with text or bytes. A test fails if one is missing. */
  static final Map<Fate, String> COLUMNS =
      Map.of(
          Fate.WITH_OWNER,
          """
          content.data inbox.message_id inbox.author inbox.subject tidied.subject tidied.body
          kept.name outgoing.message_id outgoing.subject delivery.recipient turn.recipient
          subscriber.address original.author original.data\
          """,
          Fate.WISH,
          "confirmation.address",
          Fate.LIMIT,
          "allowance.name",
          Fate.THREAD_NAME,
          "alias.name awaited.name",
          Fate.MESSAGE_ID,
          "imported.message_id",
          Fate.WORDS,
          """
          meta.value inbox.sender inbox.request inbox.reason delivery.reason chore.failure
          subscriber.name subscriber.footer application.words trouble.words mailbox_left.words
          original.sender\
          """,
          Fate.SETTING,
          "setting.value",
          Fate.STAYS,
          """
          ban.address mirror.list application.list application.addresses inbox.list original.list
          mailbox.address mailbox.folder mirror.member oauth.client\
          """,
          Fate.NO_ADDRESS,
          """
          meta.name content.file inbox.kind inbox.state inbox.targets inbox.waived inbox.ground
          step.digest imported.fingerprint imported.variant kept.token cursor.boot followed.at_list
          outgoing.kind delivery.state subscriber.state subscriber.source subscriber.delivery
          subscriber.citation confirmation.token setting.name chore.kind mirror.standing
          application.message_id application.stage trouble.kind tidied.omitted tidied.relied_on
          census.box census.state oauth.source oauth.refresh_token oauth.access_token
          subscriber.language confirmation.language
          mailbox_taken.digest alert.kind loaded.digest\
          """);

  /** A value that one or more rows have. */
  public record Value(String table, String column, String text) {}

  /** A mail in the outbox, with its ID. */
  public record Queued(long id, Outgoing mail) {}

  /** A setting that the store has for a conference. */
  public record Stored(ConfNo conference, Served.Setting setting, String value) {}

  private static final String LISTED = " IN (SELECT value FROM json_each(?1))";

  private final Database db;
  private final Spool spool;
  private final Path folder;

  Traces(Database db, Spool spool, Path folder) {
    this.db = db;
    this.spool = spool;
    this.folder = folder;
  }

  /** The values with this fate that may have any of the spellings in them, in any letter case. */
  public List<Value> values(Fate fate, List<String> spellings) {
    List<Value> values = new ArrayList<>();
    for (String name : requireNonNull(COLUMNS.get(fate)).split("\\s+", -1)) {
      String[] halves = name.split("\\.", 2);
      db.query(
              "SELECT DISTINCT " + name + " FROM " + halves[0] + " WHERE " + like(name, spellings),
              Row::text,
              patterns(spellings))
          .forEach(text -> values.add(new Value(halves[0], halves[1], text)));
    }
    return values;
  }

  private static String like(String column, List<String> spellings) {
    return String.join(" OR ", Collections.nCopies(spellings.size(), column + " LIKE ?"));
  }

  /** SQLite knows the letter case of ASCII only, so any character may stand for the others. */
  private static Object[] patterns(List<String> spellings) {
    return spellings.stream().map(text -> "%" + text.replaceAll("[^ -~]", "_") + "%").toArray();
  }

  public void remove(Value value) {
    db.update("DELETE FROM " + value.table() + " WHERE " + value.column() + " = ?", value.text());
  }

  public void replace(Value value, String text) {
    db.update(
        "UPDATE "
            + value.table()
            + " SET "
            + value.column()
            + " = ? WHERE "
            + value.column()
            + " = ?",
        text,
        value.text());
  }

  public List<Stored> settings() {
    return db.query(
        "SELECT conference, name, value FROM setting",
        row -> new Stored(row.confNo(), row.constant(Served.Setting.class), row.text()));
  }

  /** The addresses of subscribers, in any state, that start and end like this. */
  public List<String> subscribedLike(String local, String domain) {
    return db.query(
        "SELECT DISTINCT address FROM subscriber WHERE address LIKE ?",
        Row::text,
        local + "%@" + domain);
  }

  public void removeSubscriber(Subscriber subscriber) {
    db.update("DELETE FROM subscriber WHERE id = ?", subscriber.id());
  }

  /** The entries after the one with this ID, in any state. */
  public Stream<Entry> entriesAfter(long id) {
    return Pages.of(
        after ->
            db.query(
                Inbox.ENTRIES + "WHERE id > ? ORDER BY id LIMIT ?",
                Inbox::entry,
                Math.max(id, after),
                Pages.SIZE),
        Entry::id);
  }

  /** Removes an entry with all that belongs to it. False, with no change, if it is being posted. */
  public boolean removeEntry(long id) {
    return db.write(
        () -> {
          if (db.exists("SELECT 1 FROM inbox WHERE id = ? AND state = 'POSTING'", id)) {
            return false;
          }
          long content = db.number("SELECT content FROM inbox WHERE id = ?", id);
          for (String table : List.of("step", "tidied", "original")) {
            db.update("DELETE FROM " + table + " WHERE entry = ?", id);
          }
          db.update("DELETE FROM chore WHERE about = ? AND " + Chores.OF_ENTRY, id);
          db.update("DELETE FROM inbox WHERE id = ?", id);
          removeContent(content);
          return true;
        });
  }

  /** The outgoing mail after the one with this ID. */
  public Stream<Queued> outgoingAfter(long id) {
    return Pages.of(
        after ->
            db.query(
                "SELECT id, kind, conference, text_no, message_id, subject FROM outgoing WHERE id >"
                    + " ? ORDER BY id LIMIT ?",
                row -> new Queued(row.number(), Outbox.outgoing(row)),
                Math.max(id, after),
                Pages.SIZE),
        Queued::id);
  }

  public Blob raw(Queued mail) {
    return spool.load("SELECT content FROM outgoing WHERE id = ?", mail.id());
  }

  public boolean exists(Queued mail) {
    return db.exists("SELECT 1 FROM outgoing WHERE id = ?", mail.id());
  }

  /** Whether the mail has a delivery to any other address than these. */
  public boolean goesToOthers(Queued mail, List<String> addresses) {
    return db.exists(
        "SELECT 1 FROM delivery WHERE outgoing = ?2 AND recipient NOT" + LISTED + " LIMIT 1",
        Pages.json(addresses),
        mail.id());
  }

  /** The IDs of the deliveries to any of the addresses. */
  public List<Long> deliveriesTo(List<String> addresses) {
    return db.query(
        "SELECT id FROM delivery WHERE recipient" + LISTED, Row::number, Pages.json(addresses));
  }

  public List<Long> deliveriesOf(Queued mail) {
    return db.query("SELECT id FROM delivery WHERE outgoing = ?", Row::number, mail.id());
  }

  /** The IDs of the mail's deliveries that have yet to be sent. */
  public List<Long> unsentOf(Queued mail) {
    return db.query(
        "SELECT id FROM delivery WHERE outgoing = ? AND +state NOT IN ('SENT', 'DROPPED')",
        Row::number,
        mail.id());
  }

  /**
   * The IDs of the deliveries of a digest's posts to the readers who have yet to get the digest.
   */
  public List<Long> unsentIn(Queued digest) {
    return db.query(
        "SELECT id FROM delivery WHERE reason = ? AND subscriber IN (SELECT subscriber FROM"
            + " delivery WHERE outgoing = ? AND +state IN ('WAITING', 'FAILED'))",
        Row::number,
        DigestPosts.IN_DIGEST + digest.mail().messageId(),
        digest.id());
  }

  /** Has a post that went into a digest wait for its reader's next one. */
  public void gatherAgain(long delivery) {
    db.update(
        "UPDATE delivery SET state = 'GATHERED', reason = '' WHERE id = ? AND state = 'SENT'",
        delivery);
  }

  /** Removes a delivery, and its mail if nobody else gets that. */
  public void removeDelivery(long id) {
    db.write(
        () -> {
          long outgoing = db.number("SELECT outgoing FROM delivery WHERE id = ?", id);
          // The triggers give a recipient the next turn on a change of state, not on a deletion.
          db.update("UPDATE delivery SET state = 'DROPPED' WHERE id = ? AND state = 'WAITING'", id);
          db.update("DELETE FROM chore WHERE about = ? AND " + Chores.OF_DELIVERY, id);
          db.update("DELETE FROM delivery WHERE id = ?", id);
          removeIfUndelivered(outgoing);
          return true;
        });
  }

  /** Removes an outgoing mail that has no deliveries. */
  public void removeIfUndelivered(long outgoing) {
    db.write(
        () -> {
          long content = db.number("SELECT content FROM outgoing WHERE id = ?", outgoing);
          db.update(
              "DELETE FROM outgoing WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM delivery WHERE"
                  + " outgoing = ?1)",
              outgoing);
          removeContent(content);
          return true;
        });
  }

  /** The IDs of raw mail whose entries have expired a moment before it. */
  public List<Long> unusedContent() {
    return db.query("SELECT id FROM content WHERE" + Spool.UNUSED, Row::number);
  }

  /** Removes a raw mail, unless something has it. */
  public void removeContent(long id) {
    db.write(
        () -> {
          String row = " FROM content WHERE id = ? AND" + Spool.UNUSED;
          db.query("SELECT file" + row + " AND file IS NOT NULL", Row::text, id)
              .forEach(name -> removeAfterCommit(folder.resolve(Store.SPOOL).resolve(name)));
          return db.update("DELETE" + row, id);
        });
  }

  /** The file is made old first, so that if the process is killed it is known for a leftover. */
  public void removeAfterCommit(Path file) {
    file.toFile().setLastModified(0);
    db.afterCommit(() -> file.toFile().delete());
  }

  /** The main texts that have originals by any of these authors. */
  public List<TextNo> originalsBy(List<String> addresses) {
    return db.query(
        "SELECT DISTINCT text_no FROM original WHERE author" + LISTED,
        Row::textNo,
        Pages.json(addresses));
  }

  public boolean hasOriginals() {
    return db.exists("SELECT 1 FROM original LIMIT 1");
  }
}
