package kombridge.exporter;

import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;

/**
 * Which conferences the export asks about: those that it has heard of, and a few more each second,
 * since the server may drop a message or send none.
 */
final class Attention {
  private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(1);
  private static final int IN_A_SWEEP = 4;

  private final Set<ConfNo> heard = new HashSet<>();
  private Set<ConfNo> inHand = Set.of();
  private boolean heardOfAll = true;
  private long sweptAt = System.nanoTime();
  private long sweeps;

  synchronized void hear(Collection<ConfNo> conferences) {
    heard.addAll(conferences);
  }

  synchronized void hearOfAll() {
    heardOfAll = true;
  }

  /**
   * The conferences to ask lyskomd about now. They are given again until {@link #done} is called.
   *
   * @param troubled those that could not be read; a few of them are also asked each second
   */
  synchronized List<ConfNo> take(Set<ConfNo> followed, Set<ConfNo> troubled) {
    Set<ConfNo> due = new HashSet<>(inHand);
    due.addAll(heardOfAll ? followed : heard);
    if (System.nanoTime() - sweptAt >= BETWEEN_SWEEPS.toNanos()) {
      sweptAt = System.nanoTime();
      sweeps++;
      due.addAll(share(List.copyOf(followed)));
      due.addAll(share(List.copyOf(troubled)));
    }
    heard.clear();
    heardOfAll = false;
    inHand = due;
    return followed.stream().filter(due::contains).toList();
  }

  private List<ConfNo> share(List<ConfNo> all) {
    return IntStream.range(0, Math.min(IN_A_SWEEP, all.size()))
        .mapToObj(i -> all.get((int) ((sweeps * IN_A_SWEEP + i) % all.size())))
        .toList();
  }

  synchronized void done() {
    inHand = Set.of();
  }

  /** Whether the conference may have texts that the export has not passed. */
  synchronized boolean awaits(ConfNo conference) {
    return heardOfAll || heard.contains(conference) || inHand.contains(conference);
  }
}
