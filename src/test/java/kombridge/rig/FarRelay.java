package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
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
  /**
   * A reply that is about to be given.
   *
   * @param step a command's verb, or HELLO for the greeting, or DOT for the end of a mail
   * @param recipient the last that was named
   * @param mails how many the connection has taken before
   */
  public record Turn(String step, String recipient, int mails, String reply) {}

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

  public volatile UnaryOperator<String> onSender = address -> "250 ok";

  public volatile Function<Sink.Sent, String> onMail = mail -> "250 ok";

  /** A refusal in place of the usual reply, or that reply. After 421 the relay hangs up. */
  public volatile Function<Turn, String> rule = Turn::reply;

  /** The lines that are written for a reply, whatever the relay has done; empty for none. */
  public volatile Function<Turn, String> wire = Turn::reply;

  public final AtomicInteger allConnections = new AtomicInteger();
  public volatile boolean pipelining = true;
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
      allConnections.incrementAndGet();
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
    private final StringBuilder replies = new StringBuilder();
    private final List<String> recipients = new ArrayList<>();
    private String sender = "";
    private String named = "";
    private int mails;
    private boolean closing;

    Session(Socket client) throws IOException {
      this.client = client;
      this.in = new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1));
    }

    /** Commands that come together are answered together. */
    private String line() throws IOException {
      if (closing || (!replies.isEmpty() && !in.ready())) {
        roundTrips.incrementAndGet();
        LockSupport.parkNanos(distance.toNanos());
        client.getOutputStream().write(replies.toString().getBytes(US_ASCII));
        replies.setLength(0);
      }
      if (closing) {
        // Closing with commands unread would reset the connection, and lose the last replies.
        client.shutdownOutput();
        in.transferTo(Writer.nullWriter());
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
      reply("HELLO", "220 relay");
      while (true) {
        answer(line());
      }
    }

    /** True if the reply is a yes. */
    private boolean reply(String step, String usual) {
      String reply = rule.apply(new Turn(step, named, mails, usual));
      String written = wire.apply(new Turn(step, named, mails, reply));
      written.lines().forEach(line -> replies.append(line).append("\r\n"));
      closing = reply.startsWith("421") || step.equals("QUIT");
      return reply.compareTo("4") < 0;
    }

    private void answer(String line) throws IOException {
      String address = line.substring(line.indexOf('<') + 1, Math.max(line.indexOf('>'), 0));
      String verb = line.substring(0, 4).toUpperCase(Locale.ROOT);
      switch (verb) {
        case "EHLO" -> reply(verb, pipelining ? "250-relay\r\n250 PIPELINING" : "250 relay");
        case "QUIT" -> reply(verb, "221 bye");
        case "RCPT" -> {
          named = address;
          if (reply(verb, sender.isEmpty() ? "503 need MAIL" : onRecipient.apply(address))) {
            recipients.add(address);
          }
        }
        case "DATA" -> {
          if (reply(verb, recipients.isEmpty() ? "554 no valid recipients" : "354 go on")) {
            data();
          }
        }
        default -> {
          sender =
              reply(verb, verb.equals("MAIL") ? onSender.apply(address) : "250 ok") ? address : "";
          recipients.clear();
        }
      }
    }

    private void data() throws IOException {
      StringBuilder raw = new StringBuilder();
      for (String line = line(); !line.equals("."); line = line()) {
        raw.append(line, line.startsWith(".") ? 1 : 0, line.length()).append("\r\n");
      }
      if (reply("DOT", onMail.apply(new Sink.Sent(sender, recipients.get(0), raw.toString(), 0)))) {
        mails++;
        recipients.forEach(
            to -> got.add(new Sink.Sent(sender, to, raw.toString(), System.nanoTime())));
      }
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
