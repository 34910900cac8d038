package kombridge.rig;

import java.io.IOException;
import org.slf4j.LoggerFactory;

/** Runs the test servers' connections, each until it breaks. */
public final class Background {
  /** What a connection does. */
  public interface Work {
    void run() throws IOException;
  }

  private Background() {}

  public static void run(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException e) {
                LoggerFactory.getLogger(Background.class).debug("a connection has ended", e);
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
