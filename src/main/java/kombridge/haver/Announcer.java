package kombridge.haver;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.exporter.Gatherer;
import kombridge.exporter.KomText;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.Link;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Envelope;
import kombridge.store.Index;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;

/**
 * Tells the rooms of the texts that lyskomd tells of. It works on a thread of its own and keeps
 * nothing across a restart, so no mail ever waits for it.
 */
public final class Announcer {
  private static final int MOST_WAITING = 10_000;
  private static final int MOST_REMEMBERED = 1000;

  /** lyskomd tells of a mail's text before the import has recorded it. */
  private static final Duration RECORDING = Duration.ofSeconds(30);

  private record News(TextNo text, ConfNo conference, boolean maybeImported, long heardAt) {}

  private enum Verdict {
    ANNOUNCE,
    SKIP,
    WAIT
  }

  private final Store store;
  private final Link link;
  private final Chat chat;
  private final BlockingQueue<News> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final AtomicInteger overflow = new AtomicInteger();
  private final Map<String, Burst> bursts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** A text in two conferences that share a room is one line. */
  private final Set<String> told = new LinkedHashSet<>();

  public Announcer(Store store, Link link) {
    this.store = store;
    this.link = link;
    this.chat = new Chat(store.chatNotes());
  }

  /** Returns at once. */
  public void hear(Async message) {
    if (message instanceof Async.NewText text) {
      boolean own = text.author().equals(store.config().lyskom().person());
      text.recipients()
          .forEach(conference -> offer(new News(text.text(), conference, own, System.nanoTime())));
    } else if (message instanceof Async.NewRecipient added) {
      offer(new News(added.text(), added.conference(), false, System.nanoTime()));
    }
  }

  private void offer(News news) {
    if (room(news).isPresent() && !waiting.offer(news)) {
      overflow.incrementAndGet();
    }
  }

  private Optional<String> room(News news) {
    Config config = store.config();
    return config
        .haver()
        .flatMap(on -> store.served().get(news.conference()))
        .flatMap(Conference::announce);
  }

  /** True while it is connected, since it has then waited on the connection. */
  public boolean step() {
    Config config = store.config();
    boolean connected =
        chat.keepUp(
            config.haver(),
            store.served().all().stream()
                .flatMap(conference -> conference.announce().stream())
                .toList());
    for (int left = waiting.size(); left > 0; left--) {
      News news = waiting.remove();
      switch (judge(news)) {
        case ANNOUNCE -> gather(news);
        case WAIT -> offer(news);
        case SKIP -> {}
      }
    }
    for (String room : List.copyOf(bursts.keySet())) {
      if (requireNonNull(bursts.get(room)).isOver()) {
        requireNonNull(bursts.remove(room))
            .lines(config.lists().wording())
            .forEach(line -> chat.say(room, line.words(), line.texts()));
      }
    }
    store.chatNotes().count(false, overflow.getAndSet(0));
    return connected;
  }

  /** Of the gateway's own texts, only the main text of a mail that has just come is news. */
  private Verdict judge(News news) {
    Optional<TextNo> main = store.index().mainOf(news.text());
    if (main.isEmpty() ? !news.maybeImported() : !main.get().equals(news.text())) {
      return main.isEmpty() ? Verdict.ANNOUNCE : Verdict.SKIP;
    }
    Optional<Index.Placement> placement =
        store.index().placements(news.text()).stream()
            .filter(found -> found.conference().equals(news.conference()))
            .findFirst();
    if (placement.isPresent()) {
      return store
              .inbox()
              .get(placement.get().entry())
              .filter(entry -> entry.envelope().kind() == Envelope.Kind.MAIL)
              .isPresent()
          ? Verdict.ANNOUNCE
          : Verdict.SKIP;
    }
    // A mail's text that gets no placement has been given the conference by a person.
    return System.nanoTime() - news.heardAt() < RECORDING.toNanos()
        ? Verdict.WAIT
        : main.isPresent() ? Verdict.ANNOUNCE : Verdict.SKIP;
  }

  private void gather(News news) {
    Optional<String> room = room(news);
    Optional<KomText> text;
    try {
      text = room.isEmpty() ? Optional.empty() : readableByAll(news);
    } catch (IOException e) {
      overflow.incrementAndGet();
      LoggerFactory.getLogger(Announcer.class).debug("text {} is not announced", news.text(), e);
      return;
    }
    if (text.isPresent()
        && told.add(room.orElseThrow().toLowerCase(Locale.ROOT) + " " + news.text())) {
      bursts.computeIfAbsent(room.get(), key -> new Burst()).add(text.get());
    }
    if (told.size() > MOST_REMEMBERED) {
      told.remove(told.iterator().next());
    }
  }

  /** Anyone can join a room, so the conference must be open and must still have the text. */
  private Optional<KomText> readableByAll(News news) throws IOException {
    Connection kom = link.get();
    Access access = new Access(kom);
    Optional<TextStat> stat =
        access.conference(news.conference()).filter(ConfStat::open).isEmpty()
            ? Optional.empty()
            : access.text(news.text());
    return stat.filter(
                found -> found.recipients().contains(news.conference()) && found.owner().isEmpty())
            .isEmpty()
        ? Optional.empty()
        : new Gatherer(store, kom).heading(news.text(), stat.orElseThrow());
  }
}
