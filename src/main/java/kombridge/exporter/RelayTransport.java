package kombridge.exporter;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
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

  private String greeting = "";
  private boolean answerLater;

  RelayTransport(Session session) {
    super(session, null);
  }

  /** The first thing that the relay said; empty if it has said nothing. */
  String greeting() {
    return greeting;
  }

  @Override
  protected int readServerResponse() throws MessagingException {
    if (answerLater) {
      return 354;
    }
    int code = super.readServerResponse();
    greeting = greeting.isEmpty() ? Plain.line(getLastServerResponse()) : greeting;
    return code;
  }

  synchronized void say(String command) throws MessagingException {
    sendCommand(command);
  }

  /**
   * Sends DATA, and leaves its reply for {@link #hear}. Angus gives out its stream in no other way,
   * so it is told that the reply was good.
   */
  synchronized OutputStream sayData() throws MessagingException {
    answerLater = true;
    try {
      return data();
    } finally {
      answerLater = false;
    }
  }

  /**
   * Sends a mail on the stream from {@link #sayData}, which doubles leading dots, and the final
   * dot.
   */
  void sayMail(InputStream mail, OutputStream data) throws IOException, MessagingException {
    mail.transferTo(data);
    ((SMTPOutputStream) data).ensureAtBOL();
    say(".");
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
