package kombridge.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts what has happened in this process, for the metrics. */
public final class Tally {
  /** What can happen to a mail. */
  public enum Event {
    ACCEPTED,
    REFUSED,
    IMPORTED,
    DUPLICATE,
    ECHO,
    HELD,
    SENT,
    DEFERRED,
    FAILED
  }

  private final Map<Event, LongAdder> counts = new ConcurrentHashMap<>();

  public void add(Event event) {
    counts.computeIfAbsent(event, e -> new LongAdder()).increment();
  }

  public long get(Event event) {
    return counts.computeIfAbsent(event, e -> new LongAdder()).sum();
  }
}
