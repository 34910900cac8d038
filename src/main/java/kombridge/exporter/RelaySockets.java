package kombridge.exporter;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.SocketFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes one connection's socket. It has no Nagle's delay, which would stall each mail by 40 ms, and
 * can instead be told to hold back what is written, since Angus flushes after each command.
 */
final class RelaySockets extends SocketFactory {
  private boolean holding;

  /** What is written meanwhile goes with the first write after. */
  void hold(boolean on) {
    holding = on;
  }

  /** TLS that trusts the certificates in a PEM file, and no others. */
  static SSLSocketFactory trusting(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      for (var certificate : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        trusted.setCertificateEntry("ca" + trusted.size(), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw new IOException("relay.ca-file " + file + " holds no readable certificates: " + e, e);
    }
  }

  @Override
  public Socket createSocket() throws IOException {
    Socket socket =
        new Socket() {
          @Override
          public OutputStream getOutputStream() throws IOException {
            return holdable(super.getOutputStream());
          }
        };
    socket.setTcpNoDelay(true);
    return socket;
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return createSocket(InetAddress.getAllByName(host)[0], port);
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return createSocket(host, port, null, 0);
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    return createSocket(InetAddress.getAllByName(host)[0], port, local, localPort);
  }

  @Override
  public Socket createSocket(InetAddress host, int port, @Nullable InetAddress local, int localPort)
      throws IOException {
    Socket socket = new Socket(host, port, local, localPort);
    socket.setTcpNoDelay(true);
    return socket;
  }

  private OutputStream holdable(OutputStream socket) {
    return new BufferedOutputStream(socket, 16 << 10) {
      @Override
      public synchronized void write(byte[] data, int offset, int length) throws IOException {
        super.write(data, offset, length);
        flush();
      }

      @Override
      public synchronized void flush() throws IOException {
        if (!holding) {
          super.flush();
        }
      }
    };
  }
}
