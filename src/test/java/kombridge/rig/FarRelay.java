package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** An SMTP server on loopback that allows pipelining, and answers as if it were far away. */
public final class FarRelay implements AutoCloseable {
  public final int port = Ports.free();
  public final Queue<Sink.Sent> got = new ConcurrentLinkedQueue<>();

  /**
   * How often a client has had to wait for answers, and how many connections have been open at
   * once.
   */
  public final AtomicInteger roundTrips = new AtomicInteger();

  public final AtomicInteger mostConnections = new AtomicInteger();

  /** The reply to RCPT for an address, and that to a mail. Either may block. */
  public volatile UnaryOperator<String> onRecipient = address -> "250 ok";

  public volatile Function<Sink.Sent, String> onMail = mail -> "250 ok";

  public volatile int allowedConnections = 100;
  public volatile Duration distance = Duration.ZERO;

  private final ServerSocket listener =
      new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
  private final AtomicInteger connections = new AtomicInteger();

  public FarRelay() throws IOException {
    Background.run(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Background.run(() -> serve(client));
          }
        });
  }

  private void serve(Socket client) throws IOException {
    try (client) {
      client.setTcpNoDelay(true);
      int open = connections.incrementAndGet();
      if (open > allowedConnections) {
        client.getOutputStream().write("421 too many connections\r\n".getBytes(US_ASCII));
        return;
      }
      mostConnections.accumulateAndGet(open, Math::max);
      new Session(client).talk();
    } finally {
      connections.decrementAndGet();
    }
  }

  private final class Session {
    private final Socket client;
    private final BufferedReader in;
    private final StringBuilder replies = new StringBuilder("220 relay\r\n");
    private final List<String> recipients = new ArrayList<>();
    private String sender = "";

    Session(Socket client) throws IOException {
      this.client = client;
      this.in = new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1));
    }

    /** Commands that come together are answered together. */
    private String line() throws IOException {
      if (!replies.isEmpty() && !in.ready()) {
        roundTrips.incrementAndGet();
        LockSupport.parkNanos(distance.toNanos());
        client.getOutputStream().write(replies.toString().getBytes(US_ASCII));
        replies.setLength(0);
      }
      StringBuilder line = new StringBuilder();
      for (int c = in.read(); c != '\n'; c = in.read()) {
        if (c < 0) {
          throw new EOFException();
        }
        line.append((char) c);
      }
      return line.substring(0, line.length() - 1);
    }

    void talk() throws IOException {
      for (String line = line(); !line.equalsIgnoreCase("QUIT"); line = line()) {
        String reply = answer(line);
        replies.append(reply).append("\r\n");
      }
    }

    private String answer(String line) throws IOException {
      String address = line.substring(line.indexOf('<') + 1, Math.max(line.indexOf('>'), 0));
      return switch (line.substring(0, 4).toUpperCase(Locale.ROOT)) {
        case "EHLO" -> "250-relay\r\n250 PIPELINING";
        case "RCPT" -> {
          String reply = onRecipient.apply(address);
          recipients.addAll(reply.startsWith("2") ? List.of(address) : List.of());
          yield reply;
        }
        case "DATA" -> recipients.isEmpty() ? "554 no valid recipients" : data();
        default -> {
          sender = address;
          recipients.clear();
          yield "250 ok";
        }
      };
    }

    private String data() throws IOException {
      replies.append("354 go on\r\n");
      StringBuilder raw = new StringBuilder();
      for (String line = line(); !line.equals("."); line = line()) {
        raw.append(line, line.startsWith(".") ? 1 : 0, line.length()).append("\r\n");
      }
      String reply = onMail.apply(new Sink.Sent(sender, recipients.get(0), raw.toString(), 0));
      if (reply.startsWith("2")) {
        recipients.forEach(
            to -> got.add(new Sink.Sent(sender, to, raw.toString(), System.nanoTime())));
      }
      return reply;
    }
  }

  /** Waits for so many mails in all. */
  public List<Sink.Sent> await(int count) {
    eventually(() -> assertThat(got).hasSizeGreaterThanOrEqualTo(count));
    return List.copyOf(got);
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
