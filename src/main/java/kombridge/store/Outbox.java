package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/** Mail to be sent, in order for each recipient. A recipient who is deferred holds nobody up. */
public final class Outbox {
  /** Someone to send to, with the subscriber's ID or zero. */
  public record Addressee(String address, long subscriber) {
    public static Addressee of(String address) {
      return new Addressee(address, 0);
    }
  }

  static final String DELIVERIES =
      "SELECT delivery.id, kind, conference, text_no, message_id, subject, recipient, subscriber,"
          + " state, tries, reason, queued_at FROM delivery JOIN outgoing ON outgoing.id = outgoing"
          + " ";

  private final Database db;
  private final Spool spool;
  private final Clock clock;
  private final Bell bell = new Bell();

  Outbox(Database db, Spool spool, Clock clock) {
    this.db = db;
    this.spool = spool;
    this.clock = clock;
  }

  /** Rings when this process has put a mail in line. */
  public Bell bell() {
    return bell;
  }

  @API(status = INTERNAL)
  public Fates fates() {
    return new Fates(db);
  }

  public void add(Outgoing mail, Blob raw, List<Addressee> addressees) {
    add(mail, raw, addressees, List.of());
  }

  /** Adds a post for these subscribers, each of whom gets it at once or in a digest. */
  @API(status = INTERNAL)
  public void addPost(
      Outgoing mail, Blob raw, List<Addressee> others, List<Subscriber> subscribers) {
    Map<Boolean, List<Addressee>> inDigest =
        subscribers.stream()
            .collect(
                Collectors.partitioningBy(
                    subscriber -> subscriber.choices().delivery() == Choices.Mode.DIGEST,
                    Collectors.mapping(
                        subscriber -> new Addressee(subscriber.address(), subscriber.id()),
                        Collectors.toList())));
    add(
        mail,
        raw,
        Stream.concat(others.stream(), inDigest.getOrDefault(false, List.of()).stream()).toList(),
        inDigest.getOrDefault(true, List.of()));
  }

  private void add(Outgoing mail, Blob raw, List<Addressee> addressees, List<Addressee> later) {
    db.write(
        () -> {
          long id =
              db.insert(
                  "INSERT INTO outgoing VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                  mail.kind(),
                  mail.conference(),
                  mail.text(),
                  mail.messageId(),
                  mail.subject(),
                  spool.save(raw));
          addressees.forEach(to -> addDelivery(id, to, Delivery.State.WAITING));
          later.forEach(to -> addDelivery(id, to, Delivery.State.GATHERED));
          db.afterCommit(bell::ring);
          return id;
        });
  }

  /** As {@link #add}, but not for anyone who gets a mail with this Message-ID already. */
  @API(status = INTERNAL)
  public void addCopies(Outgoing mail, Blob raw, List<Addressee> addressees) {
    add(
        mail,
        raw,
        addressees.stream()
            .filter(
                to ->
                    !db.exists(
                        "SELECT 1 FROM outgoing JOIN delivery ON outgoing.id = outgoing WHERE"
                            + " message_id = ? AND recipient = ? AND state IN ('WAITING', 'SENT')",
                        mail.messageId(),
                        to.address()))
            .toList());
  }

  /** Adds deliveries to the mail with that Message-ID if there is one, and else adds the mail. */
  @API(status = INTERNAL)
  public void addOrExtend(Outgoing mail, Blob raw, List<Addressee> addressees) {
    db.write(
        () -> {
          long id = db.number("SELECT id FROM outgoing WHERE message_id = ?", mail.messageId());
          if (id == 0) {
            add(mail, raw, addressees);
          } else {
            addressees.forEach(to -> addDelivery(id, to, Delivery.State.WAITING));
            db.afterCommit(bell::ring);
          }
          return id;
        });
  }

  private void addDelivery(long outgoing, Addressee to, Delivery.State state) {
    db.update(
        "INSERT INTO delivery (outgoing, recipient, subscriber, state, queued_at, changed_at)"
            + " VALUES (?, ?, ?, ?, ?5, ?5)",
        outgoing,
        to.address(),
        to.subscriber(),
        state,
        clock.instant());
  }

  /** The first deliveries in line whose recipients are not deferred. */
  @Deprecated
  public List<Delivery> due(int most) {
    return db.query(
        DELIVERIES
            + "WHERE state = 'WAITING' AND recipient NOT IN (SELECT recipient FROM turn WHERE"
            + " due_at > ?1 AND since <= ?1) ORDER BY delivery.id LIMIT ?",
        Outbox::delivery,
        clock.instant(),
        most);
  }

  public Optional<Delivery> get(long id) {
    return db.first(DELIVERIES + "WHERE delivery.id = ?", Outbox::delivery, id);
  }

  /** All that waits or has failed. */
  @Deprecated
  public List<Delivery> open() {
    return streamOpen().toList();
  }

  /** Every delivery that waits or has failed, read a page at a time. */
  @API(status = INTERNAL)
  public Stream<Delivery> streamOpen() {
    return Pages.of(
        after ->
            db.query(
                DELIVERIES
                    + "WHERE delivery.id > ? AND state IN ('WAITING', 'FAILED') ORDER BY"
                    + " delivery.id LIMIT ?",
                Outbox::delivery,
                after,
                Pages.SIZE),
        Delivery::id);
  }

  public Blob raw(Delivery delivery) {
    return spool.load(
        "SELECT content FROM outgoing JOIN delivery ON outgoing.id = outgoing WHERE delivery.id ="
            + " ?",
        delivery.id());
  }

  /**
   * The mail that is about to be sent.
   *
   * @throws PermanentFailure if it is damaged; all its waiting deliveries have then failed
   */
  @API(status = INTERNAL)
  public Blob verified(Delivery delivery) throws PermanentFailure {
    Blob raw = raw(delivery);
    try {
      raw.verify();
    } catch (PermanentFailure e) {
      int count =
          db.update(
              "UPDATE delivery SET state = 'FAILED', reason = ?, changed_at = ? WHERE +state ="
                  + " 'WAITING' AND outgoing = (SELECT outgoing FROM delivery WHERE id = ?)",
              String.valueOf(e.getMessage()),
              clock.instant(),
              delivery.id());
      throw new PermanentFailure(
          delivery.label()
              + " failed"
              + (count > 1 ? ", and so did " + (count - 1) + " more deliveries of that mail" : "")
              + ": "
              + e.getMessage());
    } catch (IOException e) {
      // Sending meets the same failure, and defers only this delivery.
      return raw;
    }
    return raw;
  }

  public void finish(Delivery delivery, Delivery.State state, String reason) {
    db.update(
        "UPDATE delivery SET state = ?, reason = ?, tries = tries + (state = 'WAITING'), changed_at"
            + " = ? WHERE id = ?",
        state,
        reason,
        clock.instant(),
        delivery.id());
  }

  /** Puts off this delivery, and with it all later ones to the same recipient. */
  public void defer(Delivery delivery, String reason, Instant until) {
    db.write(
        () -> {
          db.update(
              "UPDATE delivery SET reason = ?, tries = tries + 1 WHERE id = ?",
              reason,
              delivery.id());
          return db.update(
              "UPDATE turn SET due_at = ?, since = ? WHERE recipient = ?",
              until,
              clock.instant(),
              delivery.recipient());
        });
  }

  /** Puts a delivery that was taken for sent in line again. */
  @API(status = INTERNAL)
  public boolean reopen(Delivery delivery) {
    return db.update(
            "UPDATE delivery SET state = 'WAITING' WHERE id = ? AND state = 'SENT'", delivery.id())
        > 0;
  }

  /** Makes a delivery that waits or has failed due at once, and ends a pause of all sending. */
  public boolean retry(Delivery delivery) {
    return db.write(
        () -> {
          db.update("DELETE FROM trouble WHERE kind IN ('PAUSE', 'REFUSED_FOR_ALL')");
          db.update(
              "UPDATE turn SET due_at = 0, since = 0 WHERE recipient = ? AND due_at > 0",
              delivery.recipient());
          return db.update(
                      "UPDATE delivery SET queued_at = ?, state = 'WAITING' WHERE id = ? AND state"
                          + " = 'FAILED'",
                      clock.instant(),
                      delivery.id())
                  > 0
              || db.exists(
                  "SELECT 1 FROM delivery WHERE id = ? AND state = 'WAITING'", delivery.id());
        });
  }

  /** Makes all that waits due at once. */
  public void endDeferrals() {
    db.update("DELETE FROM trouble WHERE kind = 'PAUSE'");
    db.update("UPDATE turn SET due_at = 0, since = 0 WHERE due_at > 0");
    db.afterCommit(bell::ring);
  }

  public boolean drop(Delivery delivery, String reason) {
    return db.update(
            "UPDATE delivery SET state = 'DROPPED', reason = ?, changed_at = ? WHERE id = ? AND"
                + " state IN ('WAITING', 'FAILED')",
            reason,
            clock.instant(),
            delivery.id())
        > 0;
  }

  /** The deliveries of this Message-ID or text, or to this address. */
  public List<Delivery> find(String term, Optional<TextNo> text) {
    return streamFound(List.of(term), text.stream().toList()).toList();
  }

  /** The deliveries with any of these Message-IDs, addresses or texts, read a page at a time. */
  @API(status = INTERNAL)
  public Stream<Delivery> streamFound(List<String> terms, List<TextNo> texts) {
    return Pages.of(
        after ->
            db.query(
                DELIVERIES
                    + "WHERE delivery.id > ?3 AND (message_id IN (SELECT '<' || value || '>' FROM"
                    + " json_each(?1)) OR recipient IN (SELECT value FROM json_each(?1)) OR text_no"
                    + " IN (SELECT value FROM json_each(?2))) ORDER BY delivery.id LIMIT ?4",
                Outbox::delivery,
                Pages.json(terms),
                texts.toString(),
                after,
                Pages.SIZE),
        Delivery::id);
  }

  /** The delivery of the mail with this Message-ID to a subscriber. */
  @API(status = INTERNAL)
  public Optional<Delivery> toSubscriber(long subscriber, String messageId) {
    return db.first(
        DELIVERIES + "WHERE message_id = ? AND subscriber = ?",
        Outbox::delivery,
        messageId,
        subscriber);
  }

  /**
   * A delivery of the mail with this Message-ID: the one to the address, or else the first. Empty
   * if there is none, or the mail has left for several conferences and the address tells not which.
   */
  @API(status = INTERNAL)
  public Optional<Delivery> sentAs(String messageId, String address) {
    return db.first(
        DELIVERIES
            + "WHERE message_id = ?1 AND (recipient = ?2 OR (SELECT count(DISTINCT conference) FROM"
            + " outgoing WHERE message_id = ?1 AND kind <> 'PERSONAL') <= 1) ORDER BY recipient ="
            + " ?2 DESC, delivery.id LIMIT 1",
        Outbox::delivery,
        messageId,
        address);
  }

  /** The latest text sent for the conference whose subject is part of this one. */
  public Optional<TextNo> latestWithin(ConfNo conference, String subject) {
    return db.first(
        "SELECT text_no FROM outgoing WHERE kind = 'TEXT' AND conference = ? AND subject <> '' AND"
            + " instr(?, subject) ORDER BY id DESC LIMIT 1",
        Row::textNo,
        conference,
        subject);
  }

  static Outgoing outgoing(Row row) throws SQLException {
    return new Outgoing(
        row.constant(Outgoing.Kind.class),
        row.confNo(),
        row.optionalTextNo(),
        row.text(),
        row.text());
  }

  static Delivery delivery(Row row) throws SQLException {
    return new Delivery(
        row.number(),
        outgoing(row),
        row.text(),
        row.number(),
        row.constant(Delivery.State.class),
        row.count(),
        row.text(),
        row.time());
  }
}
