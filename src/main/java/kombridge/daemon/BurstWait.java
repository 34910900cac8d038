package kombridge.daemon;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Holds the posting back for a moment while mail keeps arriving. A batch costs two commits however
 * small it is, and a sender who waits for its own commit would wait behind those.
 */
final class BurstWait {
  static final Duration LULL = Duration.ofMillis(30);
  static final int MOST_PAUSES = 8;
  static final int ENOUGH_MAILS = 100;

  private final IntFunction<List<Long>> line;
  private final Consumer<Duration> pause;
  private List<Long> seen = List.of();

  /** {@code line} gives the IDs of the first so many mails in line. */
  BurstWait(IntFunction<List<Long>> line, Consumer<Duration> pause) {
    this.line = line;
    this.pause = pause;
  }

  /** Returns when no new mail has come, enough has, or the first has waited its longest. */
  void await() {
    for (int pauses = 0; pauses < MOST_PAUSES && isArriving(); pauses++) {
      pause.accept(LULL);
    }
  }

  private boolean isArriving() {
    List<Long> before = seen;
    seen = line.apply(ENOUGH_MAILS);
    return seen.size() < ENOUGH_MAILS && !before.containsAll(seen);
  }
}
