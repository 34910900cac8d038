package kombridge.exporter;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.kom.Pending;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Bell;
import kombridge.store.Cursors;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds each new text in the served conferences, in order and once. The server's map of local
 * numbers is the truth; asynchronous messages only say when to look.
 */
public final class Follower {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);

  private final Store store;
  private final Link link;
  private final Outlet letterbox;
  private final Bell bell = new Bell();

  /** For a conference that has never been readable: the next text number when it last was not. */
  private final Map<ConfNo, TextNo> shutOut = new HashMap<>();

  private final Map<ConfNo, String> troubles = new HashMap<>();
  private final Set<ConfNo> joined = new HashSet<>();
  private @Nullable Connection known;
  private String boot = "";

  /** The outlet gets the texts in the gateway's own letterbox, if personal mail is on. */
  public Follower(Store store, Link link, Outlet letterbox) {
    this.store = store;
    this.link = link;
    this.letterbox = letterbox;
  }

  public Bell bell() {
    return bell;
  }

  public void hear(Async message) {
    boolean own =
        message instanceof Async.NewText text
            && text.author().equals(store.config().lyskom().person());
    if (!own && (message instanceof Async.NewText || message instanceof Async.NewRecipient)) {
      bell.ring();
    }
  }

  /** Joins the open conferences and gives each a cursor, so that any later text is exported. */
  public synchronized void placeCursors() throws IOException {
    cursors(connect());
  }

  /** Takes a page of new texts from each conference. False if there were none. */
  public synchronized boolean step() throws IOException {
    Connection kom = connect();
    Map<Cursors.Cursor, Pending<TextMapping>> pages = new LinkedHashMap<>();
    cursors(kom)
        .forEach(
            cursor ->
                pages.put(
                    cursor,
                    kom.send(Calls.localToGlobal(cursor.conference(), cursor.nextLocal()))));
    boolean more = false;
    for (Map.Entry<Cursors.Cursor, Pending<TextMapping>> page : pages.entrySet()) {
      ConfNo conference = page.getKey().conference();
      try {
        Optional<TextMapping> texts = page.getValue().awaitUnless(KomError.NO_SUCH_LOCAL_TEXT);
        if (texts.isPresent()) {
          follow(kom, page.getKey(), texts.get());
        }
        more |= texts.filter(TextMapping::more).isPresent();
        troubles.remove(conference);
      } catch (KomException e) {
        report(conference, e);
      }
    }
    return more;
  }

  private Connection connect() throws IOException {
    Connection kom = link.get();
    if (kom != known) {
      boot = kom.call(Calls.getBoottimeInfo()).id();
      joined.clear();
      known = kom;
    }
    return kom;
  }

  private List<Cursors.Cursor> cursors(Connection kom) throws IOException {
    ConfNo person = store.config().lyskom().person();
    Set<ConfNo> followed =
        store.served().all().stream()
            .map(Conference::number)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (store.config().lists().personalMail()) {
      followed.add(person);
    } else if (!followed.contains(person) && store.cursors().get(person).isPresent()) {
      store.cursors().remove(person);
    }
    List<Cursors.Cursor> cursors = new ArrayList<>();
    for (ConfNo conference : followed) {
      try {
        if (joined.add(conference)) {
          join(kom, person, conference);
        }
        Optional<Cursors.Cursor> stored = store.cursors().get(conference);
        Cursors.Cursor cursor = stored.isPresent() ? stored.get() : place(kom, conference);
        cursors.add(cursor.boot().equals(boot) ? cursor : rewind(kom, cursor));
      } catch (KomException e) {
        report(conference, e);
      }
    }
    return cursors;
  }

  /** Only active members hear of new texts. */
  private static void join(Connection kom, ConfNo person, ConfNo conference) throws IOException {
    if (!new Access(kom).membership(person, conference).orElse(false)
        && kom.callUnless(
                Calls.addMember(conference, person),
                KomError.ACCESS_DENIED,
                KomError.UNDEFINED_CONFERENCE)
            .isPresent()) {
      LOG.info("joined conference {}", conference);
    }
  }

  private Cursors.Cursor place(Connection kom, ConfNo conference) throws IOException {
    TextNo next = kom.call(Calls.firstUnusedTextNo());
    TextNo since = shutOut.put(conference, next);
    int local = kom.call(Calls.getConfStat(conference)).nextLocal();
    kom.callUnless(Calls.localToGlobal(conference, local), KomError.NO_SUCH_LOCAL_TEXT);
    shutOut.remove(conference);
    // If the conference was unreadable at the last look, texts may have come since the gateway was
    // let in. A cursor without a boot is rewound, which finds them.
    TextNo first = requireNonNullElse(since, next);
    Cursors.Cursor cursor =
        new Cursors.Cursor(
            conference,
            local,
            local,
            first,
            new TextNo(first.value() - 1),
            since == null ? boot : "");
    store.cursors().put(cursor);
    return cursor;
  }

  /**
   * After a crash the server uses local numbers again. The cursor goes back, a page at a time, to a
   * text from before; those on the way that have been seen are passed again without a mail.
   */
  private Cursors.Cursor rewind(Connection kom, Cursors.Cursor cursor) throws IOException {
    int local =
        Math.min(cursor.nextLocal(), kom.call(Calls.getConfStat(cursor.conference())).nextLocal());
    boolean further = true;
    while (further && local > 1) {
      TextMapping page = kom.call(Calls.localToGlobalReverse(cursor.conference(), local));
      further =
          page.more()
              && !page.entries().isEmpty()
              && page.entries().get(0).text().value() > cursor.highestText().value();
      local = page.entries().isEmpty() ? local : page.entries().get(0).local();
    }
    Cursors.Cursor rewound = cursor.at(local, cursor.highestText(), boot);
    store.cursors().put(rewound);
    return rewound;
  }

  private void follow(Connection kom, Cursors.Cursor start, TextMapping page) throws IOException {
    ConfNo conference = start.conference();
    Outlet outlet =
        conference.equals(store.config().lyskom().person()) && store.config().lists().personalMail()
            ? letterbox
            : new ListOutlet(store);
    Cursors.Cursor cursor = start;
    Cursors.Cursor stored = start;
    for (TextMapping.Entry entry : page.entries()) {
      TextNo text = entry.text();
      cursor = cursor.at(entry.local() + 1, text, boot);
      boolean fresh =
          !start.predates(entry)
              && store.index().mainOf(text).isEmpty()
              && !store.cursors().hasSeen(conference, text);
      Optional<TextStat> stat =
          fresh
              ? new Access(kom)
                  .text(text)
                  .filter(found -> !found.author().equals(store.config().lyskom().person()))
              : Optional.empty();
      if (stat.isPresent()) {
        Runnable mail = outlet.take(kom, conference, text, stat.get());
        Cursors.Cursor passed = cursor;
        store.atomically(
            () -> {
              mail.run();
              store.cursors().noteSeen(conference, text);
              store.cursors().put(passed);
            });
        stored = passed;
      }
    }
    cursor = cursor.at(Math.max(page.end(), cursor.nextLocal()), cursor.highestText(), boot);
    if (!cursor.equals(stored)) {
      store.cursors().put(cursor);
    }
  }

  private void report(ConfNo conference, KomException refusal) throws KomException {
    if (refusal.error().temporary()) {
      throw refusal;
    }
    joined.remove(conference);
    String words = String.valueOf(refusal.getMessage());
    if (!words.equals(troubles.put(conference, words))) {
      LOG.warn(
          "conference {} cannot be followed; if it is closed, its supervisor must add person {}:"
              + " {}",
          conference,
          store.config().lyskom().person(),
          words);
    }
  }
}
