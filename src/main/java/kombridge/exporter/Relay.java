package kombridge.exporter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import jakarta.mail.Address;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.net.ssl.SSLException;
import kombridge.config.Config;
import kombridge.config.Secret;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Delivery;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPMessage;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.slf4j.LoggerFactory;

/** One SMTP connection to the configured mail server. With TLS, the certificate is verified. */
public final class Relay implements AutoCloseable {
  /** What the relay said of one mail. */
  record Reply(Delivery.State outcome, String words) {}

  private final Config.Relay settings;
  private final Session session;
  private final SMTPTransport transport;

  private Relay(Config.Relay settings, Session session, SMTPTransport transport) {
    this.settings = settings;
    this.session = session;
    this.transport = transport;
  }

  /** Connects, starts TLS and logs in, as the configuration says. */
  public static Relay connect(Config config) throws IOException {
    Config.Relay relay = config.relay();
    Session session = Session.getInstance(properties(relay, config.mail().domain()));
    SMTPTransport transport = new SMTPTransport(session, null);
    try {
      transport.connect(
          relay.host(),
          relay.port(),
          relay.user().orElse(null),
          relay.password().map(Secret::value).orElse(null));
      return new Relay(relay, session, transport);
    } catch (MessagingException e) {
      throw new IOException(
          "relay "
              + relay.host()
              + ":"
              + relay.port()
              + (e instanceof AuthenticationFailedException ? " refused the login: " : ": ")
              + words(e),
          e);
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
    // The stored bytes go as they are: MimeMessage would give them a new Message-ID.
    SMTPMessage message =
        new SMTPMessage(session) {
          @Override
          public void writeTo(OutputStream out, String[] ignored) throws IOException {
            out.write(postmark.headers().getBytes(US_ASCII));
            try (InputStream in = raw.open()) {
              in.transferTo(out);
            }
          }
        };
    message.setEnvelopeFrom(postmark.sender());
    InternetAddress address = new InternetAddress();
    address.setAddress(recipient);
    try {
      transport.sendMessage(message, new Address[] {address});
      return new Reply(Delivery.State.SENT, Plain.line(transport.getLastServerResponse()));
    } catch (MessagingException e) {
      return refusal(e);
    }
  }

  /**
   * If the relay refuses our sender or wants a login, the operator can mend that, so the mail
   * waits.
   */
  private Reply refusal(MessagingException failure) throws IOException {
    int code = 0;
    boolean aboutSender = false;
    if (failure instanceof SMTPSendFailedException refused) {
      code = refused.getReturnCode();
      aboutSender = refused.getCommand().startsWith("MAIL");
    } else if (failure.getNextException() instanceof SMTPAddressFailedException refused) {
      code = refused.getReturnCode();
    }
    if (code < 400 || code == 421) {
      throw new IOException(
          "relay " + settings.host() + ":" + settings.port() + ": " + words(failure), failure);
    }
    return new Reply(
        code >= 500 && code != 530 && !aboutSender ? Delivery.State.FAILED : Delivery.State.WAITING,
        words(failure));
  }

  private static String words(Throwable failure) {
    Throwable cause = failure.getCause();
    boolean clear =
        cause == null
            || failure instanceof SSLException
            || failure instanceof SMTPSendFailedException;
    return clear || cause == null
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
