package kombridge.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import kombridge.store.StateLock;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;

@Command(
    name = "serve",
    description =
        "Runs the daemon. SIGHUP reloads the configuration, and SIGTERM stops it once the mail in"
            + " hand is done.")
final class Serve extends Kombridge.Action {
  private static final Logger LOG = LoggerFactory.getLogger(Serve.class);

  @Override
  Level usualLevel() {
    return Level.INFO;
  }

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    BlockingQueue<String> signals = new LinkedBlockingQueue<>();
    Stream.of("HUP", "TERM", "INT").forEach(name -> trap(name, () -> signals.add(name)));
    AtomicReference<Config> config = new AtomicReference<>(config());
    try (Store store = Store.open(() -> requireNonNull(config.get()), Clock.systemUTC())) {
      // A command that looks for a daemon holds its lock for a moment.
      StateLock only =
          lock(
              store,
              StateLock.Purpose.DAEMON,
              Duration.ofSeconds(1),
              "another daemon is running on ");
      StateLock posting =
          lock(
              store,
              StateLock.Purpose.POSTING,
              Duration.ofMinutes(5),
              "another process keeps importing into ");
      try (only;
          posting) {
        Daemon daemon = new Daemon(store, config);
        try {
          daemon.start();
          LOG.info("kombridge ready");
          while (signals.take().equals("HUP")) {
            daemon.reload(configFile());
          }
        } finally {
          daemon.stop();
        }
      }
    }
    LOG.info("kombridge stopped");
  }

  private static StateLock lock(
      Store store, StateLock.Purpose purpose, Duration patience, String otherwise)
      throws Exit, InterruptedException {
    Instant deadline = Instant.now().plus(patience);
    for (; Instant.now().isBefore(deadline); Thread.sleep(10)) {
      Optional<StateLock> lock = store.tryLock(purpose);
      if (lock.isPresent()) {
        return lock.get();
      }
    }
    throw new Exit(Exit.TRY_LATER, otherwise + store.config().stateDir());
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
      LOG.warn("SIG{} cannot be handled: {}", name, e.toString());
    }
  }
}
