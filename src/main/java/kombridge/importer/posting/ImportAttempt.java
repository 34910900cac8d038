package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import kombridge.kom.KomException;
import kombridge.kom.TextNo;
import kombridge.store.Changes;
import kombridge.store.Entry;
import kombridge.store.Outcomes;
import kombridge.store.Patience;
import org.jspecify.annotations.Nullable;

/** One try at one mail in a batch: its action, and how that has gone. */
final class ImportAttempt {
  private final Entry entry;
  private final ImportAction action;

  /** Only new texts have steps to record, since every other call can safely be repeated. */
  private final Optional<TextWriter> writer;

  /** The latest of the forecast's texts that the plan depends on. */
  private final Optional<TextNo> restsOn;

  private boolean started;
  private boolean tried;
  private @Nullable Throwable failure;

  ImportAttempt(Entry entry, ImportAction action, Optional<TextNo> restsOn) {
    this.restsOn = restsOn;
    this.entry = entry;
    this.action = action;
    this.writer =
        action instanceof ImportAction.NewTexts texts
            ? Optional.of(texts.writer())
            : Optional.empty();
  }

  /** A mail that failed before it had an action. */
  static ImportAttempt failed(Entry entry, Throwable cause) {
    ImportAttempt attempt =
        new ImportAttempt(entry, new ImportAction.StoreOnly(Changes.NONE, false), Optional.empty());
    attempt.failure = cause;
    return attempt;
  }

  long entryId() {
    return entry.id();
  }

  boolean endsBatch() {
    return action.endsBatch();
  }

  boolean restsOnForecast() {
    return restsOn.isPresent();
  }

  /** Whether this plan holds only if that earlier attempt's texts get their expected numbers. */
  boolean restsOn(ImportAttempt earlier) {
    return restsOn
        .filter(text -> earlier.writer.filter(texts -> texts.isExpectedAfter(text)).isEmpty())
        .isPresent();
  }

  /** Whether the texts, if any, have got the numbers and the parent that they were planned with. */
  boolean wentAsForecast() {
    return writer.map(texts -> failure == null && texts.isAsExpected()).orElse(true);
  }

  /**
   * Whether the mail needs only one call. {@link #run} then leaves the reply for {@link #collect}.
   */
  boolean isOneCall() {
    return action instanceof ImportAction.NewTexts texts && texts.isOneCall();
  }

  /** Records what is about to be done, before any call. */
  void intend(Instant serverTime) {
    writer.ifPresent(texts -> texts.intend(serverTime));
  }

  /** Makes the calls. Returns the server's refusal if it is temporary; the mail then waits. */
  Optional<KomException> run(PostingConnection connection) throws IOException {
    started = true;
    try {
      action.run(connection);
    } catch (KomException e) {
      failure = e;
    }
    return settle();
  }

  /** Waits for the reply that {@link #run} left, if it left one. Returns any temporary refusal. */
  Optional<KomException> collect(PostingConnection connection) throws IOException {
    try {
      if (writer.isPresent()) {
        writer.get().collect(connection);
      }
    } catch (KomException e) {
      failure = e;
    }
    return settle();
  }

  private Optional<KomException> settle() {
    Optional<KomException> setback =
        failure instanceof KomException refusal && next(refusal) == Patience.Next.WAIT
            ? Optional.of(refusal)
            : Optional.empty();
    tried = setback.isEmpty();
    return setback;
  }

  /** Records the texts that exist and then, unless the mail must wait, how it ended. */
  void record(Outcomes outcomes, Instant serverTime) {
    writer.ifPresent(started ? TextWriter::recordProgress : TextWriter::withdraw);
    if (tried && failure != null) {
      outcomes.failed(entry, failure, next(failure));
    } else if (tried) {
      action.finish(serverTime);
    }
  }

  /** A broken connection ends the whole batch, so it was open at any failure that is noted here. */
  private Patience.Next next(Throwable cause) {
    return Patience.IMPORT.after(cause, true, entry.failures(), entry.breaks());
  }
}
