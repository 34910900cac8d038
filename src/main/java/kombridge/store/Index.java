package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** The Message-ID index: which mail is which text, where it was put, and who awaits a parent. */
public final class Index {
  /** Ranks after every parent. */
  public static final int UNLINKED = Integer.MAX_VALUE;

  /**
   * The main text of a mail.
   *
   * @param fingerprint the same for every copy of the mail; empty if no mail can be a copy
   * @param variant the same where the same parts were left out
   * @param parentRank lower for a better parent
   */
  public record Known(
      TextNo text,
      String messageId,
      String fingerprint,
      String variant,
      Optional<TextNo> parent,
      int parentRank) {}

  /** A conference that a mail was put in, by which inbox entry, and if it has been taken out. */
  public record Placement(ConfNo conference, long entry, boolean viaList, boolean removed) {}

  /** A reply, and how far down its list of possible parents some name stands. */
  public record Awaiting(Known reply, int position) {}

  private static final String KNOWN =
      "SELECT text_no, message_id, fingerprint, variant, parent_no, coalesce(parent_rank, "
          + UNLINKED
          + ")";

  private final Database db;

  Index(Database db) {
    this.db = db;
  }

  public void add(Known mail) {
    db.update(
        "INSERT OR IGNORE INTO imported VALUES (?1, ?1, ?, nullif(?, ''), ?, ?, ?)",
        mail.text(),
        mail.messageId(),
        mail.fingerprint(),
        mail.variant(),
        mail.parent(),
        mail.parentRank());
  }

  public void addPart(TextNo part, TextNo main) {
    db.update("INSERT OR IGNORE INTO imported (text_no, main_no) VALUES (?, ?)", part, main);
  }

  /** Lets replies find the text by this name: a Message-ID, or what stands in for one. */
  public void addAlias(String name, TextNo text) {
    db.update("INSERT OR IGNORE INTO alias VALUES (?, ?)", name, text);
  }

  public void addPlacement(TextNo text, ConfNo conference, long entry, boolean viaList) {
    db.update(
        "INSERT OR IGNORE INTO placement VALUES (?, ?, ?, ?, 0)", text, conference, entry, viaList);
  }

  public void await(String name, TextNo reply, int position) {
    db.update("INSERT OR IGNORE INTO awaited VALUES (?, ?, ?)", name, reply, position);
  }

  public void relink(TextNo reply, TextNo parent, int rank) {
    db.update(
        "UPDATE imported SET parent_no = ?, parent_rank = ? WHERE text_no = ?",
        parent,
        rank,
        reply);
  }

  /** The main text of the mail that this text is from, if it is from one. */
  public Optional<TextNo> mainOf(TextNo text) {
    return db.first("SELECT main_no FROM imported WHERE text_no = ?", Row::textNo, text);
  }

  public Optional<Known> get(TextNo text) {
    return db.first(KNOWN + " FROM imported WHERE text_no = ?", Index::known, text);
  }

  public List<Known> withFingerprint(String fingerprint) {
    return db.query(
        KNOWN + " FROM imported WHERE fingerprint = ? ORDER BY text_no", Index::known, fingerprint);
  }

  @API(status = INTERNAL)
  public boolean hasOlderFingerprints() {
    return db.exists(
        "SELECT 1 FROM imported INDEXED BY imported_older WHERE fingerprint NOT LIKE '2:%' LIMIT"
            + " 1");
  }

  /**
   * The mails with this Message-ID, which may be empty, whose fingerprints are of an older kind.
   */
  @API(status = INTERNAL)
  public List<Known> withOlderFingerprint(String messageId) {
    return db.query(
        KNOWN
            + " FROM imported WHERE fingerprint NOT LIKE '2:%' AND message_id = ? ORDER BY text_no"
            + " LIMIT 1000",
        Index::known,
        messageId);
  }

  /** The first texts with this name, oldest first, less those known to be deleted. */
  public List<TextNo> named(String name) {
    return db.query(
        "SELECT text_no FROM alias WHERE name = ? AND text_no NOT IN (SELECT text_no FROM deleted)"
            + " ORDER BY text_no LIMIT 50",
        Row::textNo,
        name);
  }

  public List<Placement> placements(TextNo text) {
    return db.query(
        "SELECT conference, entry, via_list, removed FROM placement WHERE text_no = ?",
        row -> new Placement(row.confNo(), row.number(), row.flag(), row.flag()),
        text);
  }

  public List<Awaiting> awaiting(String name) {
    return db.query(
        KNOWN
            + ", position FROM awaited JOIN imported USING (text_no) WHERE name = ? ORDER BY"
            + " text_no",
        row -> new Awaiting(known(row), row.count()),
        name);
  }

  public List<TextNo> repliesTo(TextNo parent) {
    return db.query("SELECT text_no FROM imported WHERE parent_no = ?", Row::textNo, parent);
  }

  /** The text, its parent, that one's parent, and so on. */
  public List<TextNo> lineage(TextNo text) {
    return db.query(
        "WITH RECURSIVE up(no) AS (VALUES (?) UNION SELECT parent_no FROM imported JOIN up ON"
            + " text_no = no WHERE parent_no IS NOT NULL) SELECT no FROM up",
        Row::textNo,
        text);
  }

  @Deprecated
  public void noteDeleted(TextNo text) {
    db.update("INSERT OR IGNORE INTO deleted (text_no) VALUES (?)", text);
  }

  public boolean isDeleted(TextNo text) {
    return db.exists("SELECT 1 FROM deleted WHERE text_no = ?", text);
  }

  /** Deletions that a crash of the server may have undone. */
  @Deprecated
  public List<TextNo> recentlyDeleted() {
    return db.query("SELECT text_no FROM deleted WHERE NOT lasting", Row::textNo);
  }

  public void noteLasting(TextNo deleted) {
    db.update("UPDATE deleted SET lasting = 1 WHERE text_no = ?", deleted);
  }

  /** Notes that a conference was taken from the recipients of a text, or given back. */
  public void noteRemoved(TextNo text, ConfNo conference, boolean removed) {
    if (db.exists(
        "SELECT 1 FROM placement WHERE text_no = ? AND conference = ? AND removed <> ?",
        text,
        conference,
        removed)) {
      db.update(
          "UPDATE placement SET removed = ? WHERE text_no = ? AND conference = ?",
          removed,
          text,
          conference);
    }
  }

  /** Forgets that an entry gave the text further recipients. */
  public void unplace(TextNo text, long entry) {
    db.update("DELETE FROM placement WHERE text_no = ? AND entry = ? AND NOT removed", text, entry);
  }

  /** Forgets texts that are gone. Their replies await a parent again. */
  public void forget(Collection<TextNo> texts) {
    String list = texts.toString();
    db.write(
        () -> {
          for (String table : List.of("imported", "alias", "awaited", "placement")) {
            db.update(
                "DELETE FROM " + table + " WHERE text_no IN (SELECT value FROM json_each(?))",
                list);
          }
          return db.update(
              "UPDATE imported SET parent_no = NULL, parent_rank = NULL WHERE parent_no IN (SELECT"
                  + " value FROM json_each(?))",
              list);
        });
  }

  /** A page of the texts that come from mail, in order. */
  public List<TextNo> textsAfter(TextNo text) {
    return db.query(
        "SELECT text_no FROM imported WHERE text_no > ? ORDER BY text_no LIMIT 1000",
        Row::textNo,
        text);
  }

  /** A page of the mails that have a Message-ID, in order. */
  public List<Known> mailsAfter(TextNo text) {
    return db.query(
        KNOWN + " FROM imported WHERE text_no > ? AND message_id <> '' ORDER BY text_no LIMIT 1000",
        Index::known,
        text);
  }

  /** The Message-IDs that have not come, with the replies to each. */
  public Map<String, List<TextNo>> awaitedIds() {
    return db
        .query(
            "SELECT name, text_no FROM awaited WHERE name LIKE '<%' AND name NOT IN (SELECT name"
                + " FROM alias)",
            row -> Map.entry(row.text(), row.textNo()))
        .stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey,
                TreeMap::new,
                Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  /** The highest number of any text that the store knows. */
  public TextNo highestText() {
    return new TextNo(
        (int)
            db.number(
                "SELECT max(coalesce((SELECT max(text_no) FROM imported), 0), coalesce((SELECT"
                    + " max(highest_text) FROM cursor), 0))"));
  }

  private static Known known(Row row) throws SQLException {
    return new Known(
        row.textNo(), row.text(), row.text(), row.text(), row.optionalTextNo(), row.count());
  }
}
