package kombridge.haver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Call;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.kom.Tokens;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HaverIT extends SiteTest {
  private HaverServer haver;

  @BeforeEach
  void addHaver() throws IOException {
    haver = new HaverServer();
    site.set("haver.host", "127.0.0.1")
        .set("haver.port", haver.port)
        .set("haver.name", "Bridge")
        .set(site.dev, "announce", "lobby");
  }

  @AfterEach
  void closeHaver() throws IOException {
    haver.close();
  }

  private void serve() throws IOException {
    site.serve();
    eventually(() -> assertThat(haver.rooms).contains("lobby"));
  }

  /** The words of all that has been said, once there are so many lines. */
  private List<String> said(int lines) {
    eventually(() -> assertThat(haver.said).hasSizeGreaterThanOrEqualTo(lines));
    return haver.said.stream().map(line -> line.split(": ", 2)[1]).toList();
  }

  @Test
  void aMailAndATextAreALineEachAndTheirWordsStayText() throws IOException {
    serve();
    site.send(
        Mails.mixed("=?utf-8?q?a=09b=0D=0ABYE=1B[2J=00=C3=A5?=", List.of(Mails.file("a.bin"))));
    assertThat(said(1))
        .singleElement()
        .asString()
        .startsWith("Text 1 by Joe Public: a b")
        .endsWith("å")
        .doesNotContainPattern("\\p{Cc}");
    site.alice.write(
        site.dev,
        "",
        Mails.bytes("\u001b\t" + "ö".repeat(9000) + "\nx"),
        List.of(AuxItem.of(AuxTag.MX_AUTHOR, "The King")));

    assertThat(said(2).get(1))
        .startsWith("Text 3 by Alice Åkesson: öö")
        .doesNotContainPattern("\\p{Cc}");
    assertThat(haver.lines)
        .allMatch(line -> line.getBytes(UTF_8).length < 4094)
        .noneMatch(line -> line.startsWith("BYE"));
    eventually(
        () ->
            assertThat(site.run("status").ok())
                .contains(
                    "connected to 127.0.0.1:" + haver.port + "; 2 texts announced, 0 dropped"));
    assertThat(site.run("check").out()).containsPattern("ok +haver: .* as Bridge2");
  }

  @Test
  void whatIsClosedOrAnonymousOrFromAnArchiveStaysSo() throws IOException {
    ConfNo closed = site.served("closed", Person.READ_PROTECTED);
    ConfNo masked = site.served("masked", Person.ALLOW_ANONYMOUS);
    site.set(closed, "announce", "lobby").set(masked, "announce", "LOBBY");
    serve();
    site.alice.write(closed, "secret\n");
    site.imported(mail("secret mail"), Site.at("closed"));

    said(1);
    site.run(
            "import",
            "--to",
            "dev",
            Files.writeString(site.folder.resolve("old"), mail("archived")))
        .ok();
    TextNo anonymous =
        site.alice.kom.call(
            Call.named("create-anonymous-text", 87)
                .add(Bytes.latin1("who\n"))
                .misc(List.of(Misc.recipient(masked)))
                .aux(List.of())
                .returning(Tokens::textNo));
    TextNo both = site.alice.write(site.dev, "both\n", Misc.recipient(masked));

    assertThat(said(3))
        .containsExactly(
            "Text 3 by Joe Public: marker",
            "Text " + anonymous + " by Anonymous: who",
            "Text " + both + " by Alice Åkesson: both");
    assertThat(site.run("check").out()).contains("it is closed, so its texts are not announced");
  }

  @Test
  void aBurstIsOneLineWithACount() throws IOException {
    serve();
    Processes.signal(site.daemon, "STOP");
    for (int i = 0; i < 40; i++) {
      site.alice.write(site.dev, "text\n");
    }
    Processes.signal(site.daemon, "CONT");

    assertThat(said(1)).containsExactly("40 new texts, from text 1");
  }

  @Test
  void itAnswersPingsAndComesBackAfterARestartOrAReload() throws IOException {
    haver.users.add("Bridge");
    serve();
    haver.tellAll("IN\tlobby\tsomeone\tsay\t" + "x".repeat(70_000) + "\r\nPING\t42");
    eventually(() -> assertThat(haver.lines).contains("PONG\t42"));
    haver.restart();
    eventually(() -> assertThat(haver.rooms).contains("lobby"));
    site.set("haver.name", "Other").set(site.dev, "announce", "hall").writeConfig();
    site.reload();
    eventually(() -> assertThat(haver.users).containsExactlyInAnyOrder("Bridge", "Other"));
    site.alice.write(site.dev, "back\n");
    said(1);

    assertThat(haver.said).containsExactly("hall Other: Text 1 by Alice Åkesson: back");
  }

  @Test
  void aRegisteredNameLogsInWithItsPassword() throws IOException {
    haver.passcodes.put("Bridge", "HEO5uq79lnaoe306Z6Ik1lSax8k");
    Processes.Result wrong = site.set("haver.password", "wrong").run("check");
    site.set("haver.password", "secret");
    serve();

    assertThat(wrong.status()).isEqualTo(69);
    assertThat(wrong.out()).contains("auth.fail", "haver.password");
    assertThat(haver.users).containsExactly("Bridge");
    assertThat(site.log()).doesNotContain("secret");
  }

  @Test
  void aStalledServerDelaysNoMailAndWhatItMissesIsCounted() throws Exception {
    String metrics = "127.0.0.1:" + Ports.free();
    site.set("metrics.listen", metrics);
    serve();
    eventually(
        () ->
            assertThat(site.run("status").ok())
                .contains("0 dropped")
                .doesNotContain("NOT CONNECTED"));
    haver.stalled = true;
    site.alice.write(site.dev, "news\n");
    eventually(() -> assertThat(haver.lines).anyMatch(line -> line.startsWith("IN")));
    site.sink.await("news");
    site.awaitLog("no answer to IN");

    eventually(
        () ->
            assertThat(site.run("status").ok())
                .contains("NOT CONNECTED to", "0 texts announced, 1 dropped"));
    assertThat(http("GET", "http://" + metrics + "/healthz").statusCode()).isEqualTo(200);
    assertThat(new String(http("GET", "http://" + metrics + "/metrics").body(), UTF_8))
        .contains(
            "kombridge_announcements_total{event=\"dropped\"} 1", "kombridge_haver_connected 0");
  }
}
