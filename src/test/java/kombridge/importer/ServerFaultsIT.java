package kombridge.importer;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Tap;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** A crash of lyskomd loses no mail, and brings back nothing that a moderator removed. */
class ServerFaultsIT extends SiteTest {
  private void crash() throws IOException {
    site.server.kill();
    site.server.start();
    site.reconnect();
  }

  @Test
  void lostTextsRecipientsAndLinksComeBackBeforeNewMail() throws IOException {
    ConfNo news = site.served("news");
    String crossPost = mail("saved", "x", "In-Reply-To: <late@x>");
    site.text(crossPost);
    site.admin.save();
    site.imported(crossPost, Site.at("news"));
    site.imported(Mails.mixed("late parent", List.of(Mails.file("f")), "Message-ID: <late@x>"));
    site.imported(mail("reply", "x", "In-Reply-To: <late@x>"));
    for (int round = 0; round < 2; round++) {
      crash();
      List<Text> texts = site.settle();
      assertThat(texts)
          .extracting(Text::subject)
          .containsExactly("saved", "late parent", "Bilaga (f) till: late parent", "reply");
      assertThat(texts.get(0).recipients()).containsExactly(site.dev, news);
      assertThat(texts).flatExtracting(Text::parents).hasSize(3).containsOnly(texts.get(1).no());
    }
  }

  @Test
  void aSaveInTheMiddleOfAMailLosesNoPart() throws IOException {
    try (Tap tap = new Tap(site.server.port)) {
      site.set("lyskom.port", tap.port).settle();
      tap.cutAt(2, Set.of(86), Tap.Cut.AFTER, () -> eventually(site.admin::save));
      site.imported(Mails.mixed("halved", List.of(Mails.file("a"), Mails.file("b"))));
      crash();
      List<Text> texts = site.settle();
      assertThat(texts).extracting(Text::body).containsExactly("See the files.", "a", "b");
      assertThat(texts.get(0).aux(AuxTag.MX_MIME_PART_IN))
          .containsExactly(texts.get(1).no().toString(), texts.get(2).no().toString());
    }
  }

  @Test
  void whatAModeratorRemovedStaysRemovedThoughTheServerForgotIt() throws IOException {
    Text saved = site.text(mail("saved spam"));
    site.admin.save();
    Text unsaved = site.text(mail("unsaved spam"));
    Text unlisted = site.text(mail("taken out"));
    site.admin.takeOut(unlisted.no(), site.dev);
    site.admin.kom.call(Calls.deleteText(unsaved.no()));
    site.admin.kom.call(Calls.deleteText(saved.no()));
    eventually(() -> assertThat(site.run("trace", saved.no()).ok()).contains("deleted"));
    crash();
    assertThat(site.settle()).isEmpty();
  }

  @Test
  void aTextThatVanishedUnseenIsHeldAndCanBeReleased() throws IOException {
    site.serve();
    site.send(mail("doubtful"));
    site.awaitLog("M1 imported");
    site.stop();
    site.admin.kom.call(Calls.deleteText(new TextNo(1)));
    site.server.stop();
    site.server.start();
    site.reconnect();
    site.serve();
    assertThat(site.settle()).isEmpty();
    assertThat(site.run("queue", "list").ok())
        .contains("M1", "held", "a moderator may have removed it");
    site.run("queue", "release", "M1").ok();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("doubtful");
  }

  @Test
  void aLossIsFoundAlsoAfterFurtherRestartsWithNoGatewayRunning() throws IOException {
    site.admin.save();
    site.deliver(mail("lost")).ok();
    crash();
    site.admin.nextSecond();
    site.admin.save();
    site.server.stop();
    site.server.start();
    site.reconnect();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("lost");
  }

  @Test
  void exportNeitherSkipsNorRepeatsWhenLocalNumbersAreUsedAgain() throws IOException {
    site.alice.write(site.dev, "before it was served\n");
    site.serve();
    site.alice.write(site.dev, "saved\n");
    site.admin.save();
    for (int i = 0; i < 3; i++) {
      site.alice.write(site.dev, "doomed\n");
    }
    site.exported();
    site.stop();
    crash();
    for (int i = 0; i < 300; i++) {
      site.alice.write(site.dev, "new " + i + "\n");
    }
    site.serve();
    assertThat(site.exported())
        .extracting(Sink.Sent::subject)
        .isEqualTo(
            Stream.concat(
                    Stream.of("saved", "doomed", "doomed", "doomed"),
                    IntStream.range(0, 300).mapToObj(i -> "new " + i))
                .toList());
  }

  @Test
  void mailIsAcceptedWhileTheServerHangsAndImportedOnceAfterwards() throws IOException {
    site.set("lyskom.timeout", "1s").settle();
    site.server.signal("STOP");
    assertThat(site.send(mail("patient"))).startsWith("250");
    site.awaitLog("import waits: lyskomd has not answered");
    site.server.signal("CONT");
    assertThat(site.settle()).extracting(Text::subject).containsExactly("patient");
  }

  @Test
  void mailWaitsWhileTheLoginIsRefused() throws IOException {
    site.set("lyskom.password", "wrong");
    assertThat(site.deliver(mail("not stored")).status()).isEqualTo(75);
    assertThat(site.send(mail("patient"))).startsWith("250");
    assertThat(site.run("status").ok()).contains("NOT CONNECTED", "invalid-password", "1 waiting");
    site.set("lyskom.password", Site.PASSWORD).writeConfig();
    site.reload();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("patient");
  }

  @Test
  void mailWaitsWhileTheServerHoldsAllTheTextsItMay() throws IOException {
    site.server.stop();
    site.server.configure("Max texts: 3");
    site.server.start();
    for (int i = 0; i < 5; i++) {
      site.send(mail("mail " + i));
    }
    site.awaitLog("import waits: lyskomd refused create-text");
    assertThat(site.run("status").ok()).contains("STOPPED", "raise Max texts");
    site.server.stop();
    site.server.configure();
    site.server.start();
    site.reconnect();
    assertThat(site.settle())
        .extracting(Text::subject)
        .containsExactly("mail 0", "mail 1", "mail 2", "mail 3", "mail 4");
  }

  @Test
  void aMailThatAlwaysFailsIsHeldAndBlocksNothing() throws IOException {
    site.served("news");
    site.server.stop();
    site.server.configure("Max recipients per text: 1", "Max links per text: 1");
    site.server.start();
    site.reconnect();
    site.send(mail("impossible"), Site.DEV, Site.at("news"));
    site.awaitLog("M1 held: lyskomd refused create-text");
    assertThat(site.imported(mail("next"))).hasSize(1);
  }

  @Test
  void aStoreOfAnotherServerIsRefusedUntilTheOperatorSaysOtherwise() throws IOException {
    site.deliver(mail("first")).ok();
    try (Site other = new Site()) {
      other.set("state-dir", site.state);
      assertThat(other.run("serve"))
          .satisfies(
              run ->
                  assertThat(run.status() + run.err())
                      .contains("78", "belongs to another LysKOM server"));
      assertThat(other.deliver(mail("x")).status()).isEqualTo(75);
      other.run("reindex", "--new-server").ok();
      assertThat(other.imported(mail("second"))).hasSize(1);
    }
  }
}
