package kombridge.smtp;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import kombridge.config.Config;
import kombridge.config.Network;
import kombridge.importer.Intake;
import org.slf4j.LoggerFactory;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.smtp.server.Session;
import org.subethamail.smtp.server.SessionHandler;

/** An SMTP or LMTP listener. Its allowed networks and its certificate can change while it runs. */
public final class MailListener implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(10);

  private final boolean lmtp;
  private final SMTPServer server;
  private final Set<Object> inHand = new HashSet<>();
  private volatile Settings settings;
  private volatile boolean stopping;

  /** A listener's settings, with its certificate read. */
  public record Settings(Config.Listener listener, Optional<SSLContext> tls) {
    public static Settings load(Config.Listener listener) throws IOException {
      return new Settings(
          listener,
          listener.certificate().isEmpty()
              ? Optional.empty()
              : Optional.of(
                  Pem.context(listener.certificate().get(), listener.key().orElseThrow())));
    }
  }

  /** Starts listening. */
  public MailListener(boolean lmtp, Settings initial, Intake intake, Supplier<Config> config)
      throws IOException {
    this.lmtp = lmtp;
    this.settings = initial;
    Config.Listener listener = initial.listener();
    server =
        SMTPServer.port(listener.listen().getPort())
            .bindAddress(InetAddress.getAllByName(listener.listen().getHostString())[0])
            .backlog(200)
            .executorService(ClientThreads.newPool())
            .hostName(config.get().mail().domain())
            .softwareName("kombridge")
            .maxConnections(listener.maxConnections())
            .connectionTimeoutMs((int) listener.idleTimeout().toMillis())
            .serverSocketFactory(MailListener::serverSocket)
            .enableTLS()
            .startTlsSocketFactory(this::secure)
            .sessionHandler(new Doorkeeper())
            .messageHandlerFactory(context -> begin(intake, context.getRemoteAddress()))
            .build();
    new Dialogue(
            lmtp,
            () -> config.get().mail().maxSize(),
            () -> settings.tls().isPresent(),
            () -> stopping)
        .install(server.getCommandHandler());
    try {
      server.start();
    } catch (RuntimeException e) {
      throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
  }

  public void reload(Settings changed) {
    settings = changed;
  }

  private Transaction begin(Intake intake, SocketAddress client) {
    Object token = new Object();
    synchronized (inHand) {
      inHand.add(token);
    }
    return new Transaction(
        intake,
        (lmtp ? "lmtp:" : "smtp:") + ((InetSocketAddress) client).getAddress().getHostAddress(),
        () -> {
          synchronized (inHand) {
            inHand.remove(token);
            inHand.notifyAll();
          }
        });
  }

  /** Without TCP_NODELAY, the replies to pipelined commands wait for a delayed ACK. */
  private static ServerSocket serverSocket() throws IOException {
    return new ServerSocket() {
      @Override
      public Socket accept() throws IOException {
        Socket socket = super.accept();
        socket.setTcpNoDelay(true);
        return socket;
      }
    };
  }

  private SSLSocket secure(Socket plain) throws IOException {
    return (SSLSocket)
        settings
            .tls()
            .orElseThrow(() -> new IOException("TLS is no longer set up"))
            .getSocketFactory()
            .createSocket(plain, null, true);
  }

  private final class Doorkeeper implements SessionHandler {
    @Override
    public SessionAcceptance accept(Session session) {
      InetAddress client = session.getRemoteAddress().getAddress();
      List<Network> allowed = settings.listener().allow();
      if (allowed.isEmpty() || allowed.stream().anyMatch(network -> network.contains(client))) {
        return SessionAcceptance.success();
      }
      LoggerFactory.getLogger(MailListener.class)
          .info(
              "refused the client {}: its address is not in {}.allow",
              client.getHostAddress(),
              lmtp ? "lmtp" : "smtp");
      return SessionAcceptance.failure(554, "5.7.1 Your IP address is not allowed to connect");
    }

    @Override
    public void onSessionEnd(Session session) {}
  }

  /** Lets the mail in hand be finished first, since subethasmtp drops open connections. */
  @Override
  public void close() {
    stopping = true;
    long deadline = System.nanoTime() + GRACE.toNanos();
    try {
      synchronized (inHand) {
        while (!inHand.isEmpty() && deadline - System.nanoTime() > 0) {
          TimeUnit.NANOSECONDS.timedWait(inHand, deadline - System.nanoTime());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.stop();
  }
}
