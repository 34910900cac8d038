package kombridge.store;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Wakes the one thread that waits for some kind of work. If that thread is busy, its next wait
 * returns at once.
 */
public final class Bell {
  private boolean rung;

  public synchronized void ring() {
    rung = true;
    notifyAll();
  }

  /** Returns at a ring, or after the time, since other processes cannot ring. */
  public synchronized void await(Duration longest) throws InterruptedException {
    long deadline = System.nanoTime() + longest.toNanos();
    while (!rung && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    rung = false;
  }
}
