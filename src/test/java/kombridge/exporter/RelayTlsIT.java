package kombridge.exporter;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import java.io.IOException;
import java.nio.file.Path;
import kombridge.rig.Certificates;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** Against GreenMail, an SMTP server that shares no code with the gateway's listener. */
class RelayTlsIT extends SiteTest {
  @Test
  void mailLeavesOverTlsWithALoginAndOnlyToATrustedServer() throws Exception {
    Certificates own = Certificates.make(site.folder, "localhost", "rsa");
    Path keyStore = site.folder.resolve("greenmail.p12");
    Processes.run(
            "openssl",
            "pkcs12",
            "-export",
            "-in",
            own.certificate().toString(),
            "-inkey",
            own.key().toString(),
            "-passout",
            "pass:changeit",
            "-out",
            keyStore.toString())
        .ok();
    System.setProperty("greenmail.tls.keystore.file", keyStore.toString());
    GreenMail relay =
        new GreenMail(
            new ServerSetup(Ports.free(), "127.0.0.1", ServerSetup.PROTOCOL_SMTPS)
                .port(Ports.free()));
    relay.start();
    try {
      relay.setUser("gateway@example.org", "gateway", "relaypass");
      site.set("relay.host", "localhost")
          .set("relay.port", relay.getSmtps().getPort())
          .set("relay.tls", "implicit")
          .set("relay.user", "gateway")
          .set("relay.password", "wrong");
      assertThat(site.run("check").out()).containsPattern("FAILED +relay: .*certification path");
      site.set("relay.ca-file", own.certificate());
      assertThat(site.run("check").out()).contains("refused the login");
      site.set("relay.password", "relaypass").set("relay.host", "127.0.0.1");
      assertThat(site.run("check").out())
          .containsPattern("FAILED +relay: .*(subject alternative|identity)");
      site.set("relay.host", "localhost").serve();
      site.alice.write(site.dev, "Sealed\nHej ☃");
      assertThat(relay.waitForIncomingEmail(60_000, 1)).isTrue();
      assertThat(relay.getReceivedMessages()[0].getContent().toString()).startsWith("Hej ☃");
      assertThat(site.log()).doesNotContain("relaypass");
    } finally {
      relay.stop();
    }
  }

  @Test
  void startTlsIsUsedAndNeverFallsBackToPlainText() throws IOException {
    site.set("relay.tls", "starttls").serve();
    site.alice.write(site.dev, "Sealed\nx");
    site.awaitLog("STARTTLS is required");
    assertThat(site.sink.asked).isEmpty();
    try (Site next = new Site()) {
      Certificates own = Certificates.make(next.folder, "localhost", "ec");
      next.set("mail.domain", "lists.example.net")
          .set(next.dev, "list", null)
          .set("smtp.certificate", own.certificate())
          .set("smtp.key", own.key())
          .serve();
      site.set("relay.host", "localhost")
          .set("relay.port", next.smtpPort)
          .set("relay.ca-file", own.certificate())
          .writeConfig();
      site.reload();
      eventually(
          () -> assertThat(next.admin.texts()).extracting(Text::subject).containsExactly("Sealed"));
    }
  }
}
