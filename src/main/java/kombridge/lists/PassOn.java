package kombridge.lists;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kombridge.audience.Correspondents;
import kombridge.bounces.Undelivered;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.importer.Intake;
import kombridge.kom.ConfNo;
import kombridge.mime.Body;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.mime.MessageIds;
import kombridge.mime.Plain;
import kombridge.mime.Secrets;
import kombridge.mime.Subjects;
import kombridge.mirror.ListAddress;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Entry;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Subscriber;

/**
 * Sends a mail on to a conference's subscribers. Its parts and its Message-ID stay. Its From
 * becomes the conference's address, since the sender's domain would fail DMARC.
 */
final class PassOn {
  /** Any other header may describe an earlier leg of the way, or ask each reader for a receipt. */
  private static final List<String> KEPT =
      List.of("To", "Thread-Topic", "Thread-Index", "Importance", "User-Agent");

  private static final int MOST_ADDRESSES = 200;

  private final Store store;

  PassOn(Store store) {
    this.store = store;
  }

  Changes prepare(Entry entry, ConfNo number) throws IOException {
    Optional<Conference> conference = store.served().get(number);
    if (conference.isEmpty()) {
      return Changes.NONE;
    }
    Entity mail =
        new Secrets(store.config().ownNames()).hideIn(Intake.outline(store.inbox().raw(entry)));
    Headers headers = mail.headers();
    String name = headers.authorName();
    String id =
        headers
            .messageId()
            .filter(MessageIds::isWritable)
            .or(() -> entry.mainText().map(store.exportIds()::idOf))
            .orElseGet(store.config()::newMessageId);
    Letter letter = head(entry, headers, conference.get(), name).header("Message-ID", id);
    Outgoing post =
        new Outgoing(
            Outgoing.Kind.PASSED_ON, number, entry.mainText(), id, entry.summary().subject());
    List<Changes> mails = new ArrayList<>();
    for (List<Subscriber> same :
        Choices.byStyle(
            store.subscribers().receiving(number).stream().filter(wants(entry, headers)))) {
      Conference view = same.get(0).choices().view(conference.get());
      Body body = Body.withFooter(mail, view.footerFor(store.served().name(number), name));
      Blob raw = store.spool().write(out -> letter.writeTo(out, body));
      mails.add(() -> store.outbox().addPost(post, raw, List.of(), same));
    }
    return Changes.all(mails);
  }

  /** A subscriber can be a list, and gets no mail that has come through that list. */
  private static Predicate<Subscriber> wants(Entry entry, Headers headers) {
    String author = Addresses.comparable(entry.summary().author());
    Set<String> lists =
        new HashSet<>(ListAddress.namedBy(headers).map(ListAddress::posting).stream().toList());
    Stream.of("X-BeenThere", "X-Mailing-List", "X-Loop")
        .flatMap(name -> headers.mailboxes(name).stream())
        .forEach(list -> lists.add(Addresses.comparable(list.address())));
    lists.add(
        headers
            .text("List-Id")
            .replaceAll(".*<|>.*", "")
            .replaceFirst("\\.", "@")
            .toLowerCase(Locale.ROOT));
    String sender = entry.envelope().sender();
    if (sender.matches("(?i).*[-+](bounces|return|owner)\\b.*@.*")) {
      lists.add(ListAddress.owning(sender).posting());
    }
    return subscriber -> {
      String address = subscriber.address().toLowerCase(Locale.ROOT);
      return subscriber.choices().passedOn()
          && !lists.contains(address)
          && (subscriber.choices().ownPosts() || !address.equals(author));
    };
  }

  /** The author can always be reached: by a plain reply, or else from Cc. */
  private Letter head(Entry entry, Headers headers, Conference conference, String name) {
    List<Mailbox> author = writable(headers, "From");
    List<Mailbox> replyTo = writable(headers, "Reply-To");
    Mailbox list = new Mailbox("", store.config().postingAddress(conference));
    boolean toAuthor = conference.hosting().replyToAuthor();
    List<Mailbox> cc = new ArrayList<>(writable(headers, "Cc"));
    cc.addAll(toAuthor && replyTo.isEmpty() ? List.of() : author);
    if (toAuthor
        && writable(headers, "To").stream()
            .noneMatch(to -> to.address().equalsIgnoreCase(list.address()))) {
      cc.add(list);
    }
    List<Mailbox> answers =
        toAuthor
            ? (replyTo.isEmpty() ? author : replyTo)
            : Stream.concat(Stream.of(list), replyTo.stream()).toList();
    Letter letter =
        new Letter()
            .mailbox(
                "From",
                new Mailbox(
                    name + " via " + conference.address(),
                    store.config().sender(conference.address())))
            .mailboxes("Reply-To", Correspondents.writable(answers.stream()))
            .mailboxes("Cc", Correspondents.writable(cc.stream()))
            .text(Undelivered.AUTHOR_HEADER, entry.summary().author())
            .ids("In-Reply-To", headers.ids("In-Reply-To"))
            .ids("References", headers.ids("References"))
            .date(
                headers
                    .date()
                    .flatMap(date -> date.zone().map(date.time()::atOffset))
                    .orElse(entry.received().atOffset(ZoneOffset.UTC)));
    KEPT.forEach(header -> letter.copy(headers, header));
    String prefix = conference.hosting().subjectPrefix();
    return prefix.isEmpty()
        ? letter.copy(headers, "Subject")
        : letter.text(
            "Subject", Subjects.prefixed(Plain.shorten(headers.text("Subject"), 2000), prefix));
  }

  private static List<Mailbox> writable(Headers headers, String name) {
    return Correspondents.writable(headers.mailboxes(name).stream().limit(MOST_ADDRESSES));
  }
}
