package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** How the announcements in a chat go, for {@code status} and the metrics. */
@API(status = INTERNAL)
public final class ChatNotes {
  private final Database db;

  ChatNotes(Database db) {
    this.db = db;
  }

  /** Empty while the daemon is connected. */
  public String trouble() {
    return db.first("SELECT value FROM meta WHERE name = 'chat trouble'", Row::text)
        .orElse("the daemon has not tried yet");
  }

  public void setTrouble(String words) {
    if (!words.equals(trouble())) {
      db.update("INSERT OR REPLACE INTO meta VALUES ('chat trouble', ?)", words);
    }
  }

  public void forgetTrouble() {
    db.update("DELETE FROM meta WHERE name = 'chat trouble'");
  }

  /** Counts texts as announced or as dropped. */
  public void count(boolean announced, int texts) {
    if (texts > 0) {
      db.update(
          "INSERT INTO meta VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = value + ?2",
          name(announced),
          texts);
    }
  }

  public long total(boolean announced) {
    return db.number("SELECT value FROM meta WHERE name = ?", name(announced));
  }

  private static String name(boolean announced) {
    return announced ? "chat announced" : "chat dropped";
  }
}
