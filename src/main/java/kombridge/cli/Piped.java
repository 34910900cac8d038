package kombridge.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.LocalImport;
import kombridge.smtp.PipeListener;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine.Option;

/** A command that takes one mail on standard input. */
abstract class Piped extends Kombridge.Action {
  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description =
          "The daemon's socket, for a user who cannot read the configuration; else "
              + QuickDeliver.USUAL_SOCKET
              + ".")
  @Nullable String socket;

  @Override
  Level usualLevel() {
    return Level.INFO;
  }

  /** Whether a recipient that is refused for good is left out, if another takes the mail. */
  boolean takesForSome() {
    return false;
  }

  /** Hands the mail to the daemon if there is one, and else imports it. */
  void deliver(Optional<String> sender, List<String> recipients, boolean withHeaders)
      throws IOException, ConfigException, InterruptedException {
    Predicate<String> handedTo =
        path -> {
          int status =
              QuickDeliver.send(path, sender.orElse(null), recipients, withHeaders, takesForSome());
          if (status > Exit.OK) {
            System.exit(status);
          }
          return status == Exit.OK;
        };
    if (socket != null && handedTo.test(socket)) {
      return;
    }
    if (!Files.isReadable(configFile())) {
      throw new ConfigException(
          "no daemon answers at "
              + requireNonNullElse(socket, QuickDeliver.USUAL_SOCKET)
              + ", and "
              + configFile()
              + " cannot be read");
    }
    Config config = config();
    if (Stream.of(
            config.stateDir().resolve(PipeListener.FILE_NAME),
            config.socket().orElse(config.stateDir()))
        .filter(path -> !Files.isDirectory(path))
        .map(Path::toString)
        .anyMatch(handedTo)) {
      return;
    }
    try (Store store = open(config);
        LocalImport local = new LocalImport(store)) {
      long id =
          Collections.max(
              takesForSome()
                  ? local
                      .intake()
                      .acceptPipedForSome(
                          sender,
                          recipients,
                          withHeaders,
                          System.in,
                          words -> System.err.println("kombridge: " + Log.escape(words)))
                  : local.intake().acceptPiped(sender, recipients, withHeaders, System.in));
      try {
        local.importThrough(id, Duration.ofMinutes(1));
      } catch (IOException | StoreException e) {
        // The mail is stored, so an exit status other than 0 would make the mail server repeat it.
        LoggerFactory.getLogger(Piped.class)
            .warn(
                "{} is stored, and is imported with the next mail or by the daemon: {}",
                Entry.label(id),
                e.getMessage());
      }
    }
  }
}
