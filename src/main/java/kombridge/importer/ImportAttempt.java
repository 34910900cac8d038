package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import kombridge.kom.KomException;
import kombridge.store.Entry;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A mail in a batch: its job, and how that has gone. */
final class ImportAttempt {
  private static final int MOST_FAILURES = 3;

  /** Calls to the server. */
  interface Work {
    void run() throws IOException;
  }

  private final Store store;
  private final Entry entry;
  final ImportAction job;
  private boolean tried;
  private @Nullable Throwable failure;

  ImportAttempt(Store store, Entry entry, ImportAction job) {
    this.store = store;
    this.entry = entry;
    this.job = job;
  }

  /** A mail that failed before it had a job. */
  static ImportAttempt failed(Store store, Entry entry, Throwable cause) {
    ImportAttempt task = new ImportAttempt(store, entry, time -> {});
    task.failure = cause;
    return task;
  }

  /**
   * Returns a refusal that is the server's trouble and not the mail's; the mail then stays in line.
   */
  Optional<KomException> attempt(Work work) throws IOException {
    try {
      work.run();
    } catch (KomException e) {
      failure = e;
    }
    Optional<KomException> setback =
        failure instanceof KomException refusal && refusal.error().temporary()
            ? Optional.of(refusal)
            : Optional.empty();
    tried = setback.isEmpty();
    return setback;
  }

  void record(Instant serverTime) {
    job.recordProgress();
    if (tried && failure != null) {
      fail(failure);
    } else if (tried) {
      job.finish(serverTime);
    }
  }

  private void fail(Throwable cause) {
    String reason =
        cause instanceof IOException
            ? String.valueOf(cause.getMessage())
            : "internal error: " + cause;
    if (entry.failures() + 1 < MOST_FAILURES) {
      store.inbox().countFailure(entry.id(), reason);
    } else {
      Verdicts.hold(store, entry, Entry.State.FAILED, reason);
      if (!(cause instanceof IOException)) {
        store.afterCommit(
            () ->
                LoggerFactory.getLogger(ImportAttempt.class)
                    .error("{} met an internal error", entry.label(), cause));
      }
    }
  }
}
