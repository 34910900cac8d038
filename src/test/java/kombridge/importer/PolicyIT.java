package kombridge.importer;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.at;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

class PolicyIT extends SiteTest {
  @Test
  void onlyServedConferencesOfTheOwnDomainTakeMail() throws IOException {
    ConfNo unserved = site.conference("Unserved");
    for (String address :
        List.of(
            at("nobody"),
            at(unserved.toString()),
            at("unserved"),
            at("dev+tag"),
            at("dev+subscribe"),
            "dev@elsewhere.example")) {
      assertThat(site.send(mail("x"), address)).as(address).startsWith("550 5.");
    }
    for (String address :
        List.of("DEV@KOM.example.org", at(site.dev.toString()), at("P" + site.dev))) {
      assertThat(site.text(mail("x"), address).recipients()).containsExactly(site.dev);
    }
  }

  @Test
  void acceptAnyFindsConferencesAndLetterboxesButNoSecretOnes() throws IOException {
    site.set("mail.accept", "any");
    ConfNo trains = site.conference("Model railways");
    site.conference("Model boats");
    ConfNo secret = site.conference("Cabal", Person.READ_PROTECTED, Person.SECRET);
    assertThat(site.imported(mail("x"), at("model_rail"), at("p" + site.alice.no)))
        .extracting(Text::recipients)
        .containsExactly(List.of(trains), List.of(site.alice.no));
    assertThat(site.send(mail("x"), at("model"))).contains("550 5.1.1 several");
    assertThat(
            List.of(
                site.send(mail("x"), at("cabal")),
                site.send(mail("x"), at(secret.toString())),
                site.send(mail("x"), at("_")),
                site.send(mail("x"), at(String.valueOf(65_536 + trains.value())))))
        .containsOnly(site.send(mail("x"), at("nobody")));
    site.server.stop();
    assertThat(site.send(mail("x"), at("model_rail"))).startsWith("451 4.4.1");
  }

  @Test
  void onlyTheLogSaysThatAServedConferenceIsGone() throws IOException {
    ConfNo gone = site.served("gone");
    site.serve();
    site.admin.deleteConference(gone);
    assertThat(site.send(mail("x"), at("gone"))).isEqualTo(site.send(mail("x"), at("nobody")));
    assertThat(site.log())
        .contains("a recipient is refused: conference " + gone + " (gone) does not exist");
  }

  @Test
  void aConferenceThatTakesNoMailIsRefusedUntilThatChanges() throws IOException {
    ConfNo shut = site.served("shut");
    site.admin.mark(shut, AuxTag.MX_REFUSE_IMPORT, "all");
    assertThat(site.send(mail("x"), at("shut"))).startsWith("550 5.2.1");
    assertThat(site.pipe(mail("x"), "deliver", "shut").status()).isEqualTo(77);
    site.admin.unmark(shut);
    site.admin.permitOnly(shut, site.dev);
    assertThat(site.imported(mail("x"), at("shut"))).hasSize(1);
    site.admin.permitOnly(shut, site.admin.no);
    eventually(
        () -> assertThat(site.send(mail("x"), at("shut"))).contains("not a permitted submitter"));
    assertThat(site.settle()).hasSize(1);
  }

  @Test
  void mailThatIsTurnedAwayIsHeldForThatConferenceAloneAndCanBeReleased() throws IOException {
    ConfNo strict = site.served("strict");
    site.admin.mark(strict, AuxTag.MX_REFUSE_IMPORT, "spam");
    site.admin.mark(strict, AuxTag.MX_REFUSE_IMPORT, "html");
    Text text =
        site.text(mail("offer", "x", "X-Spam-Status: Yes, score=9"), at("strict"), Site.DEV);
    assertThat(text.recipients()).containsExactly(site.dev);
    assertThat(site.imported(mail("rich", "<p>x", "Content-Type: text/html"), at("strict")))
        .isEmpty();
    assertThat(site.imported(mail("ham", "x", "X-Spam-Status: No"), at("strict"))).hasSize(1);
    String queue = site.run("queue", "list").ok();
    assertThat(queue).contains("refuses HTML");
    site.run("queue", "release", find("(M\\d+) +held .*refuses spam", queue)).ok();
    eventually(
        () ->
            assertThat(site.admin.text(text.no()).recipients()).containsExactly(site.dev, strict));
  }

  @Test
  void mailThatIsPartedAmongItsRecipientsKeepsItsPlaceInLine() throws IOException {
    site.admin.mark(site.served("strict"), AuxTag.MX_REFUSE_IMPORT, "spam");
    site.serve();
    site.server.stop();
    for (int i = 0; i < 80; i++) {
      site.send(
          mail("mail " + i, "x", "X-Spam-Flag: " + (i % 30 == 29 ? "YES" : "NO")),
          at("strict"),
          Site.DEV);
    }
    site.server.start();
    site.reconnect();
    assertThat(site.settle())
        .extracting(Text::subject)
        .isEqualTo(IntStream.range(0, 80).mapToObj(i -> "mail " + i).toList());
  }

  @Test
  void aSenderPatternCountsOnlyFromASupervisor() throws IOException {
    ConfNo picky = site.served("picky");
    site.admin.mark(picky, AuxTag.MX_ALLOW_ENVELOPE_SENDER_REGEXP, "ann@");
    site.alice.mark(picky, AuxTag.MX_ALLOW_ENVELOPE_SENDER_REGEXP, ".*");
    assertThat(site.importedFrom("ann@example.com", mail("x"), at("picky"))).hasSize(1);
    assertThat(site.importedFrom("joann@example.com", mail("x"), at("picky"))).isEmpty();
  }

  @Test
  void eachConferenceGetsTheTypesThatItOrTheServerAllows() throws IOException {
    ConfNo pictures = site.served("pictures");
    site.admin.markServer(AuxTag.ALLOWED_CONTENT_TYPE, "1 text/plain");
    site.admin.mark(pictures, AuxTag.ALLOWED_CONTENT_TYPE, "1 text/*");
    site.admin.mark(pictures, AuxTag.ALLOWED_CONTENT_TYPE, "2 image/*");
    List<Text> texts =
        site.imported(
            Mails.mixed(
                "s", List.of(Mails.file("image/png", "a.png", new byte[3]), Mails.file("b.bin"))),
            Site.DEV,
            at("pictures"));
    assertThat(texts)
        .flatExtracting(Text::recipients)
        .containsExactly(site.dev, pictures, pictures);
    assertThat(texts.get(0).body()).contains("a.png", "b.bin");
    assertThat(texts.get(1).body()).contains("b.bin").doesNotContain("a.png");
  }

  @Test
  void redirectsAreFollowedButNotInCirclesOrOutOfLysKom() throws IOException {
    ConfNo moved = site.served("moved");
    ConfNo target = site.conference("Target");
    site.admin.mark(moved, AuxTag.REDIRECT, "LysKOM:" + target);
    assertThat(site.text(mail("x"), at("moved")).recipients()).containsExactly(target);
    site.admin.mark(target, AuxTag.REDIRECT, "LysKOM:" + moved);
    eventually(
        () -> assertThat(site.send(mail("x"), at("moved"))).contains("550 5.2.1", "never end"));
    site.admin.unmark(target);
    site.admin.mark(target, AuxTag.REDIRECT, "E-mail:new@example.com\r\n250 ok");
    assertThat(site.send(mail("x"), at("moved")))
        .isEqualTo("551 5.1.6 this recipient has moved; please try <new@example.com 250 ok>");
  }

  @Test
  void headerPatternsDenyMailAndCanSendItElsewhere() throws IOException {
    ConfNo bin = site.conference("Bin");
    site.set(site.served("a"), "allow", List.of("^From: .*@example\\.com"));
    ConfNo b = site.served("b");
    site.set(b, "deny", List.of("^Subject:.*köp")).set(b, "denied-to", bin);
    assertThat(site.imported(mail("x"), at("a"))).hasSize(1);
    assertThat(site.imported(mail("x", "x", "From: x@example.net"), at("a"))).isEmpty();
    assertThat(site.text(mail("=?utf-8?Q?K=C3=B6p_nu?="), at("b")).recipients())
        .containsExactly(bin);
    assertThat(site.text(mail("fine"), at("b")).recipients()).containsExactly(b);
  }

  @Test
  void mailForAMissingConferenceIsHeldWithThatCause() throws IOException {
    ConfNo strict = site.served("strict");
    site.set(strict, "deny", List.of("^Subject:")).set(strict, "denied-to", new ConfNo(999));
    assertThat(site.imported(mail("x"), at("strict"))).isEmpty();
    assertThat(site.run("queue", "list").ok()).contains("conference 999 does not exist");
  }

  @Test
  void thePostmastersMailIsHeldForwardedOrImported() throws IOException {
    assertThat(site.send(mail("help"), "Postmaster")).startsWith("250");
    site.awaitLog("M1 held");
    site.set("mail.postmaster", "root@example.org").writeConfig();
    site.reload();
    site.run("queue", "retry", "M1").ok();
    assertThat(site.sink.await("help"))
        .satisfies(
            sent ->
                assertThat(sent.recipient() + sent.raw())
                    .contains("root@example.org", "From: Joe Public", "Hello."));
    site.set("mail.postmaster", site.admin.no).writeConfig();
    site.reload();
    assertThat(site.text(mail("again"), at("postmaster")).recipients())
        .containsExactly(site.admin.no);
  }
}
