package kombridge.exporter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.apiguardian.api.API.Status.INTERNAL;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.config.Config;
import kombridge.config.Secret;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Delivery;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/** One SMTP connection to the configured mail server. With TLS, the certificate is verified. */
public final class Relay implements AutoCloseable {
  /** What the relay said of one mail, and whose fault it is if the mail was not sent. */
  record Reply(Delivery.State outcome, Fault fault, String words) {
    /** For a connection that could not be made, or that broke. */
    static Reply of(IOException failure) {
      return new Reply(
          Delivery.State.WAITING,
          failure instanceof ShutOut ? Fault.SETUP : Fault.UNKNOWN,
          String.valueOf(failure.getMessage()));
    }
  }

  /** Whom a mail is from and to. */
  record Envelope(String sender, String recipient) {
    /** In the order of {@link #STAGES}. */
    List<String> commands() {
      return List.of("MAIL FROM:<" + sender + ">", "RCPT TO:<" + recipient + ">", "DATA");
    }
  }

  /** The relay answers, but refuses the gateway's connection or its login. */
  private static final class ShutOut extends IOException {
    ShutOut(String words, Throwable cause) {
      super(words, cause);
    }
  }

  /** RFC 5321's time. The relay may be scanning the mail, and a second try would send it twice. */
  private static final Duration FINAL_DOT = Duration.ofMinutes(10);

  /** Exim takes more mails on one connection, but leaves them for its next queue run. */
  private static final int MAILS_FOR_EXIM = 10;

  private static final List<Failure.Command> STAGES =
      List.of(Failure.Command.MAIL, Failure.Command.RCPT, Failure.Command.DATA);

  private final Config.Relay settings;
  private final RelayTransport transport;
  private final boolean pipelining;
  private boolean exim;
  private int mails;
  private boolean broken;

  /** Whether the next mail's envelope has been sent already. */
  private boolean announced;

  private Relay(Config.Relay settings, RelayTransport transport) {
    this.settings = settings;
    this.transport = transport;
    this.pipelining = transport.supportsExtension("PIPELINING");
    this.exim = transport.greeting().contains("Exim");
  }

  /** Connects, starts TLS and logs in, as the configuration says. */
  public static Relay connect(Config config) throws IOException {
    Config.Relay relay = config.relay();
    RelaySockets sockets = new RelaySockets();
    Session session = Session.getInstance(properties(relay, config.mail().domain(), sockets));
    RelayTransport transport = new RelayTransport(session, sockets);
    try {
      transport.connect(
          relay.host(),
          relay.port(),
          relay.user().orElse(null),
          relay.password().map(Secret::value).orElse(null));
      return new Relay(relay, transport);
    } catch (MessagingException e) {
      if (e instanceof AuthenticationFailedException) {
        throw new ShutOut(name(relay) + " refused the login: " + words(e), e);
      }
      throw transport.greeting().startsWith("5")
          ? new ShutOut(name(relay) + " refused the connection: " + transport.greeting(), e)
          : broken(relay, e);
    }
  }

  private static Properties properties(Config.Relay relay, String domain, RelaySockets sockets)
      throws IOException {
    Properties properties = new Properties();
    // Time-outs are infinite by default, and STARTTLS falls back to plain text unless required.
    List.of("connectiontimeout", "timeout", "writetimeout")
        .forEach(
            name -> properties.put("mail.smtp." + name, Long.toString(relay.timeout().toMillis())));
    Map.of(
            "starttls.enable",
            relay.tls() == Config.Tls.STARTTLS,
            "starttls.required",
            relay.tls() == Config.Tls.STARTTLS,
            "ssl.enable",
            relay.tls() == Config.Tls.IMPLICIT,
            "ssl.checkserveridentity",
            true,
            "socketFactory.fallback",
            false,
            "quitwait",
            false,
            "auth",
            relay.user().isPresent())
        .forEach((name, value) -> properties.put("mail.smtp." + name, value.toString()));
    properties.put("mail.smtp.localhost", domain);
    properties.put("mail.smtp.socketFactory", sockets);
    if (relay.caFile().isPresent()) {
      properties.put("mail.smtp.ssl.socketFactory", RelaySockets.trusting(relay.caFile().get()));
    }
    return properties;
  }

  Config.Relay settings() {
    return settings;
  }

  /**
   * Sends a mail. Where the relay allows it (RFC 2920), that takes one round trip: the next
   * envelope goes with the final dot.
   *
   * @param headers go before the mail's own
   * @param next is asked for that envelope. If it gives one, the connection must send that mail
   *     next, or be closed.
   * @throws IOException if the connection is of no further use
   */
  Reply send(Envelope envelope, String headers, Blob raw, Supplier<Optional<Envelope>> next)
      throws IOException {
    try (InputStream mail =
        new SequenceInputStream(new ByteArrayInputStream(headers.getBytes(US_ASCII)), raw.open())) {
      mails++;
      Optional<Reply> refusal =
          pipelining ? askTogether(envelope.commands()) : askInTurn(envelope.commands());
      if (refusal.isPresent()) {
        reset();
        return refusal.get();
      }
      transport.sayMail(mail);
      Optional<Envelope> following = pipelining ? next.get() : Optional.empty();
      announced = following.isPresent();
      transport.say(
          Stream.concat(
                  Stream.of("."), following.stream().flatMap(found -> found.commands().stream()))
              .toList());
      RelayTransport.Answer answer = transport.hear(FINAL_DOT);
      // A greeting can be changed, but this is how Exim takes a mail.
      exim |= answer.words().startsWith("250 OK id=");
      if (answer.isGood()) {
        return new Reply(Delivery.State.SENT, Fault.UNKNOWN, answer.words());
      }
      broken = announced;
      reset();
      return refusal(Failure.Command.DATA, answer);
    } catch (MessagingException e) {
      throw broken(settings, e);
    }
  }

  boolean isUnused() {
    return mails == 0;
  }

  /** Whether the next mail needs a new connection. */
  boolean isSpent() {
    return broken || (exim && mails >= MAILS_FOR_EXIM);
  }

  /** Names a sender and a recipient, but sends nothing. The relay's words, if it refuses us. */
  @API(status = INTERNAL)
  public Optional<String> objection(String sender, String recipient) throws IOException {
    try {
      Optional<Reply> refusal = askInTurn(new Envelope(sender, recipient).commands().subList(0, 2));
      reset();
      return refusal.filter(reply -> reply.fault() == Fault.SETUP).map(Reply::words);
    } catch (MessagingException e) {
      throw broken(settings, e);
    }
  }

  /** The size of the largest mail that the relay takes, if it says. */
  @API(status = INTERNAL)
  public Optional<Long> sizeLimit() {
    return Optional.ofNullable(transport.getExtensionParameter("SIZE"))
        .map(String::strip)
        .filter(size -> size.matches("[1-9]\\d{0,17}"))
        .map(Long::valueOf);
  }

  /** The first refusal, if there is any. */
  private Optional<Reply> askInTurn(List<String> commands) throws MessagingException {
    for (int i = 0; i < commands.size(); i++) {
      transport.say(List.of(commands.get(i)));
      RelayTransport.Answer answer = transport.hear(Duration.ZERO);
      if (!answer.isGood()) {
        return Optional.of(refusal(STAGES.get(i), answer));
      }
    }
    return Optional.empty();
  }

  private Optional<Reply> askTogether(List<String> commands) throws MessagingException {
    if (!announced) {
      transport.say(commands);
    }
    announced = false;
    Optional<Reply> refusal = Optional.empty();
    try {
      for (Failure.Command stage : STAGES) {
        RelayTransport.Answer answer = transport.hear(Duration.ZERO);
        // A relay that asks for the mail all the same might deliver an empty one.
        broken = refusal.isPresent() && answer.code() == 354;
        refusal =
            refusal.isPresent() || answer.isGood() ? refusal : Optional.of(refusal(stage, answer));
      }
    } catch (MessagingException e) {
      if (refusal.isEmpty()) {
        throw e;
      }
      broken = true;
    }
    return refusal;
  }

  /** A relay may hang up after a refusal, and the refusal still counts. */
  private void reset() {
    try {
      if (!broken) {
        transport.say(List.of("RSET"));
        broken = !transport.hear(Duration.ZERO).isGood();
      }
    } catch (MessagingException e) {
      broken = true;
    }
  }

  /** The operator can mend a fault of our set-up, so the mail waits for that. */
  private static Reply refusal(Failure.Command command, RelayTransport.Answer answer) {
    Fault fault = Failure.atRelay(command, answer.code(), answer.words()).fault();
    return new Reply(
        answer.code() < 500 || fault == Fault.SETUP
            ? Delivery.State.WAITING
            : Delivery.State.FAILED,
        fault,
        answer.words());
  }

  private static IOException broken(Config.Relay relay, MessagingException failure) {
    return new IOException(name(relay) + ": " + words(failure), failure);
  }

  private static String name(Config.Relay relay) {
    return "relay " + relay.host() + ":" + relay.port();
  }

  private static String words(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null || failure instanceof SSLException
        ? (failure instanceof UnknownHostException ? "unknown host " : "")
            + Plain.shorten(Plain.line(String.valueOf(failure.getMessage())), 500)
        : words(cause);
  }

  @Override
  public void close() {
    try {
      transport.close();
    } catch (MessagingException e) {
      LoggerFactory.getLogger(Relay.class).debug("the relay did not hear QUIT", e);
    }
  }
}
