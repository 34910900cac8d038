package kombridge.kom;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a server, for any number of threads. Calls may be pipelined; replies are
 * matched by reference number. Times are in UTC.
 *
 * <p>If the server owes a reply and stays silent for the time-out, the connection ends, and every
 * call on it fails. Calls that were already sent may still take effect after that.
 */
public final class Connection implements Closeable {
  private static final int TICK_MILLIS = 250;

  private final Socket socket;
  private volatile Duration timeout;
  private final OutputStream out;
  private final WireReader reader;
  private final Map<Integer, Pending<?>> pending = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
  private volatile Consumer<Async> listener = message -> {};
  private volatile boolean greeted;
  private int nextReference;

  private Connection(Socket socket, Duration timeout) throws IOException {
    this.socket = socket;
    this.timeout = timeout;
    this.out = new BufferedOutputStream(socket.getOutputStream(), 16 << 10);
    this.reader = new WireReader(new WatchedInput());
  }

  /** Connects and greets the server. The connection is not logged in, and hears no messages. */
  public static Connection open(String host, int port, Duration timeout) throws IOException {
    Socket socket = new Socket();
    try {
      socket.setTcpNoDelay(true);
      socket.connect(new InetSocketAddress(host, port), (int) timeout.toMillis());
      socket.setSoTimeout(TICK_MILLIS);
      Connection connection = new Connection(socket, timeout);
      connection.greet();
      return connection;
    } catch (IOException e) {
      socket.close();
      throw new IOException(
          "cannot reach lyskomd at "
              + host
              + ":"
              + port
              + ": "
              + (e instanceof UnknownHostException ? "unknown host" : e.getMessage()),
          e);
    }
  }

  private void greet() throws IOException {
    out.write("A9Hkombridge\n".getBytes(US_ASCII));
    out.flush();
    String greeting = reader.line().toString();
    if (!greeting.equals("LysKOM")) {
      throw new ProtocolException("it answered '" + greeting + "'");
    }
    greeted = true;
    Thread thread = new Thread(this::readReplies, "kom-reader");
    thread.setDaemon(true);
    thread.start();
    call(Calls.acceptNoAsync());
    call(Calls.useUtc());
  }

  /** Asks for asynchronous messages. The listener runs on the reading thread: it must not call. */
  public void listen(Consumer<Async> listener) throws IOException {
    this.listener = listener;
    call(Calls.acceptAsync());
  }

  /** Changes how long the server may owe a reply. */
  public void setTimeout(Duration changed) {
    timeout = changed;
  }

  /** Sends a call without waiting. A failure to send shows when the reply is awaited. */
  public synchronized <T> Pending<T> send(Call<T> call) {
    Pending<T> reply = new Pending<>(call);
    int reference = nextReference;
    nextReference = (nextReference + 1) & Integer.MAX_VALUE;
    pending.put(reference, reply);
    try {
      out.write(Integer.toString(reference).getBytes(US_ASCII));
      call.writeTo(out);
      out.flush();
    } catch (IOException e) {
      fail(new IOException("the connection to lyskomd broke: " + e.getMessage(), e));
    }
    return reply;
  }

  /** Sends a call and waits for it; see {@link Pending#await}. */
  public <T> T call(Call<T> call) throws IOException {
    return send(call).await();
  }

  /** Sends a call and waits for it. The given errors are an empty result. */
  public <T> Optional<T> callUnless(Call<T> call, KomError... expected) throws IOException {
    return send(call).awaitUnless(expected);
  }

  public boolean isOpen() {
    return failure.get() == null;
  }

  @Override
  public void close() {
    fail(new IOException("the connection to lyskomd is closed"));
  }

  private void readReplies() {
    try {
      while (true) {
        dispatch(reader.line());
      }
    } catch (IOException e) {
      fail(e);
    } finally {
      close();
    }
  }

  private void dispatch(Tokens line) throws ProtocolException {
    String head = line.word();
    if (head.startsWith(":")) {
      Decoders.async(line).ifPresent(listener);
      return;
    }
    Pending<?> call =
        head.startsWith("%%") ? null : pending.remove(Tokens.number(head.substring(1)));
    if (call == null) {
      throw new ProtocolException("lyskomd sent '" + line + "'");
    }
    line.skip(-1);
    call.reply.complete(line);
  }

  private void fail(IOException cause) {
    failure.compareAndSet(null, cause);
    IOException first = requireNonNull(failure.get());
    try {
      socket.close();
    } catch (IOException e) {
      first.addSuppressed(e);
    }
    pending.values().removeIf(call -> call.reply.completeExceptionally(first));
  }

  /** Keeps the time-out. Its failure closes the socket, which also frees a blocked writer. */
  private final class WatchedInput extends FilterInputStream {
    private final boolean quickAck =
        socket.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK);

    WatchedInput() throws IOException {
      super(socket.getInputStream());
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      long silentMillis = 0;
      while (silentMillis <= timeout.toMillis()) {
        try {
          int count = in.read(buffer, offset, length);
          if (quickAck
              && count > 0
              && (buffer[offset] == ':' || count > 1000 || pending.size() > 1)) {
            // lyskomd lacks TCP_NODELAY, so what it has more to say waits 40 ms for a delayed ACK.
            socket.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
          }
          return count;
        } catch (SocketTimeoutException e) {
          silentMillis = greeted && pending.isEmpty() ? 0 : silentMillis + TICK_MILLIS;
        }
      }
      throw new SocketTimeoutException(
          "lyskomd has not answered for " + timeout.toSeconds() + " s");
    }
  }
}
