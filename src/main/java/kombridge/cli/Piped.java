package kombridge.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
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
  private static final String USUAL_SOCKET = "/run/kombridge/deliver.sock";

  /** How long the daemon may do nothing. {@code handover.pl} has the same limit. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description =
          "The daemon's socket, for a user who cannot read the configuration. Default: "
              + USUAL_SOCKET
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
      throws Exit, IOException, ConfigException, InterruptedException {
    PipeClient client = new PipeClient(sender, recipients, withHeaders, takesForSome());
    boolean readable = Files.isReadable(configFile());
    if (socket != null
        ? handOver(client, socket)
        : !readable && mayExist() && handOver(client, USUAL_SOCKET)) {
      return;
    }
    if (!readable) {
      throw new ConfigException(
          "no daemon answers at %s, and %s cannot be read; start the daemon, and check that this user may use its socket"
              .formatted(requireNonNullElse(socket, USUAL_SOCKET), configFile()));
    }
    Config config = config();
    for (Path path :
        Stream.concat(
                Stream.of(config.stateDir().resolve(PipeListener.FILE_NAME)),
                config.socket().stream())
            .toList()) {
      if (handOver(client, path.toString())) {
        return;
      }
    }
    // What a pipe prints goes into the bounce, so it must not name a closed conference.
    try (Store store = Store.open(config);
        LocalImport local = new LocalImport(store)) {
      long id =
          Collections.max(
              takesForSome()
                  ? local
                      .intake()
                      .acceptPipedForSome(sender, recipients, withHeaders, System.in, Log::tell)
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

  /**
   * False if a configuration was named and is known not to exist. That is a mistake, and the mail
   * must not go to the usual socket, which may be another gateway's.
   */
  private boolean mayExist() {
    return configFile().equals(Path.of(Kombridge.USUAL_CONFIG)) || !Files.notExists(configFile());
  }

  /** False if no daemon listens there. */
  private static boolean handOver(PipeClient client, String path) throws Exit, IOException {
    Optional<PipeClient.Answer> answer = client.send(path, System.in, PATIENCE);
    if (answer.isPresent() && answer.get().status() != Exit.OK) {
      throw new Exit(answer.get().status(), answer.get().words());
    }
    answer.map(PipeClient.Answer::words).filter(words -> !words.isEmpty()).ifPresent(Log::tell);
    return answer.isPresent();
  }
}
