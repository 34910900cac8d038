package kombridge.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Ports for servers on loopback. */
public final class Ports {
  /**
   * Below the range that outgoing connections take theirs from, so that none takes one meanwhile.
   */
  private static final AtomicInteger NEXT =
      new AtomicInteger((int) (ProcessHandle.current().pid() * 977 % 20_000));

  private Ports() {}

  public static int free() {
    for (int tries = 1; ; tries++) {
      try (ServerSocket probe =
          new ServerSocket(
              10_000 + NEXT.incrementAndGet() % 20_000, 1, InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (IOException e) {
        if (tries == 1000) {
          throw new UncheckedIOException(e);
        }
      }
    }
  }
}
