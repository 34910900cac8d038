package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** Attachments that are too large for a text. Each has a token that cannot be guessed. */
public final class KeptFiles {
  /** A file, and the texts that announce it and its mail, once they exist. */
  public record Kept(
      String token,
      long entry,
      String name,
      long size,
      Optional<TextNo> text,
      Optional<TextNo> main) {}

  private static final String KEPT = "SELECT token, entry, name, size, text_no, main_no FROM kept ";

  private final Database db;
  private final Path folder;

  KeptFiles(Database db, Path folder) {
    this.db = db;
    this.folder = folder;
  }

  /** Stores the file that the text at this position of a mail's plan will announce. */
  public void keep(
      String token, long entry, int position, String name, long size, PrivateFiles.Writer content) {
    try {
      PrivateFiles.writeInStore(folder.resolve(token), content);
    } catch (IOException e) {
      throw new StoreException("cannot keep a large file", e);
    }
    db.update(
        "INSERT OR REPLACE INTO kept VALUES (?, ?, ?, ?, ?, NULL, NULL)",
        token,
        entry,
        position,
        name,
        size);
  }

  /** Notes the numbers of the texts, if a file is kept for this position of a mail's plan. */
  public void attach(long entry, int position, TextNo text, TextNo main) {
    db.update(
        "UPDATE kept SET text_no = ?, main_no = ? WHERE entry = ? AND position = ?",
        text,
        main,
        entry,
        position);
  }

  public Optional<Kept> get(String token) {
    return db.first(KEPT + "WHERE token = ?", KeptFiles::kept, token);
  }

  /** The bytes in the files of all mails but this one. */
  @API(status = INTERNAL)
  public long sizeBesides(long entry) {
    return db.number("SELECT sum(size) FROM kept WHERE entry <> ?", entry);
  }

  /** The file that a text announces. */
  @API(status = INTERNAL)
  public Optional<Kept> announcedBy(TextNo text) {
    return db.first(KEPT + "WHERE text_no = ?", KeptFiles::kept, text);
  }

  public List<Kept> all() {
    return db.query(KEPT + "ORDER BY entry, position", KeptFiles::kept);
  }

  public Path path(Kept file) {
    return folder.resolve(file.token());
  }

  /**
   * The path of a file that is about to be handed out.
   *
   * @throws PermanentFailure if it is missing, or its length has changed
   */
  @API(status = INTERNAL)
  public Path verified(Kept file) throws IOException {
    PermanentFailure.unlessLengthIs(file.size(), path(file));
    return path(file);
  }

  public void remove(Kept file) {
    db.update("DELETE FROM kept WHERE token = ?", file.token());
    db.afterCommit(() -> path(file).toFile().delete());
  }

  private static Kept kept(Row row) throws SQLException {
    return new Kept(
        row.text(),
        row.number(),
        row.text(),
        row.number(),
        row.optionalTextNo(),
        row.optionalTextNo());
  }
}
