package kombridge.bounces;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.blame.Fault;
import kombridge.hosting.Notices;
import kombridge.importer.Intake;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Link;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListBounce;
import kombridge.mirror.ListMembership;
import kombridge.mirror.ListNotice;
import kombridge.mirror.Mentions;
import kombridge.mirror.NoticedPosts;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Mirrors;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Troubles;
import kombridge.wording.Sentence;

/**
 * Acts on what a mirrored list says, in a notice or by refusing mail: records what became of a
 * text, tells its author, and hands on what concerns the membership.
 */
final class ListNews {
  private static final int LETTERS_AN_HOUR = 30;
  private static final int EXCERPT = 1200;

  private final Store store;
  private final Link link;
  private final Notices notices;
  private final ListMembership membership;
  private final ConfNo conference;
  private final ListAddress list;

  ListNews(Store store, Link link, Notices notices, ListMembership membership) {
    this.store = store;
    this.link = link;
    this.notices = notices;
    this.membership = membership;
    this.conference = membership.conference().number();
    this.list = membership.list();
  }

  /** For a mail that the importer has kept out of the conference. */
  Changes read(Entry entry) throws IOException {
    Mail mail = Intake.read(store.inbox().raw(entry), store.config());
    String sender = entry.envelope().sender();
    Optional<ListNotice> notice = ListNotice.read(mail, sender, list);
    if (notice.isPresent()) {
      // What only claims to be the list's is shown to the supervisor, but not believed.
      return sender.isEmpty() || list.sent(sender)
          ? notice(entry, mail, notice.get()).and(askSupervisor(entry, notice.get()))
          : Changes.NONE;
    }
    Optional<ListBounce> bounce = ListBounce.read(mail).filter(found -> found.mayConcern(list));
    if (bounce.isEmpty()) {
      return Changes.NONE;
    }
    Changes letters = bounce(mail, bounce.get());
    // Anyone can write to the conference's address, so the report must name a mail of ours.
    return bounce.get().failure().fault() == Fault.SETUP
            && exportedAmong(Mentions.ids(mail)).isPresent()
        ? letters.and(() -> store.troubles().note(Troubles.Kind.REPORTED, bounce.get().words()))
        : letters;
  }

  /** For mail to the list that the relay has refused, or that has been given up. */
  Changes failed(Delivery delivery, String words) throws IOException {
    Outgoing mail = delivery.mail();
    if (mail.kind() == Outgoing.Kind.LIST_COMMAND) {
      return membership.requests().concernsApplication(List.of(mail.messageId()), List.of())
          ? () -> membership.requests().applicationFailed(words)
          : undelivered(Optional.empty(), words);
    }
    return undelivered(mail.text(), words);
  }

  private Changes notice(Entry entry, Mail mail, ListNotice notice) throws IOException {
    Optional<TextNo> named =
        notice.mayConcernPost() ? exportedAmong(Mentions.ids(mail)) : Optional.empty();
    List<TextNo> texts =
        named.isPresent() || !notice.mayConcernPost()
            ? named.stream().toList()
            : NoticedPosts.of(notice, mail, store.mirrors().outstanding(conference));
    if (texts.isEmpty()) {
      return () -> {
        boolean answered = membership.requests().hear(notice, mail, entry.envelope().sender());
        if (answered && entry.state() == Entry.State.HELD) {
          store
              .inbox()
              .drop(entry.id(), "the list asked for a confirmation, and the gateway has sent it");
        }
      };
    }
    if (texts.size() > 1) {
      List<Changes> letters = new ArrayList<>();
      boolean held = notice.kind() == ListNotice.Kind.HELD;
      Sentence guess = held ? Sentence.MAYBE_HELD : Sentence.MAYBE_REFUSED;
      for (TextNo text : texts) {
        Changes letter =
            tell(
                new Access(link.get()).authorOf(text),
                store.config().say(guess, text, list.posting()));
        letters.add(held ? notices.once("held " + text + " " + conference, letter) : letter);
      }
      return Changes.all(letters);
    }
    // A member can choose a subject that any notice has, so one of an unknown kind is not quoted.
    boolean known = named.isPresent() || notice.kind() != ListNotice.Kind.OTHER;
    return about(
        texts.get(0),
        notice.kind(),
        ListNotice.excerpt(known ? mail.body() : mail.subject(), EXCERPT));
  }

  /**
   * Gives the command that answers a request which the gateway leaves to a person. The command has
   * the token, so it goes only to the reader that the request itself has been sent on to.
   */
  private Changes askSupervisor(Entry entry, ListNotice notice) {
    boolean undecided =
        notice.kind() == ListNotice.Kind.CONFIRM_UNCLEAR || notice.kind() == ListNotice.Kind.HELD;
    if (!undecided
        || notice.answer().isEmpty()
        || entry.envelope().kind() != Envelope.Kind.FORWARDED) {
      return Changes.NONE;
    }
    String words =
        store
            .config()
            .say(
                Sentence.UNANSWERED_REQUEST,
                list.posting(),
                entry.summary().subject(),
                notice.answer().get().line(membership.conference().address()));
    return tell(entry.targets().get(0), words);
  }

  private Changes about(TextNo text, ListNotice.Kind kind, String words) throws IOException {
    Sentence phrase =
        switch (kind) {
          case HELD -> Sentence.HELD_AT_LIST;
          case REFUSED -> Sentence.REFUSED_BY_LIST;
          case RECEIPT -> Sentence.RECEIVED_BY_LIST;
          default -> Sentence.WORD_FROM_LIST;
        };
    Optional<Mirrors.Fate> fate =
        switch (kind) {
          case HELD -> Optional.of(Mirrors.Fate.HELD);
          case REFUSED -> Optional.of(Mirrors.Fate.REFUSED);
          case RECEIPT -> Optional.of(Mirrors.Fate.RECEIVED);
          default -> Optional.empty();
        };
    Changes letter =
        tell(
            new Access(link.get()).authorOf(text),
            store.config().say(phrase, text, list.posting(), words));
    return fate.isEmpty() ? letter : ifNews(text, fate.get(), letter);
  }

  private Changes bounce(Mail mail, ListBounce bounce) throws IOException {
    List<String> mentioned = Mentions.ids(mail);
    if (membership.requests().concernsApplication(mentioned, bounce.recipients())) {
      return () -> membership.requests().applicationFailed(bounce.words());
    }
    // A report that leaves the mail out is still about a known text, if only one is on its way.
    List<Mirrors.Post> outstanding = store.mirrors().outstanding(conference);
    boolean onlyOne =
        mentioned.isEmpty()
            && outstanding.size() == 1
            && bounce.recipients().stream().anyMatch(list.posting()::equalsIgnoreCase);
    return undelivered(
        onlyOne ? Optional.of(outstanding.get(0).text()) : exportedAmong(mentioned),
        bounce.words());
  }

  /** Tells the text's author, and whoever hears of the conference's bounces. */
  private Changes undelivered(Optional<TextNo> text, String reason) throws IOException {
    Optional<ConfStat> stat = new Access(link.get()).conference(conference);
    ConfNo author = text.isEmpty() ? ConfNo.NONE : new Access(link.get()).authorOf(text.get());
    String words =
        text.map(number -> store.config().say(Sentence.UNDELIVERED, number, list.posting(), reason))
            .orElse(store.config().say(Sentence.BOUNCE_FROM_LIST, list.posting(), reason));
    Changes letters =
        tell(author, words)
            .and(
                () ->
                    stat.filter(found -> !notices.keeper(found).equals(author.toString()))
                        .ifPresent(found -> notices.tellKeeper(found, "undelivered", 3, words)));
    return text.isEmpty() ? letters : ifNews(text.get(), Mirrors.Fate.REFUSED, letters);
  }

  /** Nothing is said twice, or of a text that has been seen to reach the list's members. */
  private Changes ifNews(TextNo text, Mirrors.Fate fate, Changes letters) {
    return () -> {
      if (store
          .mirrors()
          .fate(conference, text)
          .filter(known -> known != fate && known != Mirrors.Fate.CAME_BACK)
          .isPresent()) {
        store.mirrors().noteFate(conference, text, fate);
        letters.run();
      }
    };
  }

  private Optional<TextNo> exportedAmong(List<String> messageIds) {
    return messageIds.stream()
        .flatMap(id -> store.exportIds().verified(id).stream())
        .filter(text -> store.mirrors().fate(conference, text).isPresent())
        .findFirst();
  }

  private Changes tell(ConfNo reader, String words) {
    return () -> notices.letter(reader, "list", LETTERS_AN_HOUR, words.strip());
  }
}
