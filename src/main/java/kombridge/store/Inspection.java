package kombridge.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import kombridge.config.FileErrors;
import kombridge.kom.TextNo;

/** Looks for damage in the database, and in the mail and the files that are still of use. */
final class Inspection {
  /** Throws if something cannot be read as it was written. */
  private interface Trial {
    void run() throws IOException;
  }

  private record Mail(long id, Damage.Kind kind) {}

  private final Database db;
  private final Spool spool;
  private final KeptFiles files;
  private final List<Damage> found = new ArrayList<>();

  Inspection(Database db, Spool spool, KeptFiles files) {
    this.db = db;
    this.spool = spool;
    this.files = files;
  }

  List<Damage> run() {
    for (Runnable part :
        List.<Runnable>of(
            this::database, this::incoming, this::outgoing, this::keptFiles, this::originals)) {
      try {
        part.run();
      } catch (StoreException e) {
        if (!StoreException.isDamage(e)) {
          throw e;
        }
        noteDatabase("a page cannot be read");
      }
    }
    return found;
  }

  private void database() {
    db.first("PRAGMA integrity_check(1)", Row::text)
        .filter(words -> !words.equals("ok"))
        .ifPresent(
            words ->
                noteDatabase("SQLite says '" + words.substring(words.lastIndexOf('\n') + 1) + "'"));
  }

  private void noteDatabase(String words) {
    if (found.stream().noneMatch(damage -> damage.kind() == Damage.Kind.DATABASE)) {
      found.add(new Damage(Damage.Kind.DATABASE, Store.DATABASE, "damaged: " + words));
    }
  }

  private void incoming() {
    mails(
        "SELECT id, CASE state WHEN 'DONE' THEN 'IMPORTED' ELSE 'INCOMING' END FROM inbox WHERE"
            + " state <> 'DROPPED' AND id > ? ORDER BY id LIMIT ?",
        "SELECT content FROM inbox WHERE id = ?",
        Entry::label);
  }

  private void outgoing() {
    mails(
        "SELECT id, 'OUTGOING' FROM delivery this WHERE state NOT IN ('SENT', 'DROPPED') AND id ="
            + " (SELECT id FROM delivery WHERE outgoing = this.outgoing AND state NOT IN ('SENT',"
            + " 'DROPPED') ORDER BY id LIMIT 1) AND id > ? ORDER BY id LIMIT ?",
        "SELECT content FROM outgoing JOIN delivery ON outgoing.id = outgoing WHERE delivery.id ="
            + " ?",
        id -> "D" + id);
  }

  private void mails(String page, String content, LongFunction<String> label) {
    Pages.of(
            after ->
                db.query(
                    page,
                    row -> new Mail(row.number(), row.constant(Damage.Kind.class)),
                    after,
                    Pages.SIZE),
            Mail::id)
        .forEach(
            mail ->
                examine(
                    mail.kind(),
                    label.apply(mail.id()),
                    () -> spool.load(content, mail.id()).verify(),
                    () -> db.exists(content, mail.id())));
  }

  private void keptFiles() {
    for (KeptFiles.Kept file : files.all()) {
      examine(
          Damage.Kind.KEPT_FILE,
          file.text().map(text -> "text " + text).orElse(Entry.label(file.entry())),
          () -> files.verified(file),
          () -> files.get(file.token()).isPresent());
    }
  }

  /** An original whose mail is still in the inbox has been examined by {@link #incoming}. */
  private void originals() {
    Originals originals = new Originals(db, spool);
    String page =
        "SELECT text_no FROM original WHERE text_no > ? AND piece = 0 AND entry IS NULL ORDER BY"
            + " text_no LIMIT ?";
    Pages.of(after -> db.query(page, Row::textNo, after, Pages.SIZE), TextNo::value)
        .forEach(
            text ->
                examine(
                    Damage.Kind.IMPORTED,
                    "the original of text " + text,
                    () -> originals.copy(text, OutputStream.nullOutputStream()),
                    () -> originals.find(text).isPresent()));
  }

  /** What the daemon lets expire meanwhile is not missed. */
  private void examine(Damage.Kind kind, String name, Trial trial, BooleanSupplier stillThere) {
    try {
      trial.run();
    } catch (IOException | StoreException e) {
      if (stillThere.getAsBoolean()) {
        found.add(new Damage(kind, name, FileErrors.describe(e)));
      }
    }
  }
}
