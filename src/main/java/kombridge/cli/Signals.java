package kombridge.cli;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import kombridge.config.FileErrors;
import org.slf4j.LoggerFactory;

/** The signals that steer the daemon, in the order of their arrival. */
final class Signals {
  /** Made in systemd's runtime folder once SIGHUP is safe. The unit's reload waits for it. */
  private static final String MARKER = "reloadable";

  private static final BlockingQueue<String> ARRIVED = new LinkedBlockingQueue<>();

  private Signals() {}

  /** Until this has run, SIGHUP ends the process, so it comes before all else. */
  static void trap() {
    for (String name : List.of("HUP", "TERM", "INT")) {
      trap(name, () -> ARRIVED.add(name));
    }
    String folder = System.getenv("RUNTIME_DIRECTORY");
    try {
      if (folder != null) {
        Files.write(Path.of(folder, MARKER), new byte[0]);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(Signals.class)
          .warn("systemctl reload will not work: {}", FileErrors.describe(e));
    }
  }

  /** Waits for the next signal. True if it asks for a reload, and false if for a stop. */
  static boolean awaitReload() throws InterruptedException {
    return ARRIVED.take().equals("HUP");
  }

  /**
   * Signals have no standard API, and naming sun.misc.Signal is a warning that cannot be turned
   * off.
   */
  private static void trap(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(Signals.class)
          .warn("SIG{} cannot be handled: {}", name, e.toString());
    }
  }
}
