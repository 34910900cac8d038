package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/** The deliveries that wait for their subscribers' next digest. */
@API(status = INTERNAL)
public final class DigestPosts {
  /** One post, by the ID of its outgoing mail. */
  public record Post(long outgoing, long size, Instant queued) {}

  /** A post that waits for a digest, with the ID of its last delivery in any state. */
  private record Run(long outgoing, ConfNo conference, Instant queued, long last) {}

  /**
   * With a digest's Message-ID, the reason of its posts' deliveries. {@link Traces} looks for it.
   */
  static final String IN_DIGEST = "in the digest ";

  /** The deliveries of the posts ?2 that wait for the subscribers ?1. */
  private static final String AWAITED =
      " WHERE subscriber IN (SELECT value FROM json_each(?1)) AND state NOT IN ('SENT', 'DROPPED')"
          + " AND state = 'GATHERED' AND outgoing IN (SELECT value FROM json_each(?2))";

  private final Database db;
  private final Spool spool;
  private final Clock clock;

  DigestPosts(Database db, Spool spool, Clock clock) {
    this.db = db;
    this.spool = spool;
    this.clock = clock;
  }

  /** Changes whenever a post is gathered. */
  public long latest() {
    return db.number("SELECT max(id) FROM delivery WHERE state = 'GATHERED'");
  }

  public List<ConfNo> conferences() {
    return runs().map(Run::conference).distinct().toList();
  }

  /** The conference's posts, the oldest first. */
  public List<Post> posts(ConfNo conference) {
    return runs()
        .filter(run -> run.conference().equals(conference))
        .flatMap(run -> measured(new Post(run.outgoing(), 0, run.queued())).stream())
        .toList();
  }

  /** Finds each post once. Its deliveries have IDs in a row, so the search jumps past the last. */
  private Stream<Run> runs() {
    return Stream.iterate(after(0), Optional::isPresent, run -> after(run.orElseThrow().last()))
        .map(Optional::orElseThrow);
  }

  private Optional<Run> after(long delivery) {
    return db.first(
        "SELECT outgoing, conference, queued_at, (SELECT max(id) FROM delivery AS later WHERE"
            + " later.outgoing = outgoing.id) FROM delivery INDEXED BY delivery_gathered JOIN"
            + " outgoing ON outgoing.id = delivery.outgoing WHERE state = 'GATHERED' AND"
            + " delivery.id > ? ORDER BY delivery.id LIMIT 1",
        row -> new Run(row.number(), row.confNo(), row.time(), row.number()),
        delivery);
  }

  /** A post that is damaged fails for its readers, so that their digests go without it. */
  private Optional<Post> measured(Post post) {
    Blob raw = raw(post);
    try {
      raw.verify();
      return Optional.of(new Post(post.outgoing(), raw.size(), post.queued()));
    } catch (PermanentFailure e) {
      end(post, Delivery.State.FAILED, String.valueOf(e.getMessage()));
      LoggerFactory.getLogger(DigestPosts.class)
          .warn("a post is left out of the digests: {}", e.getMessage());
      return Optional.empty();
    } catch (IOException e) {
      throw new StoreException("cannot read the spool", e);
    }
  }

  public Optional<TextNo> textOf(Post post) {
    return db.first(
        "SELECT text_no FROM outgoing WHERE id = ? AND text_no > 0", Row::textNo, post.outgoing());
  }

  /** Leaves the post out of the digests of all who have yet to get it. */
  public void drop(Post post, String reason) {
    end(post, Delivery.State.DROPPED, reason);
  }

  private void end(Post post, Delivery.State state, String reason) {
    db.update(
        "UPDATE delivery SET state = ?, reason = ?, changed_at = ? WHERE outgoing = ? AND state ="
            + " 'GATHERED'",
        state,
        reason,
        clock.instant(),
        post.outgoing());
  }

  public Blob raw(Post post) {
    return spool.load("SELECT content FROM outgoing WHERE id = ?", post.outgoing());
  }

  /** The subscribers who have yet to get the post in a digest. */
  public List<Outbox.Addressee> readers(Post post) {
    return db.query(
        "SELECT recipient, subscriber FROM delivery WHERE outgoing = ? AND state = 'GATHERED' ORDER"
            + " BY id",
        row -> new Outbox.Addressee(row.text(), row.number()),
        post.outgoing());
  }

  /**
   * Notes that the posts are in a digest, for those of the readers who still wait for all of them,
   * and returns those. Another process may have sent the posts, or a reader may have left.
   */
  public List<Outbox.Addressee> finish(
      List<Post> posts, List<Outbox.Addressee> readers, String digestId) {
    String ids = posts.stream().map(Post::outgoing).toList().toString();
    Set<Long> still =
        Set.copyOf(
            db.query(
                "SELECT subscriber FROM delivery INDEXED BY delivery_open"
                    + AWAITED
                    + " GROUP BY subscriber HAVING count(*) = ?3",
                Row::number,
                readers.stream().map(Outbox.Addressee::subscriber).toList().toString(),
                ids,
                posts.size()));
    db.update(
        "UPDATE delivery INDEXED BY delivery_open SET state = 'SENT', reason = ?3, changed_at = ?4"
            + AWAITED,
        still.toString(),
        ids,
        IN_DIGEST + digestId,
        clock.instant());
    return readers.stream().filter(reader -> still.contains(reader.subscriber())).toList();
  }
}
