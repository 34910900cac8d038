package kombridge.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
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
    description = {
      "Runs the daemon.",
      "SIGHUP makes it reload the configuration. SIGTERM makes it finish the mail that it is"
          + " working on, and stop."
    })
final class Serve extends Kombridge.Action {
  private static final Logger LOG = LoggerFactory.getLogger(Serve.class);

  @Override
  Level usualLevel() {
    return Level.INFO;
  }

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {

    AtomicReference<Config> config = new AtomicReference<>(config());
    try (Store store = Store.open(() -> requireNonNull(config.get()), Clock.systemUTC())) {
      Names.takeFrom(store);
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
          while (Signals.awaitReload()) {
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
}
