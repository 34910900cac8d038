package kombridge.personal;

import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.audience.Correspondents;
import kombridge.config.Account;
import kombridge.config.Conference;
import kombridge.exporter.Gatherer;
import kombridge.exporter.ListOutlet;
import kombridge.exporter.Outlet;
import kombridge.hosting.Destinations;
import kombridge.hosting.Notices;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Mailbox;
import kombridge.mime.Plain;
import kombridge.store.Changes;
import kombridge.store.Store;
import kombridge.wording.Sentence;
import org.apiguardian.api.API;

/**
 * Sends a conference's texts as {@link ListOutlet} does, and looks after those whom a text concerns
 * besides the readers: the people in the mail that it answers, and an author whose text someone
 * else has added to the conference.
 */
@API(status = INTERNAL)
public final class ConferenceOutlet implements Outlet {
  private static final int LETTERS_AN_HOUR = 20;

  private final Store store;
  private final Notices notices;
  private final ListOutlet readers;

  public ConferenceOutlet(Store store, Notices notices) {
    this.store = store;
    this.notices = notices;
    this.readers = new ListOutlet(store);
  }

  @Override
  public Runnable take(Connection kom, ConfNo number, TextNo text, TextStat stat)
      throws IOException {
    Optional<Conference> conference = store.served().get(number);
    if (conference.isEmpty()) {
      return Changes.NONE;
    }
    List<Mailbox> all =
        conference.get().hosting().replyToAll()
            ? correspondents(kom, conference.get(), stat.byAuthor())
            : List.of();
    // The limit is counted before the transaction, since the mail's Cc depends on the answer. If
    // the text is tried again, it is counted again.
    boolean allowed = all.isEmpty() || notices.mayMailPersonally(stat.author(), all.size());
    Optional<Changes> mail =
        readers.take(kom, conference.get(), text, stat, allowed ? all : List.of());
    if (mail.isEmpty()) {
      return Changes.NONE;
    }
    Optional<ConfNo> adder = stat.addedBy(number);
    String name = store.served().name(number);
    List<String> letters = new ArrayList<>();
    if (!allowed) {
      letters.add(
          store
              .config()
              .say(
                  Sentence.NOT_TO_ALL,
                  text,
                  Plain.shorten(all.stream().map(Mailbox::toString).collect(joining(", ")), 500)));
    }
    if (adder.isPresent()) {
      Access access = new Access(kom);
      boolean known =
          access.conference(number).filter(found -> !found.secret()).isPresent()
              || access.isMember(stat.author(), number);
      letters.add(
          store
              .config()
              .say(
                  Sentence.SENT_BY_ANOTHER,
                  text,
                  new Gatherer(store, kom).nameOf(adder.get()),
                  known ? name : store.config().say(Sentence.SECRET_CONFERENCE)));
    }
    return mail.get()
        .and(
            () ->
                letters.forEach(
                    words -> notices.letter(stat.author(), "exported", LETTERS_AN_HOUR, words)));
  }

  /**
   * The people in the mail that the text comments on. There are none unless both the text and that
   * mail were sent to this conference by their authors.
   */
  private List<Mailbox> correspondents(Connection kom, Conference conference, TextStat own)
      throws IOException {
    Destinations destinations = new Destinations(store.config());
    Optional<String> mailbox = store.config().mailbox().map(Account::address);
    Correspondents people =
        new Correspondents(
            destinations.mirroredLists(),
            address ->
                destinations.openToAnyone(address).isEmpty()
                    || mailbox.filter(address::equalsIgnoreCase).isPresent()
                    || store.config().own().localPart(address).isPresent());
    return !own.recipients().contains(conference.number())
        ? List.of()
        : Commented.by(own, new Access(kom), new Gatherer(store, kom))
            .map(Commented::outermost)
            .filter(answered -> answered.mail().recipients().contains(conference.number()))
            .map(answered -> people.all(answered, conference.list()))
            .orElse(List.of());
  }
}
