package kombridge.smtp;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import kombridge.kom.ConfNo;
import kombridge.rig.Certificates;
import kombridge.rig.Mails;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import kombridge.rig.Wire;
import org.junit.jupiter.api.Test;

class ListenersIT extends SiteTest {
  @Test
  void aRefusedMailIsDrainedAndItsLinesAreNeverCommands() throws IOException {
    site.set("mail.max-size", "100kB");
    String smuggled =
        "RSET\nMAIL FROM:<a@example.com>\nRCPT TO:<" + Site.DEV + ">\nDATA\nSubject: inner\n\nx";
    try (Wire wire = site.smtp()) {
      assertThat(wire.say("MAIL FROM:<a@example.com> SIZE=99999999999999999999"))
          .startsWith("552 5.3.4");
      assertThat(wire.send(Site.JOE, mail("big", "x\n".repeat(60_000) + smuggled), Site.DEV))
          .isEqualTo("552 5.3.4 the mail is over 100000 bytes (mail.max-size)");
      wire.begin(Site.JOE, Site.DEV);
      assertThat(wire.say("Subject: outer\r\n\r\nx\n.\r\n" + Wire.onWire(smuggled) + "."))
          .startsWith("250 2.0.0");
    }
    assertThat(site.settle())
        .singleElement()
        .extracting(Text::body)
        .asString()
        .contains("Subject: inner");
  }

  @Test
  void halfAMailIsNoMail() throws IOException {
    try (Wire wire = site.smtp()) {
      wire.begin(Site.JOE, Site.DEV);
      wire.write("Subject: half\r\n\r\n" + "x\r\n".repeat(100_000));
    }
    try (Wire wire = site.smtp()) {
      assertThat(wire.say("EHLO x"))
          .contains("PIPELINING", "ENHANCEDSTATUSCODES", "SIZE 50000000")
          .doesNotContain("CHUNKING", "AUTH", "STARTTLS");
      assertThat(wire.say("BDAT 10 LAST")).startsWith("502");
      assertThat(wire.reply()).isEmpty();
    }
    assertThat(site.settle()).isEmpty();
    eventually(() -> assertThat(site.state.resolve("spool")).isEmptyDirectory());
  }

  @Test
  void mailPastALimitIsRefusedByNameUnderASmallHeap() throws IOException {
    site.environment.put("KOMBRIDGE_JAVA_OPTS", "-Xmx48m");
    site.set("limits.recipients", 2);
    Map<String, String> mails =
        Map.of(
            "mail.max-size",
            mail("x", "x".repeat(60_000_000)),
            "limits.headers",
            "Subject: " + "x".repeat(40_000_000),
            "limits.nesting",
            "Content-Type: message/rfc822\n\n".repeat(500_000),
            "limits.parts",
            "Content-Type: multipart/mixed; boundary=b\n\n" + "--b\n\n".repeat(2_000_000),
            "limits.received",
            "Received: x\n".repeat(51) + mail("x"));
    for (Map.Entry<String, String> mail : mails.entrySet()) {
      assertThat(site.send(mail.getValue())).startsWith("55").contains(mail.getKey());
    }
    assertThat(site.send(mail("x"), Site.DEV, Site.DEV, Site.DEV)).startsWith("452 4.5.3");
    assertThat(
            site.imported(
                Mails.mixed(
                    "large", List.of(Mails.file("video/mp4", "v", Mails.noise(30_000_000))))))
        .hasSize(2);
  }

  @Test
  void lmtpAnswersOnceForEachAcceptedRecipient() throws IOException {
    int port = Ports.free();
    ConfNo news = site.served("news");
    site.set("lmtp.listen", "127.0.0.1:" + port).serve();
    try (Wire wire = new Wire(port)) {
      wire.write(
          "EHLO x\r\nLHLO x\r\nMAIL FROM:<>\r\nRCPT TO:<"
              + Site.DEV
              + ">\r\nRCPT TO:<nobody>\r\nRCPT TO:<@relay:"
              + Site.at("news")
              + "> NOTIFY=NEVER\r\nDATA\r\n"
              + Wire.onWire(mail("x"))
              + ".\r\nQUIT\r\n");
      List<String> codes = new ArrayList<>();
      for (String reply = wire.reply(); !reply.isEmpty(); reply = wire.reply()) {
        codes.add(reply.substring(0, 3));
      }
      assertThat(codes)
          .containsExactly("502", "250", "250", "250", "550", "250", "354", "250", "250", "221");
    }
    assertThat(site.settle()).flatExtracting(Text::recipients).containsExactly(site.dev, news);
  }

  @Test
  void startTlsTakesEveryKindOfKeyAndAReloadDropsNoConnection() throws Exception {
    Certificates first = Certificates.make(site.folder, "localhost", "rsa");
    site.set("smtp.certificate", first.certificate()).set("smtp.key", first.key());
    try (Wire lasting = site.smtp()) {
      lasting.secure(first.certificate());
      for (Certificates next :
          List.of(
              first.traditional(),
              Certificates.make(site.folder, "localhost", "ec").traditional())) {
        site.set("smtp.certificate", next.certificate()).set("smtp.key", next.key()).writeConfig();
        assertThat(site.reload()).contains("configuration reloaded");
        try (Wire wire = site.smtp()) {
          wire.secure(next.certificate());
          assertThat(wire.send(Site.JOE, mail("sealed"), Site.DEV)).startsWith("250");
        }
      }
      site.set("smtp.key", Certificates.make(site.folder, "localhost", "ec").key()).writeConfig();
      assertThat(site.reload()).contains("not reloaded", "do not belong together");
      assertThat(lasting.send(Site.JOE, mail("still here"), Site.DEV)).startsWith("250");
    }
  }

  @Test
  void clientsAreLimitedByNetworkNumberLineLengthAndIdleTime() throws IOException {
    site.set("smtp.max-connections", 2).set("smtp.idle-timeout", "6s");
    try (Wire idle = site.smtp();
        Wire rambling = site.smtp();
        Wire third = new Wire(site.smtpPort)) {
      assertThat(third.greeting).startsWith("421");
      assertThat(rambling.say("NOOP " + "x".repeat(2000))).startsWith("501");
      assertThat(idle.reply()).startsWith("421");
    }
    site.set("smtp.allow", List.of("192.0.2.0/24")).writeConfig();
    site.reload();
    try (Wire stranger = new Wire(site.smtpPort)) {
      assertThat(stranger.greeting).startsWith("554 5.7.1");
    }
  }

  @Test
  void theWebListenerDropsSlowAndOversizedRequestsAndSurplusConnections() throws Exception {
    String url = site.withWeb();
    int port = URI.create(url).getPort();
    site.set("web.idle-timeout", "6s").set("web.max-connections", 2).serve();
    // The JDK counts a connection for a moment after it has closed it, so these must be the first.
    try (Socket slow = new Socket(InetAddress.getLoopbackAddress(), port);
        Socket silent = new Socket(InetAddress.getLoopbackAddress(), port)) {
      slow.getOutputStream().write(Mails.bytes("GET / HT"));
      assertThatThrownBy(() -> http("GET", url)).isInstanceOf(IOException.class);
      for (Socket client : List.of(slow, silent)) {
        client.setSoTimeout(60_000);
        assertThat(client.getInputStream().read()).isEqualTo(-1);
      }
    }
    eventually(() -> assertThat(http("GET", url + "/metrics").statusCode()).isEqualTo(404));
    assertThatThrownBy(() -> http("GET", url + "/" + "x".repeat(20_000)))
        .isInstanceOf(IOException.class);
    eventually(() -> assertThat(http("GET", url + "/metrics").statusCode()).isEqualTo(404));
  }

  @Test
  void sigtermFinishesTheMailInHand() throws IOException {
    try (Wire busy = site.smtp();
        Wire other = site.smtp()) {
      busy.begin(Site.JOE, Site.DEV);
      busy.write("Subject: in hand\r\n\r\n");
      Processes.signal(site.daemon, "TERM");
      eventually(
          () -> {
            other.say("RSET");
            assertThat(other.say("MAIL FROM:<>")).startsWith("421");
          });
      assertThat(busy.say("the rest\r\n.")).startsWith("250");
    }
    assertThat(site.daemon.onExit().join().exitValue()).isZero();
    site.serve();
    assertThat(site.settle()).extracting(Text::body).containsExactly("the rest");
  }

  @Test
  void aMailCannotForgeALogLine() throws IOException {
    site.pipe(mail("x"), "deliver", "dev").ok();
    site.serve();
    site.pipe(mail("x"), "deliver", "--sender", "a\nERROR forged", "no\nERROR forged\u001b[2J");
    site.awaitLog("refused to=<no\\u000aERROR forged\\u001b[2J>");
    assertThat(site.log()).doesNotContain("\nERROR", "\u001b");
  }
}
