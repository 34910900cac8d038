package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/** The deliveries that wait for their subscribers' next digest. */
@API(status = INTERNAL)
public final class Gathered {
  /** One post, by the ID of its outgoing mail. */
  public record Post(long outgoing, long size, Instant queued) {}

  private static final String WAITING =
      " FROM delivery INDEXED BY delivery_gathered JOIN outgoing ON outgoing.id = outgoing WHERE"
          + " state = 'GATHERED'";

  private final Database db;
  private final Spool spool;
  private final Clock clock;

  Gathered(Database db, Spool spool, Clock clock) {
    this.db = db;
    this.spool = spool;
    this.clock = clock;
  }

  /** Changes whenever a post is gathered. */
  public long latest() {
    return db.number("SELECT max(id) FROM delivery WHERE state = 'GATHERED'");
  }

  public List<ConfNo> conferences() {
    return db.query("SELECT DISTINCT conference" + WAITING, Row::confNo);
  }

  /** The conference's posts, the oldest first. */
  public List<Post> posts(ConfNo conference) {
    return db
        .query(
            "SELECT outgoing, queued_at"
                + WAITING
                + " AND conference = ? GROUP BY outgoing ORDER BY outgoing",
            row -> new Post(row.number(), 0, row.time()),
            conference)
        .stream()
        .flatMap(post -> measured(post).stream())
        .toList();
  }

  /** A post that is damaged fails for its readers, so that their digests go without it. */
  private Optional<Post> measured(Post post) {
    Blob raw = raw(post);
    try {
      raw.verify();
      return Optional.of(new Post(post.outgoing(), raw.size(), post.queued()));
    } catch (PermanentFailure e) {
      db.update(
          "UPDATE delivery SET state = 'FAILED', reason = ?, changed_at = ? WHERE outgoing = ? AND"
              + " state = 'GATHERED'",
          String.valueOf(e.getMessage()),
          clock.instant(),
          post.outgoing());
      LoggerFactory.getLogger(Gathered.class)
          .warn("a post is left out of the digests: {}", e.getMessage());
      return Optional.empty();
    } catch (IOException e) {
      throw new StoreException("cannot read the spool", e);
    }
  }

  public Blob raw(Post post) {
    return spool.load("SELECT content FROM outgoing WHERE id = ?", post.outgoing());
  }

  /** Those who wait for the post. */
  public List<Outbox.Addressee> readers(Post post) {
    return db.query(
        "SELECT recipient, subscriber FROM delivery WHERE outgoing = ? AND state = 'GATHERED' ORDER"
            + " BY id",
        row -> new Outbox.Addressee(row.text(), row.number()),
        post.outgoing());
  }

  /** Notes that the post is in a digest for these of its readers. */
  public void finish(Post post, List<Outbox.Addressee> readers, String digestId) {
    db.update(
        "UPDATE delivery SET state = 'SENT', reason = ?, changed_at = ? WHERE outgoing = ? AND"
            + " state = 'GATHERED' AND subscriber IN (SELECT value FROM json_each(?))",
        "in the digest " + digestId,
        clock.instant(),
        post.outgoing(),
        readers.stream().map(Outbox.Addressee::subscriber).toList().toString());
  }
}
