package kombridge.rig;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/**
 * TCP ports for servers on loopback. A port stays its test's own while no server is bound to it,
 * both before the server starts and across a restart.
 *
 * <p>The ports lie below the range that outgoing connections take theirs from. A JVM hands each out
 * once, from blocks that it has claimed. It claims a block by holding the UDP port with the block's
 * first number, so that another test run on the machine passes the block over.
 */
public final class Ports {
  private static final int FIRST = 10_000;
  private static final int END = 30_000;
  private static final int BLOCK = 100;

  /** A socket that nothing refers to would be closed by the garbage collector. */
  private static final List<DatagramSocket> CLAIMS = new ArrayList<>();

  private static int next = FIRST;

  private Ports() {}

  public static synchronized int free() {
    while (next < END) {
      int port = next++;
      if (port % BLOCK == 0 && !claim(port)) {
        next = port + BLOCK;
      } else if (isUnused(port)) {
        return port;
      }
    }
    throw new IllegalStateException("no port is left between " + FIRST + " and " + END);
  }

  private static boolean claim(int block) {
    try {
      return CLAIMS.add(new DatagramSocket(block, InetAddress.getLoopbackAddress()));
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * The probe binds but does not listen. A child that another thread is starting holds a copy of
   * every socket for a moment, and a copy that listened would keep the real server out.
   */
  private static boolean isUnused(int port) {
    try (Socket probe = new Socket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
