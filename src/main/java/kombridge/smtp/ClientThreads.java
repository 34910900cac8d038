package kombridge.smtp;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/**
 * Threads that each serve one connection. A fault in the code that a client's words reach costs
 * only that connection, so that no client can end the daemon. An error of the JVM still does.
 */
final class ClientThreads {
  private ClientThreads() {}

  static ExecutorService newPool() {
    return Executors.newCachedThreadPool(work -> new Thread(() -> run(work), "mail client"));
  }

  private static void run(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | StackOverflowError e) {
      LoggerFactory.getLogger(ClientThreads.class)
          .error("an internal error ended a mail client's connection", e);
    }
  }
}
