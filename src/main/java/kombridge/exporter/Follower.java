package kombridge.exporter;

import static java.util.stream.Collectors.toCollection;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import kombridge.store.Bell;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.Cursors;
import kombridge.store.Store;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds each new text in the served conferences and in the gateway's letterbox, in order and once.
 * The server's map of local numbers is the truth; asynchronous messages only say when to look.
 */
public final class Follower {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);

  private final Store store;
  private final Link link;
  private final Outlet letterbox;
  private final Outlet others;
  private final ConfNo gateway;
  private final Readmission readmission;
  private final Bell bell = new Bell();
  private final Attention attention = new Attention();
  private final TextTaker taker;

  /** The store's notes of the conferences that cannot be followed. */
  private final Map<ConfNo, String> troubles;

  /** The conferences whose membership has been seen to on this connection. */
  private final Set<ConfNo> admitted = new HashSet<>();

  private Set<ConfNo> followed = Set.of();
  private @Nullable CursorKeeper keeper;

  /** The outlet gets the texts in the gateway's own letterbox. */
  @Deprecated
  public Follower(Store store, Link link, Outlet letterbox) {
    this(store, link, letterbox, new ListOutlet(store));
  }

  /** The second outlet gets the texts in all other conferences. */
  @API(status = INTERNAL)
  public Follower(Store store, Link link, Outlet letterbox, Outlet others) {
    this.others = others;
    this.store = store;
    this.link = link;
    this.letterbox = letterbox;
    this.troubles = new HashMap<>(store.troubles().conferences());
    this.taker = new TextTaker(store);
    this.gateway = store.config().lyskom().person();
    this.readmission = new Readmission(store);
  }

  public Bell bell() {
    return bell;
  }

  public void hear(Async message) {
    if (message instanceof Async.NewText text) {
      if (text.recipients().isEmpty()) {
        attention.hearOfAll();
      }
      attention.hear(text.recipients());
      // The gateway's own texts only move the cursor, which can wait for the next poll.
      if (!text.author().equals(gateway)) {
        readmission.announce(text.text());
        bell.ring();
      }
    } else if (message instanceof Async.NewRecipient added) {
      attention.hear(List.of(added.conference()));
      bell.ring();
    }
  }

  /** Has every conference looked at, since messages may have been missed. */
  @API(status = INTERNAL)
  public void lookAtAll() {
    attention.hearOfAll();
    bell.ring();
  }

  /** False if the export has passed all that it has heard of in the conference. */
  @API(status = INTERNAL)
  public boolean mayLag(ConfNo conference) {
    return attention.awaits(conference);
  }

  /**
   * Joins the open conferences and gives each a cursor, so that any later text is exported. A
   * conference that is no longer served loses its cursor, also if lyskomd is out of reach.
   */
  public synchronized void placeCursors() throws IOException {
    updateFollowed();
    Connection kom = link.get();
    cursors(keeper(kom), kom, followed, kom.call(Calls.firstUnusedTextNo()));
    lookAtAll();
  }

  /** Gives one conference a cursor, for a command that has just started its export. */
  @API(status = INTERNAL)
  public static void place(Store store, Connection kom, ConfNo conference) throws IOException {
    ConfNo gateway = store.config().lyskom().person();
    CursorKeeper keeper = new CursorKeeper(kom, gateway, store.cursors(), new Readmission(store));
    keeper.join(conference);
    if (store.cursors().get(conference).isEmpty()) {
      keeper.cursor(conference);
    }
  }

  /** Takes a page of new texts from each conference that may have any. False if there were none. */
  public synchronized boolean step() throws IOException {
    updateFollowed();
    Connection kom = link.get();
    CursorKeeper current = keeper(kom);
    List<ConfNo> due = attention.take(followed, troubles.keySet());
    boolean more = !due.isEmpty() && look(current, kom, due);
    attention.done();
    List<Chores.Chore> texts = store.chores().exports();
    for (Chores.Chore chore : texts) {
      if (admitted.contains(chore.conference())) {
        taker.retry(kom, outlet(chore.conference()), chore);
      } else {
        store
            .chores()
            .setAside(chore, "the gateway cannot read the conference, or no longer serves it");
      }
    }
    return more || !texts.isEmpty();
  }

  private boolean look(CursorKeeper current, Connection kom, List<ConfNo> conferences)
      throws IOException {
    TextNo next = kom.call(Calls.firstUnusedTextNo());
    Map<Cursors.Cursor, Pending<TextMapping>> pages = new LinkedHashMap<>();
    cursors(current, kom, conferences, next)
        .forEach(
            cursor ->
                pages.put(
                    cursor,
                    kom.send(Calls.localToGlobal(cursor.conference(), cursor.nextLocal()))));
    boolean more = false;
    for (Map.Entry<Cursors.Cursor, Pending<TextMapping>> page : pages.entrySet()) {
      try {
        more |= take(kom, page.getKey(), page.getValue().awaitUnless(KomError.NO_SUCH_LOCAL_TEXT));
      } catch (IOException e) {
        report(kom, page.getKey().conference(), e, next);
      }
    }
    return more;
  }

  private void updateFollowed() {
    store.served().refresh();
    Set<ConfNo> now =
        store.served().all().stream()
            .map(Conference::number)
            .collect(toCollection(LinkedHashSet::new));
    now.add(gateway);
    if (!now.equals(followed)) {
      attention.hear(now.stream().filter(conference -> !followed.contains(conference)).toList());
      store.admissions().keepOnly(now);
      admitted.retainAll(now);
      List.copyOf(troubles.keySet()).stream()
          .filter(conference -> !now.contains(conference))
          .forEach(this::clearTrouble);
    }
    followed = now;
  }

  private CursorKeeper keeper(Connection kom) throws IOException {
    CursorKeeper current = keeper;
    if (current == null || !current.isFor(kom)) {
      current = new CursorKeeper(kom, gateway, store.cursors(), readmission);
      keeper = current;
      admitted.clear();
      attention.hearOfAll();
    }
    return current;
  }

  private List<Cursors.Cursor> cursors(
      CursorKeeper current, Connection kom, Collection<ConfNo> conferences, TextNo next)
      throws IOException {
    List<Cursors.Cursor> cursors = new ArrayList<>();
    for (ConfNo conference : conferences) {
      try {
        if (!admitted.contains(conference)) {
          current.join(conference);
          new Access(kom)
              .conference(conference)
              .filter(found -> !found.letterbox())
              .ifPresent(store.served()::noteName);
        }
        cursors.add(current.cursor(conference));
      } catch (IOException e) {
        report(kom, conference, e, next);
      }
    }
    return cursors;
  }

  /** True if the conference has more texts after this page. */
  private boolean take(Connection kom, Cursors.Cursor cursor, Optional<TextMapping> page)
      throws IOException {
    ConfNo conference = cursor.conference();

    // The gateway can be removed and added again between two looks, so each page asks.
    if ((page.isPresent() || !admitted.contains(conference))
        && !readmission.passOverAbsence(kom, cursor)) {
      attention.hear(List.of(conference));
      return false;
    }
    admitted.add(conference);
    clearTrouble(conference);
    if (page.isPresent()) {
      follow(kom, cursor, page.get());
    }
    boolean more = page.filter(TextMapping::more).isPresent();
    attention.hear(more ? List.of(conference) : List.of());
    return more;
  }

  private void follow(Connection kom, Cursors.Cursor start, TextMapping page) throws IOException {
    ConfNo conference = start.conference();
    Outlet outlet = outlet(conference);
    Cursors.Cursor cursor = start;
    Cursors.Cursor stored = start;
    for (TextMapping.Entry entry : page.entries()) {
      TextNo text = entry.text();
      cursor = cursor.at(entry.local() + 1, text, start.boot());
      boolean fresh =
          !start.predates(entry)
              && store.index().mainOf(text).isEmpty()
              && !store.cursors().hasSeen(conference, text);
      Optional<Changes> mail = fresh ? taker.take(kom, outlet, conference, text) : Optional.empty();
      if (mail.isPresent()) {
        Cursors.Cursor passed = cursor;
        store.atomically(
            () -> {
              mail.get().run();
              store.cursors().noteSeen(conference, text);
              store.cursors().put(passed);
            });
        stored = passed;
      }
    }
    cursor =
        cursor.at(Math.max(page.end(), cursor.nextLocal()), cursor.highestText(), start.boot());
    if (!cursor.equals(stored)) {
      store.cursors().put(cursor);
    }
  }

  private Outlet outlet(ConfNo conference) {
    boolean letters =
        conference.equals(gateway)
            && (store.config().lists().personalMail() || store.served().get(gateway).isEmpty());
    return letters ? letterbox : others;
  }

  /** Notes a failure that concerns this conference alone, and throws any other. */
  private void report(Connection kom, ConfNo conference, IOException failure, TextNo next)
      throws IOException {
    if (!kom.isOpen() || (failure instanceof KomException refusal && refusal.error().temporary())) {
      throw failure;
    }
    admitted.remove(conference);
    String words = String.valueOf(failure.getMessage());
    if (failure instanceof KomException refusal
        && refusal.is(KomError.ACCESS_DENIED, KomError.UNDEFINED_CONFERENCE)) {
      readmission.denied(conference, next);
      words =
          "the gateway may not read the conference; if it is closed, its supervisor must add person"
              + " "
              + gateway
              + " as a member: "
              + words;
    }
    if (!words.equals(troubles.get(conference))) {
      store.troubles().noteConference(conference, words);
      troubles.put(conference, words);
      LOG.warn("no texts are exported from conference {}: {}", conference, words);
    }
  }

  private void clearTrouble(ConfNo conference) {
    if (troubles.containsKey(conference)) {
      store.troubles().clearConference(conference);
      troubles.remove(conference);
    }
  }
}
