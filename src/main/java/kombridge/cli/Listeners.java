package kombridge.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.importer.Downloads;
import kombridge.importer.Intake;
import kombridge.smtp.MailListener;
import kombridge.smtp.PipeListener;
import kombridge.store.Store;
import kombridge.web.Health;
import kombridge.web.HttpListener;
import kombridge.web.MonitorRoutes;
import kombridge.web.PublicRoutes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon's ways in, started and stopped together. */
final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  private interface Opener<T> {
    T open() throws IOException;
  }

  private final List<AutoCloseable> running = new ArrayList<>();
  private Optional<MailListener> smtp = Optional.empty();
  private Optional<MailListener> lmtp = Optional.empty();

  void start(Store store, Intake intake, Downloads downloads, Supplier<Health> health)
      throws Exit, ConfigException {
    Config config = store.config();
    smtp = mail("smtp", config.smtp(), store, intake);
    lmtp = mail("lmtp", config.lmtp(), store, intake);
    HttpListener.limit(
        config.web().map(Config.Web::maxConnections).orElse(100),
        config.web().map(Config.Web::idleTimeout).orElse(Duration.ofSeconds(30)));
    if (config.web().isPresent()) {
      open(
          "web",
          name(config.web().get().listen()),
          () -> new HttpListener(config.web().get().listen(), new PublicRoutes(store, downloads)));
    }
    if (config.metrics().isPresent()) {
      open(
          "metrics",
          name(config.metrics().get()),
          () -> new HttpListener(config.metrics().get(), new MonitorRoutes(store, health)));
    }
    Path own = config.stateDir().resolve(QuickDeliver.SOCKET_NAME);
    Optional<Path> shared =
        config
            .socket()
            .or(
                () ->
                    Optional.ofNullable(System.getenv("RUNTIME_DIRECTORY"))
                        .map(folder -> Path.of(folder, QuickDeliver.SOCKET_NAME)));
    if (shared.isPresent()) {
      open(
          "socket",
          shared.get().toString(),
          () -> new PipeListener(shared.get(), config.socketGroup(), intake));
    }
    try {
      if (!shared.equals(Optional.of(own))) {
        running.add(new PipeListener(own, Optional.empty(), intake));
      }
    } catch (IOException e) {
      LOG.warn(
          "deliver will be slower, since there can be no socket at {}: {}", own, e.getMessage());
    }
  }

  private Optional<MailListener> mail(
      String table, Optional<Config.Listener> listener, Store store, Intake intake)
      throws Exit, ConfigException {
    Optional<MailListener.Settings> settings = load(table, listener);
    return settings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            open(
                table,
                name(settings.get().listener().listen()),
                () ->
                    new MailListener(table.equals("lmtp"), settings.get(), intake, store::config)));
  }

  private <T extends AutoCloseable> T open(String what, String where, Opener<T> opener)
      throws Exit {
    try {
      T listener = opener.open();
      running.add(listener);
      LOG.info("{} listens on {}", what, where);
      return listener;
    } catch (UserPrincipalNotFoundException e) {
      throw new Exit(Exit.CONFIG, "socket-group: there is no such group");
    } catch (IOException e) {
      throw new Exit(
          Exit.UNAVAILABLE, what + ": cannot listen on " + where + ": " + e.getMessage());
    }
  }

  static Optional<MailListener.Settings> load(String table, Optional<Config.Listener> listener)
      throws ConfigException {
    try {
      return listener.isEmpty()
          ? Optional.empty()
          : Optional.of(MailListener.Settings.load(listener.get()));
    } catch (IOException e) {
      throw new ConfigException(table + ".certificate and " + table + ".key: " + e.getMessage());
    }
  }

  /** Takes up new certificates and allowed networks: for both listeners, or for neither. */
  void reload(Config config) throws ConfigException {
    Optional<MailListener.Settings> forSmtp = load("smtp", config.smtp());
    Optional<MailListener.Settings> forLmtp = load("lmtp", config.lmtp());
    smtp.ifPresent(listener -> forSmtp.ifPresent(listener::reload));
    lmtp.ifPresent(listener -> forLmtp.ifPresent(listener::reload));
  }

  /** What in a configuration only a restart can change of the listeners. */
  static List<Object> fixedPart(Config config) {
    Function<Config.Listener, Object> fixed =
        listener -> List.of(listener.listen(), listener.maxConnections(), listener.idleTimeout());
    return List.of(
        config.smtp().map(fixed),
        config.lmtp().map(fixed),
        config.web().map(web -> List.of(web.listen(), web.maxConnections(), web.idleTimeout())),
        config.metrics(),
        config.socket(),
        config.socketGroup());
  }

  private static String name(InetSocketAddress address) {
    return address.getHostString() + ":" + address.getPort();
  }

  /** Each listener finishes the mail in hand, all at the same time. */
  void stop() throws InterruptedException {
    List<Thread> closing =
        running.stream()
            .map(
                listener ->
                    new Thread(
                        () -> {
                          try {
                            listener.close();
                          } catch (Exception e) {
                            LOG.warn("a listener did not stop cleanly: {}", e.toString());
                          }
                        }))
            .toList();
    closing.forEach(Thread::start);
    for (Thread thread : closing) {
      thread.join();
    }
  }
}
