package kombridge.importer;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;

/** Reads mail from the inbox, and can read small ones ahead while lyskomd works on earlier ones. */
final class Drafts {
  private static final int LARGEST_AHEAD = 32 << 10;

  private final Store store;
  private final Map<Long, Draft> ahead = new HashMap<>();

  Drafts(Store store) {
    this.store = store;
  }

  Draft read(Entry entry) throws IOException {
    Draft early = ahead.remove(entry.id());
    return early == null
        ? Draft.read(store, entry)
        : new Draft(entry, early.mail(), early.names(), early.fingerprint());
  }

  /** Forgets what was read ahead before, unless it is among these. */
  void readAhead(List<Entry> entries) {
    ahead.keySet().retainAll(entries.stream().map(Entry::id).collect(Collectors.toSet()));
    for (Entry entry : entries) {
      try {
        if (entry.size() <= LARGEST_AHEAD && entry.envelope().kind() != Envelope.Kind.NOTICE) {
          ahead.put(entry.id(), read(entry));
        }
      } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
        // The mail fails again in its turn, where that is counted and reported.
        return;
      }
    }
  }
}
