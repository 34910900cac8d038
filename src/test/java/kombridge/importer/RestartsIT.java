package kombridge.importer;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** Recovery where a crash is not the last thing that lyskomd has been through. */
class RestartsIT extends SiteTest {
  @Test
  void aCrossPostKeepsItsConferencesThroughACrashAndARestartUnseen() throws IOException {
    ConfNo news = site.served("news");
    String mail = mail("release");
    Text text = site.text(mail);
    site.admin.save();
    site.imported(mail, Site.at("news"));
    site.stop();
    site.server.kill();
    site.server.start();
    site.reconnect();
    site.admin.nextSecond();
    site.server.stop();
    site.server.start();
    site.reconnect();
    site.serve();
    site.settle();

    assertThat(site.admin.text(text.no()).recipients()).containsExactly(site.dev, news);
  }

  /** Neither boot has made a text, so in one second they would look the same. */
  @Test
  void aCrossPostKeepsItsConferencesThroughTwoCrashesInQuickSuccession() throws IOException {
    ConfNo news = site.served("news");
    String mail = mail("release");
    Text text = site.text(mail);
    site.admin.save();
    site.server.kill();
    site.server.start();
    site.reconnect();
    site.send(mail, Site.at("news"));
    site.awaitLog("gained the recipients");
    site.server.kill();
    site.server.start();
    site.reconnect();
    site.settle();

    assertThat(site.admin.text(text.no()).recipients()).containsExactly(site.dev, news);
  }

  @Test
  void aReplyThatHadMovedHasOneParentAfterACrash() throws IOException {
    site.text(mail("first", "x", "Message-ID: <1@x>"));
    Text third = site.text(mail("third", "x", "References: <1@x> <2@x>"));
    site.admin.save();
    site.text(mail("second", "x", "Message-ID: <2@x>", "In-Reply-To: <1@x>"));
    site.server.kill();
    site.server.start();
    site.reconnect();

    Text second = site.settle().get(2);
    assertThat(site.admin.text(third.no()).parents()).containsExactly(second.no());
    assertThat(second.stat().misc().get(0).kind()).isEqualTo(Misc.Kind.COMMENT_TO);
  }

  @Test
  void aTextFromLyskomdsBackupStaysAndGetsReplies() throws IOException {
    Text text = site.text(mail("archived", "x", "Message-ID: <old@x>"));
    site.admin.save();
    Path database = site.folder.resolve("lyskomd/Data-file");
    byte[] backup = Files.readAllBytes(database);
    site.admin.kom.call(Calls.deleteText(text.no()));
    site.admin.save();
    site.server.stop();
    Files.write(database, backup);
    site.server.start();
    site.reconnect();

    assertThat(site.text(mail("reply", "x", "In-Reply-To: <old@x>")).parents())
        .containsExactly(text.no());
  }

  @Test
  void aLossIsMendedAcrossManyPages() throws IOException {
    site.admin.save();
    String mbox =
        IntStream.range(0, 1200)
            .mapToObj(i -> "From joe Tue Mar  3 10:20:30 2026\n" + mail("old " + i) + "\n")
            .collect(joining());
    site.run("import", "--to", "dev", Files.writeString(site.folder.resolve("mbox"), mbox)).ok();
    site.server.kill();
    site.server.start();
    site.reconnect();

    assertThat(site.settle())
        .extracting(Text::subject)
        .isEqualTo(IntStream.range(0, 1200).mapToObj(i -> "old " + i).toList());
  }
}
