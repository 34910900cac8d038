package kombridge.importer.reading;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import kombridge.importer.lookup.Snapshot;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Futures;
import kombridge.store.InHand;
import kombridge.store.Store;

/** Reads the small mails of a slice on another thread, while the first ones are being planned. */
public final class ReadAhead {
  private static final long LARGEST = 64 << 10;

  private final Store store;
  private final Snapshot snapshot;
  private final MailParser parser;
  private final ExecutorService thread;
  private final Map<Long, Future<ParsedMail>> started = new HashMap<>();

  public ReadAhead(Store store, Snapshot snapshot, MailParser parser, ExecutorService thread) {
    this.store = store;
    this.snapshot = snapshot;
    this.parser = parser;
    this.thread = thread;
  }

  /** Starts to read all but the first, which is needed at once and is read by {@link #take}. */
  public void start(List<Entry> entries) {
    entries.stream()
        .skip(1)
        .filter(entry -> entry.size() <= LARGEST && entry.envelope().kind() != Envelope.Kind.NOTICE)
        .forEach(
            entry ->
                started.put(
                    entry.id(),
                    thread.submit(
                        () ->
                            store
                                .inHand()
                                .during(InHand.Job.READ_AHEAD, entry.id(), () -> read(entry)))));
  }

  /** The mail, with what its list did to it undone. */
  public ParsedMail take(Entry entry) throws IOException {
    Future<ParsedMail> mail = started.remove(entry.id());
    return parser.parse(mail == null ? read(entry) : Futures.await(mail));
  }

  /** Stops reading the mails that were started and not taken. */
  public void drop() {
    started.values().forEach(mail -> mail.cancel(false));
    started.clear();
  }

  private ParsedMail read(Entry entry) throws IOException {
    return ParsedMail.of(entry, StoredMail.read(store.inbox().raw(entry), snapshot.config()));
  }
}
