package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
import kombridge.kom.Pending;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.ServerNotes;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The first mails in line that do not depend on each other, posted between two transactions: one
 * for the intent and one for the outcome. If the connection breaks in between, the intent remains
 * for {@link Recovery}.
 */
final class Batch {
  private static final Logger LOG = LoggerFactory.getLogger(Batch.class);
  static final int MOST_MAILS = 100;
  private static final long MOST_BYTES = 2 << 20;
  private static final int MOST_FAILURES = 3;
  private static final int MOST_BREAKS = 20;

  private static final class Item {
    final Entry entry;
    final Job job;
    boolean ran;
    @Nullable Throwable failure;

    Item(Entry entry, Job job) {
      this.entry = entry;
      this.job = job;
    }
  }

  private interface Action {
    void run() throws IOException;
  }

  private final Store store;
  private final Connection kom;
  private final Recovery.Footing footing;
  private final Drafts drafts;
  private final List<Item> items = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final Set<String> wanted = new HashSet<>();
  private @Nullable KomException setback;

  Batch(Store store, Connection kom, Recovery.Footing footing, Drafts drafts) {
    this.store = store;
    this.drafts = drafts;
    this.kom = kom;
    this.footing = footing;
  }

  /** Deals with at least the first of the entries. */
  void post(List<Entry> line) throws IOException {
    ConfNo person = store.config().lyskom().person();
    gather(line, new Sorter(store, new Survey(kom, person), footing.textLimit()));
    Pending<Instant> time = kom.send(Calls.getTime());
    int nextCreated = kom.call(Calls.getNextCreated(person));
    Instant began = time.await();
    store.atomically(
        () -> {
          store
              .server()
              .setIntent(
                  new ServerNotes.Intent(
                      footing.boot().id(), footing.session(), person, nextCreated));
          items.forEach(item -> item.job.intend(began));
        });
    run(new Posting.Turn(kom, nextCreated));
    Instant ended = kom.call(Calls.getTime());
    store.atomically(
        () -> {
          items.forEach(item -> record(item, ended));
          store.server().clearIntent();
        });
    if (setback != null) {
      throw setback;
    }
  }

  private void gather(List<Entry> line, Sorter sorter) throws IOException {
    long bytes = 0;
    for (Entry entry : line) {
      // A mail that has met trouble goes alone, so that only it gets the blame for more.
      boolean alone = entry.breaks() > 0 || entry.failures() > 0;
      bytes += entry.size();
      Optional<Job> job =
          !items.isEmpty() && (alone || bytes > MOST_BYTES) ? Optional.empty() : job(entry, sorter);
      job.ifPresent(found -> items.add(new Item(entry, found)));
      if (job.isEmpty() || job.get().endsBatch() || alone) {
        return;
      }
    }
  }

  /** Empty if the mail depends on one that is in the batch already. */
  private Optional<Job> job(Entry entry, Sorter sorter) throws IOException {
    if (entry.breaks() >= MOST_BREAKS) {
      return Optional.of(
          time ->
              Verdicts.hold(
                  store,
                  entry,
                  Entry.State.FAILED,
                  "the work on it was broken off " + MOST_BREAKS + " times"));
    }
    try {
      if (entry.envelope().kind() == Envelope.Kind.NOTICE) {
        return Optional.of(sorter.notice(entry));
      }
      Draft draft = drafts.read(entry);
      List<String> own = new ArrayList<>(draft.names().own());
      if (!draft.fingerprint().equals(Fingerprint.NONE)) {
        own.add(draft.fingerprint().whole());
      }
      if (own.stream().anyMatch(name -> names.contains(name) || wanted.contains(name))
          || draft.names().parents().stream().anyMatch(names::contains)) {
        return Optional.empty();
      }
      names.addAll(own);
      wanted.addAll(draft.names().parents());
      return Optional.of(sorter.mail(draft));
    } catch (StoreException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      if (!kom.isOpen() || (e instanceof KomException refusal && refusal.error().temporary())) {
        throw e;
      }
      return Optional.of(time -> fail(entry, e));
    }
  }

  /** Replies that are left for later are collected before any job that waits for its own. */
  private void run(Posting.Turn turn) throws IOException {
    List<Item> unanswered = new ArrayList<>();
    for (Item item : items) {
      if (!item.job.isOneCall()) {
        collect(unanswered, turn);
      }
      if (setback != null) {
        break;
      }
      item.ran = true;
      attempt(item, () -> item.job.run(turn));
      unanswered.add(item);
    }
    if (unanswered.size() > MOST_MAILS / 10) {
      drafts.readAhead(
          store.inbox().line(items.size() + MOST_MAILS).stream().skip(items.size()).toList());
    }
    collect(unanswered, turn);
  }

  private void collect(List<Item> unanswered, Posting.Turn turn) throws IOException {
    for (Item item : unanswered) {
      attempt(item, () -> item.job.collect(turn));
    }
    unanswered.clear();
  }

  private void attempt(Item item, Action action) throws IOException {
    try {
      action.run();
    } catch (KomException e) {
      item.ran = !e.error().temporary();
      item.failure = e;
      setback = item.ran ? setback : e;
    }
  }

  private void record(Item item, Instant ended) {
    item.job.recordProgress();
    if (item.ran && item.failure != null) {
      fail(item.entry, item.failure);
    } else if (item.ran) {
      item.job.finish(ended);
    }
  }

  private void fail(Entry entry, Throwable cause) {
    String reason =
        cause instanceof IOException
            ? String.valueOf(cause.getMessage())
            : "internal error: " + cause;
    if (entry.failures() + 1 < MOST_FAILURES) {
      store.inbox().countFailure(entry.id(), reason);
    } else {
      Verdicts.hold(store, entry, Entry.State.FAILED, reason);
      if (!(cause instanceof IOException)) {
        store.afterCommit(() -> LOG.error("{} met an internal error", entry.label(), cause));
      }
    }
  }
}
