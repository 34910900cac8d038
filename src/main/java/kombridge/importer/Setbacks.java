package kombridge.importer;

import java.io.IOException;
import java.time.Duration;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;

/** Spaces out the tries while lyskomd answers but takes no texts, and shows the operator why. */
final class Setbacks {
  private static final Duration FIRST_WAIT = Duration.ofMillis(500);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private final Troubles troubles;
  private @Nullable IOException last;
  private long failedAt;
  private long waitNanos;

  Setbacks(Troubles troubles) {
    this.troubles = troubles;
  }

  /** Throws the last failure again until it is time for another try. */
  void failIfTooSoon() throws IOException {
    if (last != null && System.nanoTime() - failedAt < waitNanos) {
      throw last;
    }
  }

  /** Notes a temporary refusal, and returns it with its cause in plain words. */
  IOException note(KomException refusal) {
    String words =
        refusal.getMessage()
            + (refusal.is(KomError.INDEX_OUT_OF_RANGE)
                ? "; the server is full, so raise Max texts in lyskomd.conf"
                : "");
    last = new IOException(words, refusal);
    failedAt = System.nanoTime();
    waitNanos = Math.min(Math.max(2 * waitNanos, FIRST_WAIT.toNanos()), LONGEST_WAIT.toNanos());
    troubles.note(Troubles.Kind.IMPORT, words);
    return last;
  }

  void clear() {
    last = null;
    waitNanos = 0;
    troubles.clear(Troubles.Kind.IMPORT);
  }
}
