package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;

/** Stands between the gateway and lyskomd, and breaks a connection at a chosen call. */
public final class Tap implements AutoCloseable {
  /** What happens to the chosen call. */
  public enum Cut {
    /** It never reaches the server. */
    BEFORE,
    /** It takes effect, and its reply is lost. */
    AFTER,
    /** It reaches the server on its old connection only after the gateway has connected again. */
    LATE
  }

  public final int port = Ports.free();
  private final ServerSocket listener =
      new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
  private final int serverPort;

  /** How many of each call have passed, by its number. */
  public final Map<Integer, Integer> calls = new ConcurrentHashMap<>();

  private final AtomicInteger countdown = new AtomicInteger(-1);
  private final AtomicInteger textsCreated = new AtomicInteger();
  private volatile IntPredicate counted = call -> false;
  private volatile Cut cut = Cut.BEFORE;
  private volatile Runnable atCut = () -> {};
  private volatile boolean postingOnly;

  public Tap(int serverPort) throws IOException {
    this.serverPort = serverPort;
    Background.run(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Background.run(() -> carry(client));
          }
        });
  }

  /** Cuts at the nth call from now on the connection that creates texts. */
  public void cutPostingAt(int nth, Cut how, Runnable action) {
    arm(nth, call -> true, true, how, action);
  }

  /** Cuts at the nth call from now that has one of these numbers, on any connection. */
  public void cutAt(int nth, Set<Integer> numbers, Cut how, Runnable action) {
    arm(nth, numbers::contains, false, how, action);
  }

  private void arm(int nth, IntPredicate which, boolean posting, Cut how, Runnable action) {
    counted = which;
    postingOnly = posting;
    cut = how;
    atCut = action;
    countdown.set(nth);
  }

  /** Stops counting, and tells whether the cut was made. */
  public boolean disarm() {
    return countdown.getAndSet(-1) == 0;
  }

  public boolean hasCut() {
    return countdown.get() == 0;
  }

  private void carry(Socket client) throws IOException {
    try (client;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      AtomicBoolean muted = new AtomicBoolean();
      Background.run(
          () -> {
            byte[] block = new byte[1 << 16];
            for (int count = server.getInputStream().read(block);
                count >= 0;
                count = server.getInputStream().read(block)) {
              if (!muted.get()) {
                client.getOutputStream().write(block, 0, count);
              }
            }
            client.close();
          });
      InputStream in = new BufferedInputStream(client.getInputStream());
      boolean posting = false;
      while (true) {
        byte[] request = request(in);
        int call =
            request[0] == 'A'
                ? -1
                : Integer.parseInt(
                    new String(request, 0, Math.min(request.length, 24), ISO_8859_1)
                        .split("\\s", 3)[1]);
        posting |= call == 56;
        calls.merge(call, 1, Integer::sum);
        if ((posting || !postingOnly)
            && counted.test(call)
            && countdown.getAndUpdate(left -> left > 0 ? left - 1 : left) == 1) {
          muted.set(true);
          breakOff(client, server, request);
          return;
        }
        server.getOutputStream().write(request);
        textsCreated.addAndGet(call == 86 && request.length < 100_000 ? 1 : 0);
      }
    }
  }

  private void breakOff(Socket client, Socket server, byte[] request) throws IOException {
    Cut how = cut;
    if (how == Cut.AFTER) {
      server.getOutputStream().write(request);
      LockSupport.parkNanos(20_000_000);
    }
    atCut.run();
    int before = textsCreated.get();
    client.close();
    if (how == Cut.LATE) {
      eventually(() -> assertThat(textsCreated).hasValueGreaterThan(before));
      server.getOutputStream().write(request);
      LockSupport.parkNanos(20_000_000);
    }
  }

  private static byte[] request(InputStream in) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    int number = 0;
    int c;
    do {
      c = in.read();
      if (c < 0) {
        throw new EOFException();
      }
      request.write(c);
      if (c == 'H') {
        request.write(in.readNBytes(number));
      }
      number = Character.isDigit(c) ? number * 10 + (c - '0') : 0;
    } while (c != '\n');
    return request.toByteArray();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
