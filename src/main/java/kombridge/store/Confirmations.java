package kombridge.store;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import kombridge.kom.ConfNo;

/** Wishes to join or leave that the address has yet to confirm. A token works once. */
public final class Confirmations {
  /** A wish, and the LysKOM person who made it, if it was one. */
  public record Wish(ConfNo conference, String address, boolean joining, ConfNo person) {}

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
        "INSERT INTO confirmation VALUES (?, ?, ?, ?, ?, ?)",
        token,
        wish.conference(),
        wish.address(),
        wish.joining(),
        wish.person(),
        clock.instant().plus(validity));
    return token;
  }

  public Optional<Wish> find(String token) {
    return db.first(
        "SELECT conference, address, joining, person FROM confirmation WHERE token = ? AND"
            + " expires_at > ?",
        row -> new Wish(row.confNo(), row.text(), row.flag(), row.confNo()),
        token,
        clock.instant());
  }

  public void remove(String token) {
    db.update("DELETE FROM confirmation WHERE token = ?", token);
  }
}
