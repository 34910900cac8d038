package kombridge.daemon;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import kombridge.store.Bell;
import kombridge.store.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that does one kind of work for ever. A failure is logged once, and the work is tried
 * again. An error of the JVM, such as a lack of memory, ends the thread and with it the daemon.
 */
final class Worker {
  /** Does some of the work, and says whether there may be more at once. */
  interface Step {
    boolean run() throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
  private static final Duration RETRY = Duration.ofMillis(250);

  private final String name;
  private final Bell bell;
  private final Duration poll;
  private final Step step;
  private final Thread thread;
  private volatile boolean stopping;
  private volatile String trouble = "";

  /** The step runs when the bell rings, and after {@code poll} without it. */
  Worker(String name, Bell bell, Duration poll, Step step) {
    this.name = name;
    this.bell = bell;
    this.poll = poll;
    this.step = step;
    this.thread = new Thread(this::work, name);
  }

  void start() {
    thread.start();
  }

  /** Why the last step failed; empty if it did not. */
  String trouble() {
    return trouble;
  }

  private void work() {
    try {
      while (!stopping) {
        if (!attempt()) {
          // After a failure the bell is ignored, or each new mail would cause another try.
          if (trouble.isEmpty()) {
            bell.await(poll);
          } else {
            Thread.sleep(RETRY.toMillis());
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean attempt() {
    try {
      boolean more = step.run();
      if (!trouble.isEmpty()) {
        LOG.info("{} works again", name);
      }
      trouble = "";
      return more;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      boolean expected = e instanceof IOException || e instanceof StoreException;
      String words = expected ? String.valueOf(e.getMessage()) : e.toString();
      if (!words.equals(trouble) && !stopping) {
        if (expected) {
          LOG.warn("{} waits: {}", name, words);
        } else {
          LOG.error("{} met an internal error", name, e);
        }
      }
      trouble = words;
      return false;
    }
  }

  /** Lets the step in hand finish, but starts no other. */
  void stop() {
    stopping = true;
    bell.ring();
  }

  void join(Instant deadline) throws InterruptedException {
    thread.join(Math.max(1, Duration.between(Instant.now(), deadline).toMillis()));
  }
}
