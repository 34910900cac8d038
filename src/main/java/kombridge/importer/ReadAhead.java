package kombridge.importer;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import kombridge.config.Config;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.InHand;
import kombridge.store.Inbox;

/** Reads the small mails of a slice on another thread, while the first ones are being planned. */
final class ReadAhead {
  private static final long LARGEST = 64 << 10;

  private final ExecutorService thread;
  private final Inbox inbox;
  private final Config config;
  private final InHand inHand;
  private final Map<Long, Future<ParsedMail>> started = new HashMap<>();

  ReadAhead(ExecutorService thread, Inbox inbox, Config config, InHand inHand) {
    this.inHand = inHand;
    this.thread = thread;
    this.inbox = inbox;
    this.config = config;
  }

  /** The first is needed at once, and so is left for {@link #take}. */
  void start(List<Entry> entries) {
    entries.stream()
        .skip(1)
        .filter(entry -> entry.size() <= LARGEST && entry.envelope().kind() != Envelope.Kind.NOTICE)
        .forEach(
            entry ->
                started.put(
                    entry.id(),
                    thread.submit(
                        () ->
                            inHand.during(InHand.Job.READ_AHEAD, entry.id(), () -> read(entry)))));
  }

  /** The mail as it came. */
  ParsedMail take(Entry entry) throws IOException {
    Future<ParsedMail> mail = started.remove(entry.id());
    return mail == null ? read(entry) : Futures.await(mail);
  }

  /** Gives up those that were not taken. */
  void drop() {
    started.values().forEach(mail -> mail.cancel(false));
    started.clear();
  }

  private ParsedMail read(Entry entry) throws IOException {
    return ParsedMail.of(entry, Intake.read(inbox.raw(entry), config));
  }
}
