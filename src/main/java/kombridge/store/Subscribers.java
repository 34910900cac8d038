package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.sql.SQLException;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** Who gets each conference by mail. Addresses match in any letter case and IDN form. */
public final class Subscribers {
  private static final String ALL =
      "SELECT id, conference, address, state, source, person, since, score, scored_at FROM"
          + " subscriber ";

  private final Database db;
  private final Clock clock;

  Subscribers(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /**
   * Adds those whom the configuration names and drops those it no longer names. Who left stays out.
   */
  public void adopt(Config config) {
    db.write(
        () -> {
          Set<String> named = new HashSet<>();
          for (Conference conference : config.conferences()) {
            for (String address : conference.subscribers()) {
              named.add(key(conference.number(), address));
              if (find(conference.number(), address).isEmpty()) {
                add(conference.number(), address, Subscriber.Source.CONFIGURATION, ConfNo.NONE);
              }
            }
          }
          db
              .query(
                  ALL + "WHERE source = 'CONFIGURATION' AND state <> 'LEFT'",
                  Subscribers::subscriber)
              .stream()
              .filter(
                  subscriber -> !named.contains(key(subscriber.conference(), subscriber.address())))
              .forEach(
                  subscriber -> {
                    stop(subscriber, Subscriber.State.LEFT);
                    db.update("DELETE FROM subscriber WHERE id = ?", subscriber.id());
                  });
          return true;
        });
  }

  private static String key(ConfNo conference, String address) {
    return conference + " " + address.toLowerCase(Locale.ROOT);
  }

  /**
   * Subscribes, also an address that has left or is suspended. One that is active stays as it is.
   */
  public void add(ConfNo conference, String address, Subscriber.Source source, ConfNo person) {
    db.update(
        "INSERT INTO subscriber (conference, address, state, source, person, since) VALUES (?, ?,"
            + " 'ACTIVE', ?, ?, ?) ON CONFLICT DO UPDATE SET state = 'ACTIVE', source ="
            + " excluded.source, person = excluded.person, since = excluded.since, score = 0 WHERE"
            + " state <> 'ACTIVE'",
        conference,
        address,
        source,
        person,
        clock.instant());
  }

  /**
   * Ends or suspends a subscription, and drops the mail that waits for the address. For one that
   * ends, so goes the mail that has failed, which a retry would otherwise send.
   */
  public void stop(Subscriber subscriber, Subscriber.State state) {
    db.write(
        () -> {
          db.update(
              "UPDATE subscriber SET state = ?, since = ? WHERE id = ?",
              state,
              clock.instant(),
              subscriber.id());
          return db.update(
              "UPDATE delivery SET state = 'DROPPED', reason = ?, changed_at = ? WHERE subscriber ="
                  + " ? AND (state = 'WAITING' OR (state = 'FAILED' AND ?))",
              state == Subscriber.State.LEFT
                  ? "the subscriber has left"
                  : "the subscriber is suspended",
              clock.instant(),
              subscriber.id(),
              state == Subscriber.State.LEFT);
        });
  }

  public void setScore(Subscriber subscriber, double score) {
    db.update(
        "UPDATE subscriber SET score = ?, scored_at = ? WHERE id = ?",
        score,
        clock.instant(),
        subscriber.id());
  }

  public Optional<Subscriber> get(long id) {
    return db.first(ALL + "WHERE id = ?", Subscribers::subscriber, id);
  }

  /** Also finds an address that has left. */
  public Optional<Subscriber> find(ConfNo conference, String address) {
    return db.first(
        ALL + "WHERE conference = ? AND address = ?",
        Subscribers::subscriber,
        conference,
        Addresses.inAscii(address));
  }

  public List<Subscriber> withAddress(String address) {
    return db.query(ALL + "WHERE address = ?", Subscribers::subscriber, Addresses.inAscii(address));
  }

  /** The subscription, unless there is none or the address has left. */
  public Optional<Subscriber> current(ConfNo conference, String address) {
    return find(conference, address)
        .filter(subscriber -> subscriber.state() != Subscriber.State.LEFT);
  }

  /** Those who have not left. */
  public List<Subscriber> of(ConfNo conference) {
    return db.query(
        ALL + "WHERE conference = ? AND state <> 'LEFT' ORDER BY address",
        Subscribers::subscriber,
        conference);
  }

  /** Whether anyone gets the conference. */
  @API(status = INTERNAL)
  public boolean any(ConfNo conference) {
    return db.exists(
        "SELECT 1 FROM subscriber WHERE conference = ? AND state = 'ACTIVE' LIMIT 1", conference);
  }

  public List<Outbox.Addressee> addressees(ConfNo conference) {
    return db.query(
        "SELECT address, id FROM subscriber WHERE conference = ? AND state = 'ACTIVE' ORDER BY id",
        row -> new Outbox.Addressee(row.text(), row.number()),
        conference);
  }

  private static Subscriber subscriber(Row row) throws SQLException {
    return new Subscriber(
        row.number(),
        row.confNo(),
        row.text(),
        row.constant(Subscriber.State.class),
        row.constant(Subscriber.Source.class),
        row.confNo(),
        row.time(),
        row.real(),
        row.time());
  }
}
