package kombridge.exporter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.apiguardian.api.API.Status.INTERNAL;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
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

  private final Config.Relay settings;
  private final RelayTransport transport;
  private boolean exim;
  private int mails;

  private Relay(Config.Relay settings, RelayTransport transport) {
    this.settings = settings;
    this.transport = transport;
    this.exim = transport.greeting().contains("Exim");
  }

  /** Connects, starts TLS and logs in, as the configuration says. */
  public static Relay connect(Config config) throws IOException {
    Config.Relay relay = config.relay();
    Session session = Session.getInstance(properties(relay, config.mail().domain()));
    RelayTransport transport = new RelayTransport(session);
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

  private static Properties properties(Config.Relay relay, String domain) throws IOException {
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
    properties.put("mail.smtp.socketFactory", new RelaySockets());
    if (relay.caFile().isPresent()) {
      properties.put("mail.smtp.ssl.socketFactory", RelaySockets.trusting(relay.caFile().get()));
    }
    return properties;
  }

  Config.Relay settings() {
    return settings;
  }

  /**
   * Sends a mail to one recipient.
   *
   * @throws IOException if the connection is of no further use
   */
  Reply send(Postmark postmark, String recipient, Blob raw) throws IOException {
    try (InputStream mail =
        new SequenceInputStream(
            new ByteArrayInputStream(postmark.headers().getBytes(US_ASCII)), raw.open())) {
      mails++;
      Optional<Reply> refusal = envelope(postmark.sender(), recipient);
      if (refusal.isPresent()) {
        reset();
        return refusal.get();
      }
      OutputStream data = transport.sayData();
      RelayTransport.Answer goAhead = transport.hear(Duration.ZERO);
      if (!goAhead.isGood()) {
        reset();
        return refusal(Failure.Command.DATA, goAhead);
      }
      transport.sayMail(mail, data);
      RelayTransport.Answer answer = transport.hear(FINAL_DOT);
      // A greeting can be changed, but this is how Exim takes a mail.
      exim |= answer.words().startsWith("250 OK id=");
      if (answer.isGood()) {
        return new Reply(Delivery.State.SENT, Fault.UNKNOWN, answer.words());
      }
      reset();
      return refusal(Failure.Command.DATA, answer);
    } catch (MessagingException e) {
      throw broken(settings, e);
    }
  }

  /** Whether the next mail needs a new connection. */
  boolean isSpent() {
    return mails < 0 || (exim && mails >= MAILS_FOR_EXIM);
  }

  /** Names a sender and a recipient, but sends nothing. The relay's words, if it refuses us. */
  @API(status = INTERNAL)
  public Optional<String> objection(String sender, String recipient) throws IOException {
    try {
      Optional<Reply> refusal = envelope(sender, recipient);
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

  private Optional<Reply> envelope(String sender, String recipient) throws MessagingException {
    Optional<Reply> refusal = ask(Failure.Command.MAIL, "MAIL FROM:<" + sender + ">");
    return refusal.isPresent() ? refusal : ask(Failure.Command.RCPT, "RCPT TO:<" + recipient + ">");
  }

  private Optional<Reply> ask(Failure.Command command, String line) throws MessagingException {
    transport.say(line);
    RelayTransport.Answer answer = transport.hear(Duration.ZERO);
    return answer.isGood() ? Optional.empty() : Optional.of(refusal(command, answer));
  }

  /** A relay may hang up after a refusal, and the refusal still counts. */
  private void reset() {
    try {
      transport.say("RSET");
      mails = transport.hear(Duration.ZERO).isGood() ? mails : -1;
    } catch (MessagingException e) {
      mails = -1;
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
