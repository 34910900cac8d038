package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Addresses;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/** Who gets each conference by mail. Addresses match in any letter case and IDN form. */
public final class Subscribers {
  private static final String ALL =
      "SELECT id, conference, address, state, source, person, since, score, scored_at, name,"
          + " delivery, own_posts, passed_on, moderated, citation, footer FROM subscriber ";

  private final Database db;
  private final Clock clock;

  Subscribers(Database db, Clock clock) {
    this.db = db;
    this.clock = clock;
  }

  /**
   * Adds those whom the configuration names and drops those it no longer names. Who left stays out.
   *
   * @deprecated It makes no check, not even for a ban, and the gateway no longer uses it.
   */
  @Deprecated
  public void adopt(Config config) {
    config.conferences().stream()
        .flatMap(conference -> unknownIn(conference).stream())
        .forEach(fresh -> add(fresh.conference(), fresh.address(), fresh.source(), fresh.person()));
    dropUnnamed(config);
  }

  /** Forgets those who came from the configuration, and whom it no longer names. */
  @API(status = INTERNAL)
  public void dropUnnamed(Config config) {
    Set<String> named = new HashSet<>();
    config
        .conferences()
        .forEach(
            conference ->
                conference
                    .subscribers()
                    .forEach(address -> named.add(key(conference.number(), address))));
    for (Subscriber subscriber :
        db.query(
            ALL + "WHERE source = 'CONFIGURATION' AND state <> 'LEFT'", Subscribers::subscriber)) {
      if (!named.contains(key(subscriber.conference(), subscriber.address()))) {
        stop(subscriber, Subscriber.State.LEFT);
        db.update("DELETE FROM subscriber WHERE id = ?", subscriber.id());
      }
    }
  }

  /** The subscribers that the configuration names and the store lacks. They have no ID. */
  @API(status = INTERNAL)
  public List<Subscriber> unknownIn(Conference conference) {
    return conference.subscribers().stream()
        .filter(address -> find(conference.number(), address).isEmpty())
        .map(
            address ->
                new Subscriber(
                    0,
                    conference.number(),
                    address,
                    Subscriber.State.ACTIVE,
                    Subscriber.Source.CONFIGURATION,
                    ConfNo.NONE,
                    clock.instant(),
                    0,
                    Instant.EPOCH))
        .toList();
  }

  private static String key(ConfNo conference, String address) {
    return conference + " " + address.toLowerCase(Locale.ROOT);
  }

  /**
   * Subscribes, also an address that has left or is suspended. One that is active stays as it is,
   * but no longer depends on the configuration.
   */
  public void add(ConfNo conference, String address, Subscriber.Source source, ConfNo person) {
    db.update(
        "INSERT INTO subscriber (conference, address, state, source, person, since) VALUES (?, ?,"
            + " 'ACTIVE', ?, ?, ?) ON CONFLICT DO UPDATE SET state = 'ACTIVE', source ="
            + " excluded.source, person = excluded.person, since = excluded.since, score = 0,"
            + " reminders = 0 WHERE state <> 'ACTIVE' OR (source = 'CONFIGURATION' AND"
            + " excluded.source <> source)",
        conference,
        address,
        source,
        person,
        clock.instant());
  }

  /**
   * Ends or suspends a subscription, and drops the mail that waits for the address. If it ends, its
   * failed mail is dropped too, which a retry would otherwise send.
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
                  + " ? AND state NOT IN ('SENT', 'DROPPED') AND (state <> 'FAILED' OR ?)",
              state == Subscriber.State.LEFT
                  ? "the subscriber has left"
                  : "the subscriber is suspended",
              clock.instant(),
              subscriber.id(),
              state == Subscriber.State.LEFT);
        });
  }

  /**
   * Ends a suspension. The source stays, so one from the configuration is still removed when the
   * file drops them.
   */
  @API(status = INTERNAL)
  public void resume(Subscriber subscriber) {
    db.update(
        "UPDATE subscriber SET state = 'ACTIVE', since = ?, score = 0, reminders = 0 WHERE id = ?"
            + " AND state = 'SUSPENDED'",
        clock.instant(),
        subscriber.id());
  }

  @API(status = INTERNAL)
  public void choose(Subscriber subscriber, Choices choices) {
    db.update(
        "UPDATE subscriber SET delivery = ?, own_posts = ?, passed_on = ?, moderated = ?, citation"
            + " = ?, footer = ? WHERE id = ?",
        choices.delivery(),
        choices.ownPosts(),
        choices.passedOn(),
        choices.moderated(),
        choices.style().map(Choices.Style::citation),
        choices.style().map(Choices.Style::footer),
        subscriber.id());
  }

  /**
   * Gives a subscription to another address, with its name, its choices and the mail that waits.
   * The new address has an ID of its own, so that the old one's links and bounces do not reach it.
   */
  @API(status = INTERNAL)
  public void move(Subscriber old, String address) {
    if (old.address().equalsIgnoreCase(address)) {
      db.update("UPDATE subscriber SET address = ? WHERE id = ?", address, old.id());
      return;
    }
    db.write(
        () -> {
          boolean fromFile = old.source() == Subscriber.Source.CONFIGURATION;
          add(
              old.conference(),
              address,
              fromFile ? Subscriber.Source.OPERATOR : old.source(),
              old.person());
          Subscriber moved = find(old.conference(), address).orElseThrow();
          choose(moved, old.choices());
          setName(moved, old.name());
          setLanguage(moved, language(old.conference(), old.address()));
          String open = "subscriber = ? AND state NOT IN ('SENT', 'DROPPED') AND state = ?";
          db.update(
              "UPDATE delivery SET recipient = ?, subscriber = ? WHERE " + open,
              moved.address(),
              moved.id(),
              old.id(),
              Delivery.State.GATHERED);
          List<Long> waiting =
              db.query(
                  "SELECT id FROM delivery WHERE " + open,
                  Row::number,
                  old.id(),
                  Delivery.State.WAITING);
          // The triggers update the table turn only when a state changes. So these deliveries are
          // dropped here, and put in line again for the new address.
          stop(old, Subscriber.State.LEFT);
          return db.update(
              "UPDATE delivery SET recipient = ?, subscriber = ?, state = 'WAITING', reason = '',"
                  + " tries = 0, queued_at = ? WHERE id IN (SELECT value FROM json_each(?))",
              moved.address(),
              moved.id(),
              clock.instant(),
              waiting.toString());
        });
  }

  /** Fails the mail that waits or is gathered for the subscribers of a retired conference. */
  @API(status = INTERNAL)
  public void failUnsent(ConfNo conference) {
    db.update(
        "UPDATE delivery SET state = 'FAILED', reason = 'the conference is no longer served',"
            + " changed_at = ? WHERE subscriber IN (SELECT id FROM subscriber WHERE conference = ?)"
            + " AND state NOT IN ('SENT', 'DROPPED') AND state <> 'FAILED'",
        clock.instant(),
        conference);
  }

  /** The conferences that have subscribers, or have had some who left. */
  @API(status = INTERNAL)
  public List<ConfNo> conferences() {
    return db.query("SELECT DISTINCT conference FROM subscriber ORDER BY conference", Row::confNo);
  }

  @API(status = INTERNAL)
  public void setName(Subscriber subscriber, String name) {
    db.update("UPDATE subscriber SET name = ? WHERE id = ?", name, subscriber.id());
  }

  /** The empty string stands for the site's language. */
  @API(status = INTERNAL)
  public void setLanguage(Subscriber subscriber, String code) {
    db.update("UPDATE subscriber SET language = ? WHERE id = ?", code, subscriber.id());
  }

  /** The code of the language of an address, also if it has left. Empty if it has none. */
  @API(status = INTERNAL)
  public String language(ConfNo conference, String address) {
    return db.first(
            "SELECT language FROM subscriber WHERE conference = ? AND address = ?",
            Row::text,
            conference,
            Addresses.inAscii(address))
        .orElse("");
  }

  /** The suspended whose next reminder is due: one for each interval, and so many in all. */
  @API(status = INTERNAL)
  public List<Subscriber> toRemind(Duration interval, int most) {
    return db.query(
        ALL + "WHERE state = 'SUSPENDED' AND reminders < ? AND since + (reminders + 1) * ? < ?",
        Subscribers::subscriber,
        most,
        interval.toMillis(),
        clock.instant());
  }

  /** Counts every reminder that was due, so that a long stop sends only one. */
  @API(status = INTERNAL)
  public void noteReminded(Subscriber subscriber, Duration interval) {
    db.update(
        "UPDATE subscriber SET reminders = (? - since) / ? WHERE id = ?",
        clock.instant(),
        interval.toMillis(),
        subscriber.id());
  }

  /** The subscribers who get posts or digests, in the order in which they joined. */
  @API(status = INTERNAL)
  public List<Subscriber> receiving(ConfNo conference) {
    return db.query(
        ALL + "WHERE conference = ? AND state = 'ACTIVE' AND delivery <> 'NONE' ORDER BY id",
        Subscribers::subscriber,
        conference);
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

  /** The conference's active and suspended subscribers. */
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
        row.time(),
        row.text(),
        new Choices(
            row.constant(Choices.Mode.class),
            row.flag(),
            row.flag(),
            row.flag(),
            style(row.text(), row.text())));
  }

  private static Optional<Choices.Style> style(String citation, String footer) {
    return citation.isEmpty()
        ? Optional.empty()
        : Optional.of(new Choices.Style(Citation.valueOf(citation), footer));
  }
}
