package kombridge.exporter;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.apiguardian.api.API;

/** Sends a conference's texts to its outside list and to its subscribers. */
public final class ListOutlet implements Outlet {
  private final Store store;

  public ListOutlet(Store store) {
    this.store = store;
  }

  @Override
  public Runnable take(Connection kom, ConfNo number, TextNo text, TextStat stat)
      throws IOException {
    Optional<Conference> conference = store.served().get(number);
    return conference.isEmpty()
        ? Changes.NONE
        : take(kom, conference.get(), text, stat, List.of()).orElse(Changes.NONE);
  }

  /** The same, with copies for further people, who are named in Cc. Empty if no mail leaves. */
  @API(status = INTERNAL)
  public Optional<Changes> take(
      Connection kom, Conference conference, TextNo text, TextStat stat, List<Mailbox> cc)
      throws IOException {
    ConfNo number = conference.number();
    List<Outbox.Addressee> list = conference.list().map(Outbox.Addressee::of).stream().toList();
    Map<Conference, List<Subscriber>> readers = readers(conference);
    if (readers.isEmpty() && cc.isEmpty()) {
      return Optional.empty();
    }
    Gatherer gatherer = new Gatherer(store, kom);
    Optional<Gatherer.Gathered> gathered = gatherer.gather(text, stat, conference);
    if (gathered.isEmpty()) {
      return Optional.empty();
    }
    Regret regret = new Regret(store);
    List<KomText> parts = new ArrayList<>();
    for (Map.Entry<TextNo, TextStat> part :
        regret.partsOf(kom, conference, text, stat).entrySet()) {
      gatherer
          .gather(part.getKey(), part.getValue(), Conference.unnamed(ConfNo.NONE))
          .map(Gatherer.Gathered::text)
          .ifPresent(parts::add);
    }
    Optional<ConfNo> adder = stat.addedBy(number);
    Composer.Additions additions =
        new Composer.Additions(
            adder.isEmpty() ? Optional.empty() : Optional.of(gatherer.nameOf(adder.get())), parts);
    if (readers.values().stream().anyMatch(subscribers -> !subscribers.isEmpty())) {
      new Access(kom).conference(number).ifPresent(store.served()::noteName);
    }
    List<Changes> mails = new ArrayList<>();
    for (Map.Entry<Conference, List<Subscriber>> group : readers.entrySet()) {
      Conference view = group.getKey();
      Optional<Gatherer.Gathered> theirs =
          view.citation() == conference.citation() ? gathered : gatherer.gather(text, stat, view);
      if (theirs.isPresent()) {
        Spooled mail =
            compose(kom, view, theirs.get(), additions, head -> head.mailboxes("Cc", cc));
        Outgoing post = mail.as(Outgoing.Kind.TEXT, number);
        List<Outbox.Addressee> others = view.equals(conference) ? list : List.of();
        mails.add(() -> store.outbox().addPost(post, mail.raw(), others, group.getValue()));
      }
    }
    if (!cc.isEmpty()) {
      Mailbox to = new Mailbox("", store.config().postingAddress(conference));
      Spooled mail =
          compose(
              kom,
              conference,
              gathered.get(),
              additions,
              head -> head.mailbox("To", to).mailboxes("Cc", cc));
      Outgoing copy = mail.as(Outgoing.Kind.PERSONAL, stat.author());
      List<Outbox.Addressee> people =
          cc.stream().map(Mailbox::address).map(Outbox.Addressee::of).toList();
      mails.add(() -> store.outbox().addCopies(copy, mail.raw(), people));
    }
    parts.forEach(part -> mails.add(() -> regret.noteEnclosed(number, part.number())));
    return Optional.of(Changes.all(mails));
  }

  /** Subscribers from the old exporter may each have their own footer, and so their own mail. */
  private Map<Conference, List<Subscriber>> readers(Conference conference) {
    Map<Conference, List<Subscriber>> readers = new LinkedHashMap<>();
    if (conference.list().isPresent()) {
      readers.put(conference, new ArrayList<>());
    }
    for (List<Subscriber> same :
        Choices.byStyle(store.subscribers().receiving(conference.number()).stream())) {
      readers
          .computeIfAbsent(same.get(0).choices().view(conference), view -> new ArrayList<>())
          .addAll(same);
    }
    return readers;
  }

  /** Prepares a text's mail to anyone. Empty for a text that never leaves the server. */
  public Optional<Runnable> prepare(
      Connection kom,
      Conference conference,
      TextNo text,
      TextStat stat,
      Outgoing.Kind kind,
      List<Outbox.Addressee> addressees)
      throws IOException {
    Optional<Gatherer.Gathered> gathered = new Gatherer(store, kom).gather(text, stat, conference);
    if (gathered.isEmpty()) {
      return Optional.empty();
    }
    Spooled mail = compose(kom, conference, gathered.get(), Composer.Additions.NONE, head -> {});
    return Optional.of(
        () -> store.outbox().add(mail.as(kind, conference.number()), mail.raw(), addressees));
  }

  private record Spooled(Gatherer.Gathered text, Blob raw) {
    Outgoing as(Outgoing.Kind kind, ConfNo owner) {
      return new Outgoing(
          kind,
          owner,
          Optional.of(text.text().number()),
          text.messageId(),
          Plain.shorten(text.subject(), 200));
    }
  }

  private Spooled compose(
      Connection kom,
      Conference conference,
      Gatherer.Gathered text,
      Composer.Additions additions,
      Consumer<Letter> headers)
      throws IOException {
    String name =
        conference.footer().contains("%c")
            ? new Access(kom).conference(conference.number()).map(ConfStat::name).orElse("")
            : "";
    Composer.Composed mail = Composer.compose(text, additions, conference, name, store.config());
    headers.accept(mail.letter());
    return new Spooled(text, store.spool().write(mail::writeTo));
  }
}
