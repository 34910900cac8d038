package kombridge.exporter;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import kombridge.mime.Plain;
import org.eclipse.angus.mail.smtp.SMTPOutputStream;
import org.eclipse.angus.mail.smtp.SMTPTransport;

/**
 * Angus Mail's SMTP client, which connects, starts TLS and logs in, opened up so that {@link Relay}
 * can speak the mail transaction. Its own has one time-out for every reply.
 */
final class RelayTransport extends SMTPTransport {
  /** A reply, on one line. */
  record Answer(int code, String words) {
    boolean isGood() {
      return code >= 200 && code < 400;
    }
  }

  private final RelaySockets sockets;
  private String greeting = "";
  private boolean pretending;

  RelayTransport(Session session, RelaySockets sockets) {
    super(session, null);
    this.sockets = sockets;
  }

  /** The first thing that the relay said; empty if it has said nothing. */
  String greeting() {
    return greeting;
  }

  @Override
  protected int readServerResponse() throws MessagingException {
    if (pretending) {
      return 354;
    }
    int code = super.readServerResponse();
    greeting = greeting.isEmpty() ? Plain.line(getLastServerResponse()) : greeting;
    return code;
  }

  @Override
  protected void sendCommand(String command) throws MessagingException {
    if (!pretending) {
      super.sendCommand(command);
    }
  }

  /** Sends the commands in one piece. */
  synchronized void say(List<String> commands) throws MessagingException {
    for (int i = 0; i < commands.size(); i++) {
      sockets.hold(i < commands.size() - 1);
      sendCommand(commands.get(i));
    }
  }

  /** Sends a mail with its leading dots doubled, but not the final dot. */
  synchronized void sayMail(InputStream mail) throws IOException, MessagingException {
    // Angus gives out its stream only after a DATA of its own.
    pretending = true;
    SMTPOutputStream data = (SMTPOutputStream) data();
    pretending = false;
    mail.transferTo(data);
    data.ensureAtBOL();
  }

  /** The next reply. It waits for the configured time-out, or for this long if that is more. */
  synchronized Answer hear(Duration patience) throws MessagingException {
    long start = System.nanoTime();
    while (true) {
      try {
        int code = readServerResponse();
        String words = Plain.shorten(Plain.line(getLastServerResponse()), 500);
        if (code < 200 || code == 421) {
          throw new MessagingException(words.isEmpty() ? "the connection was closed" : words);
        }
        return new Answer(code, words);
      } catch (MessagingException e) {
        if (!(e.getCause() instanceof SocketTimeoutException)
            || System.nanoTime() - start >= patience.toNanos()) {
          throw e;
        }
      }
    }
  }
}
