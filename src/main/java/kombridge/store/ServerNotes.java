package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** What the store remembers of its LysKOM server. */
public final class ServerNotes {
  /** Texts may have been created on this connection, with numbers from {@code createdFrom} on. */
  public record Intent(String boot, int session, ConfNo person, int createdFrom) {}

  /** A server is known by a person and the second in which that person was created. */
  public record Identity(ConfNo person, Instant created) {}

  private final Database db;
  private final Clock clock;

  ServerNotes(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  public Optional<Intent> intent() {
    return words("intent")
        .map(
            w ->
                new Intent(
                    w[0],
                    Integer.parseInt(w[1]),
                    new ConfNo(Integer.parseInt(w[2])),
                    Integer.parseInt(w[3])));
  }

  public void setIntent(Intent intent) {
    set(
        "intent",
        intent.boot()
            + " "
            + intent.session()
            + " "
            + intent.person()
            + " "
            + intent.createdFrom());
  }

  public void clearIntent() {
    db.update("DELETE FROM meta WHERE name = 'intent'");
  }

  public Optional<Identity> identity() {
    return words("identity")
        .map(w -> new Identity(new ConfNo(Integer.parseInt(w[0])), Instant.parse(w[1])));
  }

  public void setIdentity(Identity identity) {
    set("identity", identity.person() + " " + identity.created());
  }

  /** The last boot after which the gateway's work was checked. */
  public Optional<String> checkedBoot() {
    return get("boot");
  }

  public void setCheckedBoot(String boot) {
    set("boot", boot);
  }

  /** The size of the largest text, if that has been learnt during this boot of the server. */
  @API(status = INTERNAL)
  public Optional<Integer> textLimit(String boot) {
    return words("text-limit").filter(w -> w[0].equals(boot)).map(w -> Integer.parseInt(w[1]));
  }

  @API(status = INTERNAL)
  public void setTextLimit(String boot, int bytes) {
    set("text-limit", boot + " " + bytes);
  }

  /** All that was done before this time is in a database that the server has saved. */
  public Instant saveHeard() {
    return get("saved").map(Instant::parse).orElse(Instant.EPOCH);
  }

  public void noteSave() {
    set("saved", clock.instant().toString());
  }

  /** When mail last expired while the server was known to have lost nothing. */
  public Instant swept() {
    return get("swept").map(Instant::parse).orElse(Instant.EPOCH);
  }

  public void noteSwept() {
    set("swept", clock.instant().toString());
  }

  /** Writes something, to show that the store can be written. */
  public void probe() {
    set("probed", clock.instant().toString());
  }

  /** What keeps the daemon from its server, or the empty string. */
  public String trouble() {
    return get("trouble").orElse("");
  }

  public void setTrouble(String trouble) {
    if (!trouble.equals(trouble())) {
      set("trouble", trouble);
    }
  }

  /** Forgets every text, so that the store can serve another server. Mail in line stays. */
  public void forgetServer() {
    db.write(
        () -> {
          List.of(
                  "meta",
                  "step",
                  "imported",
                  "alias",
                  "awaited",
                  "placement",
                  "deleted",
                  "taken_out",
                  "kept",
                  "cursor",
                  "admission",
                  "followed",
                  "setting",
                  "ban",
                  "confirmation")
              .forEach(table -> db.update("DELETE FROM " + table));
          db.update("DELETE FROM chore WHERE kind = 'EXPORT'");
          return db.update(
              "UPDATE inbox SET began = NULL, main_no = NULL, state = CASE state WHEN 'POSTING'"
                  + " THEN 'WAITING' ELSE state END");
        });
  }

  private Optional<String[]> words(String name) {
    return get(name).map(value -> value.split(" ", -1));
  }

  private Optional<String> get(String name) {
    return db.first("SELECT value FROM meta WHERE name = ?", Row::text, name);
  }

  private void set(String name, String value) {
    db.update("INSERT OR REPLACE INTO meta VALUES (?, ?)", name, value);
  }
}
