package kombridge.daemon;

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
import kombridge.importer.Intake;
import kombridge.smtp.MailListener;
import kombridge.smtp.PipeListener;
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

  /** The mail listeners ask for the configuration with each mail, since it can be reloaded. */
  void start(Supplier<Config> current, Intake intake, PublicRoutes pages, MonitorRoutes monitor)
      throws IOException, ConfigException {
    Config config = current.get();
    smtp = mail("smtp", config.smtp(), current, intake);
    lmtp = mail("lmtp", config.lmtp(), current, intake);
    HttpListener.limit(
        config.web().map(Config.Web::maxConnections).orElse(100),
        config.web().map(Config.Web::idleTimeout).orElse(Duration.ofSeconds(30)));
    if (config.web().isPresent()) {
      open(
          "web",
          name(config.web().get().listen()),
          () -> new HttpListener(config.web().get().listen(), pages));
    }
    if (config.metrics().isPresent()) {
      open(
          "metrics",
          name(config.metrics().get()),
          () -> new HttpListener(config.metrics().get(), monitor));
    }
    Path own = config.stateDir().resolve(PipeListener.FILE_NAME);
    Optional<Path> shared =
        config
            .socket()
            .or(
                () ->
                    Optional.ofNullable(System.getenv("RUNTIME_DIRECTORY"))
                        .map(folder -> Path.of(folder, PipeListener.FILE_NAME)));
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
      String table, Optional<Config.Listener> listener, Supplier<Config> current, Intake intake)
      throws IOException, ConfigException {
    Optional<MailListener.Settings> settings = load(table, listener);
    return settings.isEmpty()
        ? Optional.empty()
        : Optional.of(
            open(
                table,
                name(settings.get().listener().listen()),
                () -> new MailListener(table.equals("lmtp"), settings.get(), intake, current)));
  }

  private <T extends AutoCloseable> T open(String what, String where, Opener<T> opener)
      throws IOException, ConfigException {
    try {
      T listener = opener.open();
      running.add(listener);
      LOG.info("{} listens on {}", what, where);
      return listener;
    } catch (UserPrincipalNotFoundException e) {
      throw new ConfigException("socket-group: there is no such group");
    } catch (IOException e) {
      throw new IOException(what + ": cannot listen on " + where + ": " + e.getMessage(), e);
    }
  }

  private static Optional<MailListener.Settings> load(
      String table, Optional<Config.Listener> listener) throws ConfigException {
    try {
      return listener.isEmpty()
          ? Optional.empty()
          : Optional.of(MailListener.Settings.load(listener.get()));
    } catch (IOException e) {
      throw new ConfigException(table + ".certificate and " + table + ".key: " + e.getMessage());
    }
  }

  /** Fails if a certificate or a key that the configuration names cannot be used. */
  static void checkCertificates(Config config) throws ConfigException {
    load("smtp", config.smtp());
    load("lmtp", config.lmtp());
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
