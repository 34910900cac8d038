package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import kombridge.kom.Calls;
import kombridge.kom.KomException;

/**
 * Makes a batch's calls, in order and on a thread of its own, so that lyskomd has work while the
 * next mails are planned. It stops at a temporary refusal, and at a plan that rests on a {@link
 * Forecast} which has turned out wrong.
 */
final class BatchRunner {
  private final ExecutorService thread;
  private final PostingConnection connection;
  private final Deque<ImportAttempt> unanswered = new ArrayDeque<>();
  private volatile Optional<KomException> setback = Optional.empty();
  private volatile boolean asForecast = true;
  private boolean stopped;

  BatchRunner(ExecutorService thread, PostingConnection connection) {
    this.thread = thread;
    this.connection = connection;
  }

  /** Starts making the calls. The result is the server's time after the last of them. */
  Future<Instant> start(List<ImportAttempt> attempts) {
    return thread.submit(
        () -> {
          boolean whole = false;
          try {
            Instant ended = run(attempts);
            whole = true;
            return ended;
          } finally {
            stopped |= !whole;
          }
        });
  }

  /** Whether more mail can be planned for this batch. */
  boolean goesOn() {
    return asForecast && setback.isEmpty();
  }

  /** The first temporary refusal. */
  Optional<KomException> setback() {
    return setback;
  }

  /**
   * New texts must be counted in the order of their creation. So the outstanding replies are
   * collected before an action that waits for replies of its own.
   */
  private Instant run(List<ImportAttempt> attempts) throws IOException {
    for (ImportAttempt attempt : attempts) {
      collectWhile(earlier -> !attempt.isOneCall() || attempt.restsOn(earlier));
      stopped |= setback.isPresent() || (attempt.restsOnForecast() && !asForecast);
      if (!stopped) {
        setback = attempt.run(connection);
        unanswered.add(attempt);
      }
    }
    collectWhile(earlier -> true);
    return connection.kom.call(Calls.getTime());
  }

  private void collectWhile(Predicate<ImportAttempt> needed) throws IOException {
    while (!unanswered.isEmpty() && needed.test(unanswered.getFirst())) {
      ImportAttempt attempt = unanswered.remove();
      Optional<KomException> refusal = attempt.collect(connection);
      setback = setback.or(() -> refusal);
      asForecast = asForecast && attempt.wentAsForecast();
    }
  }
}
