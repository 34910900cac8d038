package kombridge.store;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.rig.Harm;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Sink;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** What the operator and the senders see of a damaged store. */
class DamageIT extends SiteTest {
  private void leaveWaiting(String body) throws IOException {
    site.settle();
    site.server.stop();
    site.send(mail("harmed", body));
    site.send(mail("behind"));
    site.stop();
    site.server.start();
    site.reconnect();
  }

  private void moveStateAway(String name) throws IOException {
    Files.move(site.state, site.folder.resolve(name));
  }

  @Test
  void aMailOnAZeroedPageIsHeldAndABackupRebuildsTheStore() throws IOException {
    leaveWaiting("HARMED words\n".repeat(5000));
    Harm.zeroPage(site.state, "HARMED", 5);
    assertThat(site.run("check").out())
        .contains("FAILED  kombridge.db: damaged", "FAILED  M2: damaged");
    site.serve();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("behind");
    assertThat(site.run("queue", "list").ok()).containsPattern("M2 +held.*damaged");
    site.run("queue", "drop", "M2").ok();
    site.stop();

    Path backup = site.folder.resolve("backup.zip");
    Processes.Result written = site.run("backup", backup);
    written.ok();
    assertThat(written.err()).contains("kombridge.db: damaged");
    moveStateAway("old");
    site.run("restore", backup).ok();
    site.run("check").ok();
  }

  @Test
  void aSpoolFileThatIsCutShortIsHeldUntilItIsPutBack() throws IOException {
    leaveWaiting("some words\n".repeat(12_000));
    Path file = Harm.onlyFile(site.state.resolve("spool"));
    byte[] whole = Files.readAllBytes(file);
    Harm.resize(site.state.resolve("spool"), -1000);
    site.serve();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("behind");
    assertThat(site.log()).contains("M2 held: damaged: " + file);
    Files.write(file, whole);
    site.run("queue", "retry", "M2").ok();
    site.awaitLog("M2 imported");
  }

  @Test
  void aDamagedOutgoingMailFailsAndTheNextToItsRecipientsIsSent() throws IOException {
    try (Store store = site.openStore()) {
      for (String text :
          List.of(
              mail("first"), mail("on a page", "HARMED words\n".repeat(5000)),
              mail("in a file", "some words\n".repeat(20_000)), mail("last"))) {
        store
            .outbox()
            .add(
                new Outgoing(Outgoing.Kind.NOTICE, ConfNo.NONE, Optional.empty(), "<a@x>", ""),
                store.spool().write(out -> out.write(Mails.bytes(text))),
                List.of(
                    Outbox.Addressee.of("a@example.com"), Outbox.Addressee.of("b@example.com")));
      }
    }
    Harm.zeroPage(site.state, "HARMED", 5);
    Harm.resize(site.state.resolve("spool"), 1);
    assertThat(site.run("check").out()).contains("FAILED  D3: damaged", "FAILED  D5: damaged");
    site.serve();
    site.sink.await("last", 2);
    assertThat(site.sink.got)
        .extracting(Sink.Sent::subject)
        .containsExactlyInAnyOrder("first", "first", "last", "last");
    assertThat(site.count("delivery WHERE state = 'FAILED' AND reason LIKE 'damaged%'"))
        .isEqualTo(4);
  }

  @Test
  void aKeptFileOfTheWrongLengthIsNotHandedOut() throws Exception {
    site.withWeb();
    String notice =
        site.imported(
                Mails.mixed("large", List.of(Mails.file("image/png", "p.png", new byte[200_000]))))
            .get(1)
            .body();
    Harm.resize(site.state.resolve("files"), -1);
    String link = find("(http://\\S+)", notice);
    assertThat(http("GET", link).statusCode()).isEqualTo(500);
    assertThat(site.run("files", "get", find("([0-9a-f]{32})", link)).status()).isEqualTo(74);
    assertThat(site.run("check").out()).contains("has 199999 bytes, not 200000");
  }

  @Test
  void anEmptiedDatabaseIsRefusedUntilTheOperatorStartsOver() throws IOException {
    site.deliver(mail("first")).ok();
    Files.write(site.state.resolve("kombridge.db"), new byte[0]);
    Processes.Result refused = site.run("serve");
    assertThat(refused.status()).isEqualTo(74);
    assertThat(refused.err()).contains("kombridge.db is empty", "kombridge restore");
    assertThat(site.pipe(mail("second"), "--config", site.config, "deliver", "dev").status())
        .isEqualTo(75);
    moveStateAway("old");
    assertThat(site.run("reindex").ok()).contains("1 mails added");
    site.deliver(mail("second")).ok();
  }
}
