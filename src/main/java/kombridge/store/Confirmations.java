package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** Wishes to join or leave that the address has yet to confirm. A token works once. */
public final class Confirmations {
  /** A wish, and the LysKOM person who made it, if it was one. The language may be empty. */
  public record Wish(
      ConfNo conference,
      String address,
      boolean joining,
      ConfNo person,
      @API(status = INTERNAL) boolean digest,
      @API(status = INTERNAL) String language) {
    @API(status = INTERNAL)
    public Wish {}

    /** A wish for every post, in no particular language. */
    public Wish(ConfNo conference, String address, boolean joining, ConfNo person) {
      this(conference, address, joining, person, false, "");
    }
  }

  private final Database db;
  private final Clock clock;

  Confirmations(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /** Returns the token that confirms the wish. */
  public String add(Wish wish, Duration validity) {
    byte[] random = new byte[10];
    new SecureRandom().nextBytes(random);
    String token = HexFormat.of().formatHex(random);
    db.update(
        "INSERT INTO confirmation VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        token,
        wish.conference(),
        wish.address(),
        wish.joining(),
        wish.person(),
        clock.instant().plus(validity),
        wish.digest(),
        wish.language());
    return token;
  }

  public Optional<Wish> find(String token) {
    return db.first(
        "SELECT conference, address, joining, person, digest, language FROM confirmation WHERE"
            + " token = ? AND expires_at > ?",
        row -> new Wish(row.confNo(), row.text(), row.flag(), row.confNo(), row.flag(), row.text()),
        token,
        clock.instant());
  }

  public void remove(String token) {
    db.update("DELETE FROM confirmation WHERE token = ?", token);
  }
}
