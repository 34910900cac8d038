package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.StringJoiner;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** An SMTP or LMTP client that says exactly what it is told to. */
public final class Wire implements AutoCloseable {
  public final String greeting;
  private Socket socket;
  private BufferedReader in;

  public Wire(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(120_000);
    in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    greeting = reply();
  }

  /** Sends text in which each character stands for a byte. */
  public void write(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
  }

  /** The next reply, with all its lines; empty if the server has closed the connection. */
  public String reply() throws IOException {
    StringJoiner reply = new StringJoiner("\n");
    for (String line = in.readLine();
        line != null;
        line = line.startsWith("-", 3) ? in.readLine() : null) {
      reply.add(line);
    }
    return reply.toString();
  }

  public String say(String line) throws IOException {
    write(line + "\r\n");
    return reply();
  }

  /** Goes as far as DATA. Returns the first reply that is no go-ahead, or else the 354. */
  public String begin(String sender, String... recipients) throws IOException {
    String reply = say("MAIL FROM:<" + sender + ">");
    for (String recipient : recipients) {
      reply = reply.startsWith("250") ? say("RCPT TO:<" + recipient + ">") : reply;
    }
    return reply.startsWith("250") ? say("DATA") : reply;
  }

  /** Sends a whole mail, and returns the deciding reply. */
  public String send(String sender, String mail, String... recipients) throws IOException {
    String reply = begin(sender, recipients);
    return reply.startsWith("354") ? say(onWire(mail) + ".") : reply;
  }

  public static String onWire(String mail) {
    return ("\n" + mail + (mail.endsWith("\n") ? "" : "\n"))
        .replace("\r\n", "\n")
        .replace("\n.", "\n..")
        .substring(1)
        .replace("\n", "\r\n");
  }

  /** Starts TLS, trusting this certificate alone. */
  public void secure(Path certificate) throws IOException, GeneralSecurityException {
    assertThat(say("STARTTLS")).startsWith("220");
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry(
        "only",
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(certificate))));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    socket = context.getSocketFactory().createSocket(socket, "localhost", socket.getPort(), true);
    in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
