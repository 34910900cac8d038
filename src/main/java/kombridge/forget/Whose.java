package kombridge.forget;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import kombridge.bounces.Undelivered;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.mime.DeliveryReport;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Robots;
import kombridge.mirror.Digests;
import kombridge.mirror.ListAddress;
import kombridge.mirror.Post;
import kombridge.store.Blob;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Outgoing;

/** Decides what a stored mail is to the person who is forgotten. */
enum Whose {
  /** The person wrote it. */
  THEIRS,
  /** A bounce, a digest or the gateway's own words, which name the person or enclose their mail. */
  ABOUT_THEM,
  /** Another person's mail that has the address. */
  MENTION,
  UNRELATED;

  boolean goes() {
    return this == THEIRS || this == ABOUT_THEM;
  }

  /**
   * A mail in the inbox. The envelope sender counts only where From says nothing, and for a
   * request.
   *
   * @param mirrored the lists that the mail's conferences mirror
   */
  static Whose entry(Address address, Entry entry, Blob raw, Config config, List<String> mirrored)
      throws IOException {
    Envelope envelope = entry.envelope();
    String author = entry.summary().author();
    if (address.is(author)
        || (address.is(envelope.sender())
            && (author.isEmpty() || envelope.kind() == Envelope.Kind.REQUEST))) {
      return THEIRS;
    }
    boolean named = address.isIn(entry.summary().subject()) || mentions(address, raw);
    if (envelope.kind() == Envelope.Kind.NOTICE) {
      return named ? ABOUT_THEM : UNRELATED;
    }
    boolean toReports =
        envelope.asked().filter(asked -> asked.name().matches("bounce|complaint")).isPresent();
    boolean spent = entry.state() == Entry.State.DONE && entry.mainText().isEmpty();
    // A bounce or a digest may have the address only in Base64.
    if (!named && !toReports && !spent && !envelope.sender().isEmpty()) {
      return UNRELATED;
    }
    Mail mail = Intake.read(raw, config);
    if (!named && !address.isIn(mail.body())) {
      return UNRELATED;
    }
    Headers headers = mail.headers();
    List<ListAddress> lists =
        Stream.of(
                Stream.concat(mirrored.stream(), Stream.of(entry.handling().list()))
                    .filter(list -> !list.isEmpty())
                    .map(ListAddress::of),
                ListAddress.namedBy(headers).stream(),
                Post.guessList(headers).stream())
            .flatMap(some -> some)
            .toList();
    if (wrote(address, headers)
        || lists.stream()
            .flatMap(list -> Post.restore(mail, list).stream())
            .anyMatch(post -> wrote(address, post.shown().headers()))) {
      return THEIRS;
    }
    // A list's digest that is done with has been taken apart, and its posts have their own entries.
    boolean spentDigest = spent && lists.stream().anyMatch(list -> Digests.mayBeOne(headers, list));
    boolean report = toReports || DeliveryReport.isFromServer(mail) || Robots.isReport(headers);
    return spentDigest || report ? ABOUT_THEM : MENTION;
  }

  /** A mail in the outbox. */
  static Whose outgoing(Address address, Outgoing mail, Blob raw, Config config)
      throws IOException {
    boolean named = address.isIn(mail.subject()) || mentions(address, raw);
    boolean notice = mail.kind() == Outgoing.Kind.NOTICE && mail.text().isEmpty();
    if (!named && !(notice && address.isIn(Intake.read(raw, config).body()))) {
      return UNRELATED;
    }
    Entity whole = Intake.outline(raw);
    List<Headers> enclosed = enclosed(whole).toList();
    return switch (mail.kind()) {
      case PASSED_ON -> isPassedOnFor(address, whole.headers()) ? THEIRS : MENTION;
      case DIGEST ->
          enclosed.stream().anyMatch(post -> isPassedOnFor(address, post)) ? ABOUT_THEM : MENTION;
      case NOTICE ->
          (notice && enclosed.isEmpty())
                  || enclosed.stream().anyMatch(inner -> wrote(address, inner))
              ? ABOUT_THEM
              : MENTION;
      case TEXT, PERSONAL, LIST_COMMAND -> MENTION;
    };
  }

  /** The headers of the mails that this one encloses, but not of those inside them. */
  private static Stream<Headers> enclosed(Entity part) {
    return part.type().value().startsWith("message/")
        ? part.children().stream().map(Entity::headers)
        : part.children().stream().flatMap(Whose::enclosed);
  }

  private static boolean wrote(Address address, Headers headers) {
    return headers.mailboxes("From").stream().map(Mailbox::address).anyMatch(address::is);
  }

  private static boolean isPassedOnFor(Address address, Headers headers) {
    return address.is(headers.text(Undelivered.AUTHOR_HEADER));
  }

  private static boolean mentions(Address address, Blob raw) throws IOException {
    try (InputStream in = raw.open()) {
      return address.isIn(in);
    }
  }
}
