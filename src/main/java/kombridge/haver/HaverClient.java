package kombridge.haver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Config;
import kombridge.config.Secret;
import kombridge.mime.Plain;
import org.slf4j.LoggerFactory;

/** A logged-in connection to a Haver server, in version 5 of its protocol. It is for one thread. */
final class HaverClient implements Closeable {
  /** The server has a user of this name already, which may be our own dead connection. */
  static final class NameInUse extends IOException {
    NameInUse(String name) {
      super("the name " + name + " is in use");
    }
  }

  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);
  private static final int TICK_MILLIS = 100;
  private static final int LONGEST_LINE = 4096;

  private final Socket socket;
  private final InputStream in;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private String name = "";
  private long heardAt = System.nanoTime();

  private HaverClient(Socket socket) throws IOException {
    this.socket = socket;
    this.in = new BufferedInputStream(socket.getInputStream());
  }

  static HaverClient logIn(Config.Haver settings) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(
          new InetSocketAddress(settings.host(), settings.port()), (int) TIMEOUT.toMillis());
      socket.setSoTimeout(TICK_MILLIS);
      HaverClient client = new HaverClient(socket);
      client.introduce(settings);
      return client;
    } catch (IOException e) {
      socket.close();
      throw e instanceof UnknownHostException ? new IOException("unknown host", e) : e;
    }
  }

  /** A name with no password takes a digit if it is in use. */
  private void introduce(Config.Haver settings) throws IOException {
    Optional<Secret> password = settings.password();
    String host =
        ask(Set.of("HAVER"), "HAVER", "kombridge", password.isPresent() ? "auth" : "").get(1);
    List<String> answer;
    int tries = 0;
    do {
      name = settings.name() + (++tries == 1 ? "" : tries);
      answer = ask(Set.of("HELLO", "AUTH:TYPES", "FAIL"), "IDENT", name);
    } while (isFailure(answer, "exists.user") && password.isEmpty() && tries < 9);
    if (answer.get(0).equals("AUTH:TYPES") && password.isPresent()) {
      String nonce = ask(Set.of("AUTH:BASIC"), "AUTH:TYPE", "AUTH:BASIC").get(1);
      String passcode = digest(password.get().value() + (host + name).toLowerCase(Locale.ROOT));
      answer = ask(Set.of("HELLO", "FAIL"), "AUTH:BASIC", "sha1", digest(nonce + passcode));
    }
    if (!answer.get(0).equals("HELLO")) {
      throw isFailure(answer, "exists.user") ? new NameInUse(settings.name()) : refusal(answer);
    }
  }

  static String digest(String text) {
    try {
      return Base64.getEncoder()
          .withoutPadding()
          .encodeToString(MessageDigest.getInstance("SHA-1").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-1", e);
    }
  }

  String name() {
    return name;
  }

  /** Joins a room, and opens it if there is none. */
  void enter(String room) throws IOException {
    List<String> answer = ask(Set.of("JOIN", "FAIL"), "JOIN", room);
    if (isFailure(answer, "unknown.channel")) {
      answer = ask(Set.of("JOIN", "FAIL"), "OPEN", room);
    }
    if (answer.get(0).equals("FAIL") && !isFailure(answer, "already.joined")) {
      throw refusal(answer);
    }
  }

  /** Returns when the server has passed the words on. They must be one clean line. */
  void say(String room, String words) throws IOException {
    ask(Set.of("IN"), "IN", room, "say", words);
  }

  /** Reads what has come, for a moment, and makes sure that a silent server is still there. */
  void listen() throws IOException {
    await(Set.of("FAIL"), Duration.ofMillis(TICK_MILLIS));
    if (System.nanoTime() - heardAt > LONGEST_SILENCE.toNanos()) {
      ask(Set.of("OUCH"), "POKE", "kombridge");
    }
  }

  /** A refusal is an exception, unless FAIL is among the wanted answers. */
  private List<String> ask(Set<String> wanted, String... fields) throws IOException {
    send(fields);
    return await(wanted, TIMEOUT)
        .orElseThrow(
            () ->
                new SocketTimeoutException(
                    "no answer to " + fields[0] + " in " + TIMEOUT.toSeconds() + " s"));
  }

  private Optional<List<String>> await(Set<String> wanted, Duration longest) throws IOException {
    for (long start = System.nanoTime(); System.nanoTime() - start < longest.toNanos(); ) {
      List<String> fields = read();
      String command = fields.get(0);
      boolean others = command.matches("IN|JOIN") && !fields.get(2).equalsIgnoreCase(name);
      if (command.equals("PING")) {
        send("PONG", fields.get(1));
      } else if (wanted.contains(command) && !others) {
        return Optional.of(fields);
      } else if (command.equals("FAIL")) {
        throw refusal(fields);
      }
    }
    return Optional.empty();
  }

  /** Three fields at least, which are all empty if no whole line has come. They stay escaped. */
  private List<String> read() throws IOException {
    try {
      for (int count = 0; count < LONGEST_LINE; count++) {
        int c = in.read();
        if (c < 0) {
          throw new EOFException("it has closed the connection");
        }
        if (c == '\n') {
          String text = line.toString(UTF_8);
          line.reset();
          heardAt = System.nanoTime();
          return List.of((text + "\t\t").split("\t", -1));
        }
        if (c != '\r' && line.size() < LONGEST_LINE) {
          line.write(c);
        }
      }
    } catch (SocketTimeoutException e) {
      return List.of("", "", "");
    }
    return List.of("", "", "");
  }

  private void send(String... fields) throws IOException {
    socket
        .getOutputStream()
        .write((String.join("\t", fields).replaceFirst("\t$", "") + "\r\n").getBytes(UTF_8));
  }

  private static boolean isFailure(List<String> answer, String error) {
    return answer.get(0).equals("FAIL") && answer.get(2).equals(error);
  }

  private static IOException refusal(List<String> answer) {
    String hint = answer.get(2).startsWith("auth.") ? "; check haver.name and haver.password" : "";
    return new IOException(
        "it answered " + Plain.shorten(Plain.line(String.join(" ", answer)), 200) + hint);
  }

  @Override
  public void close() {
    try (socket) {
      send("BYE", "closing");
    } catch (IOException e) {
      LoggerFactory.getLogger(HaverClient.class).debug("the chat server did not hear BYE", e);
    }
  }
}
