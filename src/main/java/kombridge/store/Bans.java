package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** The addresses, and the domains written as {@code @DOMAIN}, that may neither post nor join. */
@API(status = INTERNAL)
public final class Bans {
  private final Database db;

  Bans(Database db) {
    this.db = db;
  }

  /** An address or {@code @DOMAIN} in the form that is stored; empty if it is neither. */
  public static Optional<String> parse(String typed) {
    String bare = Addresses.bare(typed);
    return bare.startsWith("@")
        ? Addresses.domain(bare.substring(1)).map(domain -> "@" + domain)
        : Addresses.mailbox(bare);
  }

  public void add(ConfNo conference, String banned) {
    db.update("INSERT OR IGNORE INTO ban VALUES (?, ?)", conference, banned);
  }

  /** False if there was no such ban. */
  public boolean remove(ConfNo conference, String banned) {
    return db.update("DELETE FROM ban WHERE conference = ? AND address = ?", conference, banned)
        > 0;
  }

  /** A ban holds whatever follows a plus sign in the address. */
  public boolean covers(ConfNo conference, String address) {
    String ascii = Addresses.inAscii(address);
    return db.exists(
        "SELECT 1 FROM ban WHERE conference = ? AND address IN (?, ?, ?)",
        conference,
        ascii,
        ascii.replaceFirst("\\+[^@]*@", "@"),
        ascii.substring(Math.max(0, ascii.lastIndexOf('@'))));
  }

  public List<String> of(ConfNo conference) {
    return db.query(
        "SELECT address FROM ban WHERE conference = ? ORDER BY address", Row::text, conference);
  }
}
