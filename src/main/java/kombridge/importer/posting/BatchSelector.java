package kombridge.importer.posting;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.importer.reading.BatchReader;
import kombridge.importer.reading.ParsedMail;
import kombridge.importer.threads.Forecast;
import kombridge.kom.Connection;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.InHand;
import kombridge.store.Patience;
import kombridge.store.Store;

/**
 * Takes mail from the head of the line for one batch, a slice at a time. The index does not know
 * the mail that has been taken. A reply to it is planned on the {@link Forecast}, and any other
 * mail that depends on it, such as a copy or a late parent, ends the batch.
 */
public final class BatchSelector {
  private static final int MAILS_IN_A_SLICE = 25;
  private static final long BYTES_IN_A_SLICE = 1 << 20;

  /** All of a batch is judged by one look at the conferences, which must not get old. */
  private static final int MOST_MAILS = 1000;

  /** The forecast holds a batch's texts in memory. */
  private static final long MOST_BYTES = 4 << 20;

  private final Store store;
  private final Connection kom;
  private final BatchReader reader;
  private final ActionChooser chooser;
  private final Forecast forecast;
  private final Runnable progress;
  private final Set<Long> taken = new HashSet<>();

  /** What the mails that have been taken are called, and what they call their ancestors. */
  private final Set<String> names = new HashSet<>();

  private final Set<String> wanted = new HashSet<>();

  /** The thread names of this batch's mails whose texts are not in the forecast. */
  private final Set<String> unforeseen = new HashSet<>();

  private long bytesTaken;
  private boolean ended;

  /** {@code progress} is told of each mail that has been planned. */
  public BatchSelector(
      Store store,
      Connection kom,
      BatchReader reader,
      ActionChooser chooser,
      Forecast forecast,
      Runnable progress) {
    this.store = store;
    this.kom = kom;
    this.reader = reader;
    this.chooser = chooser;
    this.forecast = forecast;
    this.progress = progress;
  }

  /**
   * The next slice, or none when the batch has ended.
   *
   * @param unrecorded the entries that earlier slices have taken, and that the store still has in
   *     line
   */
  List<ImportAttempt> next(List<Long> unrecorded) throws IOException {
    List<ImportAttempt> slice = new ArrayList<>();
    List<Entry> line =
        ended
            ? List.of()
            : store.inbox().lineBesides(unrecorded, MAILS_IN_A_SLICE).stream()
                .filter(entry -> !taken.contains(entry.id()))
                .toList();
    reader.start(line.stream().takeWhile(entry -> !goesAlone(entry)).toList());
    long bytes = 0;
    for (Iterator<Entry> entries = line.iterator(); entries.hasNext() && !ended; ) {
      Entry entry = entries.next();
      bytes += entry.size();
      bytesTaken += entry.size();
      boolean last = goesAlone(entry) || bytes > BYTES_IN_A_SLICE;
      Optional<ImportAttempt> attempt =
          last && !taken.isEmpty() ? Optional.empty() : attempt(entry);
      attempt.ifPresent(slice::add);
      taken.add(entry.id());
      progress.run();
      ended =
          last
              || attempt.isEmpty()
              || attempt.get().endsBatch()
              || taken.size() == MOST_MAILS
              || bytesTaken > MOST_BYTES;
    }
    reader.drop();
    ended |= line.size() < MAILS_IN_A_SLICE;
    return slice;
  }

  /** A mail that has met trouble goes alone, so that only it gets the blame for more. */
  private boolean goesAlone(Entry entry) {
    return entry.breaks() > 0
        || entry.failures() > 0
        || store.inHand().isSuspect(InHand.Job.IMPORT, entry.id());
  }

  /** Empty if the mail depends on one that has been taken. */
  private Optional<ImportAttempt> attempt(Entry entry) throws IOException {
    try {
      return store
          .inHand()
          .during(InHand.Job.IMPORT, entry.id(), () -> action(entry))
          .map(action -> new ImportAttempt(entry, action, forecast.takeLatestUsed()));

    } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError e) {
      // Only a command outlives a full heap. The launcher ends the daemon at once.
      Patience.Next next = Patience.IMPORT.after(e, kom.isOpen(), entry.failures(), entry.breaks());
      if (next == Patience.Next.WAIT || next == Patience.Next.RECONNECT) {
        throw e;
      }
      return Optional.of(ImportAttempt.failed(entry, e));
    }
  }

  private Optional<ImportAction> action(Entry entry) throws IOException {
    if (entry.breaks() >= Patience.IMPORT.mostBreaks()) {
      throw new IOException(
          "its import was interrupted "
              + Patience.IMPORT.mostBreaks()
              + " times, by a lost connection to lyskomd or a stop of the gateway");
    }
    if (entry.envelope().kind() == Envelope.Kind.NOTICE) {
      ImportAction.NewTexts notice = chooser.notice(entry, store.inbox().raw(entry));
      notice.writer().announce(forecast, List.of());
      return Optional.of(notice);
    }
    ParsedMail mail = reader.take(entry);
    List<String> own = new ArrayList<>(mail.names().own());
    if (!mail.fingerprint().isEmpty()) {
      own.add(mail.fingerprint());
    }
    if (own.stream().anyMatch(name -> names.contains(name) || wanted.contains(name))
        || mail.names().parents().stream().anyMatch(unforeseen::contains)) {
      return Optional.empty();
    }
    names.addAll(own);
    unforeseen.addAll(own);
    ImportAction action = chooser.mail(mail);
    if (action instanceof ImportAction.NewTexts) {
      wanted.addAll(mail.names().parents());
    }
    if (action instanceof ImportAction.NewTexts texts
        ? texts.writer().announce(forecast, mail.names().own())
        : action instanceof ImportAction.KnownText known && known.changesNothing()) {
      own.forEach(unforeseen::remove);
    }
    return Optional.of(action);
  }
}
