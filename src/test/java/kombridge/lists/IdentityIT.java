package kombridge.lists;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;

/** A list that is renamed, moved or retired, and a subscriber who changes address. */
class IdentityIT extends ClubTest {
  private static final String OLD = "members@lists.old.example";
  private static final String CY = "cy@example.org";

  private void rename() {
    site.set(club, "address", "society")
        .set(club, "aliases", List.of("club", OLD))
        .set(club, "list-id", "<members.lists.old.example>");
  }

  private void retire() {
    List.of("number", "address", "subscribers").forEach(key -> site.set(club, key, null));
  }

  private static String post(String subject) {
    return mail(subject, "x", "From: " + ANN, "Message-ID: <" + subject + "@example.com>");
  }

  @Test
  void mailToTheAddressAndItsAliasesIsOneTextAndIsPassedOnOnceUnderTheFixedId() throws IOException {
    rename();
    assertThat(site.importedFrom(ANN, post("both"), Site.at("society"), CLUB, OLD)).hasSize(1);
    assertThat(site.importedFrom(ANN, post("both"), OLD)).isEmpty();
    site.pipe(post("piped"), "deliver", "--sender", ANN, OLD).ok();
    assertThat(sentTo(BO, "piped").header("List-Id")).endsWith("<members.lists.old.example>");
    assertThat(sentTo(BO, "piped").header("List-Post")).contains("society@");
    assertThat(site.sink.about("both"))
        .extracting(Sink.Sent::recipient)
        .containsExactlyInAnyOrder(ANN, BO);
    for (String refused :
        List.of(
            "other@lists.old.example",
            "members-bounces@lists.old.example",
            "members-bounces+a=b.se@lists.old.example",
            Site.at("club-bounces"))) {
      assertThat(site.send(mail("no"), refused))
          .as(refused)
          .startsWith("550")
          .contains("no such recipient");
    }
  }

  @Test
  void requestsAndSignedAddressesWorkUnderAnAlias() throws IOException {
    site.serve();
    whoGets("before");
    String signed =
        find("mailto:club(\\+unsubscribe-[^@]+)@", sentTo(BO, "before").header("List-Unsubscribe"));
    rename();
    site.writeConfig();
    site.reload();
    request(BO, mail("bye"), "members" + signed + "@lists.old.example");
    assertThat(whoGets("after")).containsExactly(ANN);
    request(ANN, post("a"), "members-leave@lists.old.example");
    request(ANN, post("b"), Site.at("club+unsubscribe"));
    assertThat(site.count("confirmation")).isEqualTo(2);
    site.sendFrom(ANN, post("question"), "members-owner@lists.old.example");
    Site.eventually(() -> assertThat(lettersTo(site.admin)).hasSize(1));
  }

  @Test
  void anAliasIsNoSubscriber() throws IOException {
    site.run("subscribers", "add", "club", OLD, "--quiet").ok();
    rename();
    site.serve();
    assertThat(whoGets("news")).containsExactly(ANN, BO);
    for (String own : List.of(OLD, "members-join@lists.old.example", Site.at("club-request"))) {
      assertThat(site.run("subscribers", "add", "dev", own).status()).as(own).isEqualTo(65);
    }
  }

  @Test
  void theOldManagersMailIsNoEchoButOurOwnIs() throws IOException {
    rename();
    assertThat(site.imported(mail("munged", "x", "From: Ann via Members <" + OLD + ">"), CLUB))
        .hasSize(1);
    assertThat(
            site.imported(
                mail("local", "y", "From: " + CLUB, "List-Id: <club.kom.example.org>"), CLUB))
        .hasSize(1);
    assertThat(
            site.imported(
                mail(
                    "same address",
                    "z",
                    "From: " + Site.at("society"),
                    "List-Id: <members.lists.old.example>"),
                OLD))
        .hasSize(1);
    whoGets("ours");
    assertThat(site.imported(sentTo(BO, "ours").raw(), OLD)).isEmpty();
  }

  @Test
  void aRetiredListSendsNothingAndItsSubscribersCanBeListedAndRemoved() throws IOException {
    site.run("subscribers", "add", "club", CY, "--quiet").ok();
    site.run("subscribers", "set", "club", CY, "delivery=digest").ok();
    site.serve();
    whoGets("gathered");
    retire();
    site.writeConfig();
    site.reload();
    assertThat(site.count("delivery WHERE state = 'FAILED' AND recipient = '" + CY + "'")).isOne();
    site.run("queue", "retry", "--all").ok();
    site.awaitLog(">: the conference is no longer served");
    assertThat(site.run("subscribers", "list").ok()).contains(CY);
    assertThat(site.run("subscribers", "list", club).ok()).contains(CY);
    assertThat(site.run("subscribers", "add", club, "di@example.org").status()).isEqualTo(67);
    assertThat(site.run("subscribers", "remove", club, CY).ok()).contains("is not served");
    assertThat(site.run("subscribers", "list", club).ok()).contains("no subscribers");
    assertThat(site.exported()).extracting(Sink.Sent::recipient).doesNotContain(CY);
  }

  @Test
  void aNewAddressGetsTheChoicesAndTheUnsentMailButNotTheOldLinks() throws Exception {
    site.withWeb();
    site.set("relay.retry-after", "1h").serve();
    whoGets("sent");
    String link = find("<(http[^>]+)>", sentTo(ANN, "sent").header("List-Unsubscribe"));
    site.sink.refuse.put(ANN, 450);
    assertThat(whoGets("waiting")).containsExactly(BO);
    site.run("subscribers", "set", "club", ANN, "delivery=digest", "moderated=true").ok();
    whoGets("gathered");
    assertThat(site.run("subscribers", "set", "club", ANN, "address=" + CY).ok())
        .contains("still names the old address");
    sentTo(CY, "waiting");
    http("POST", link);
    site.reload();
    site.run("digest", "club").ok();
    Site.eventually(
        () ->
            assertThat(site.sink.got)
                .anyMatch(
                    sent ->
                        sent.recipient().equals(CY) && sent.raw().contains("Subject: gathered")));
    assertThat(site.run("subscribers", "list").ok()).doesNotContain(ANN);
    assertThat(
            site.count("subscriber WHERE state = 'ACTIVE' AND delivery = 'DIGEST' AND moderated"))
        .isOne();
    assertThat(site.count("turn")).isZero();
  }

  @Test
  void aRefusedNewAddressChangesNothing() throws IOException {
    site.run("subscribers", "ban", "club", CY).ok();
    for (Map.Entry<String, Integer> refused : Map.of(CY, 77, BO, 65, CLUB, 65, "", 65).entrySet()) {
      assertThat(
              site.run(
                      "subscribers",
                      "set",
                      "club",
                      ANN,
                      "delivery=none",
                      "address=" + refused.getKey())
                  .status())
          .as(refused.getKey())
          .isEqualTo(refused.getValue());
    }
    assertThat(site.count("subscriber WHERE state = 'ACTIVE' AND delivery = 'MAIL'")).isEqualTo(2);
  }

  @Test
  void checkWarnsOfAListWithoutOneClickAndStillSucceeds() throws IOException {
    assertThat(site.run("check").ok())
        .contains("warning unsubscribing: mail from " + CLUB + " has", "add [web]");
    site.withWeb();
    assertThat(site.run("check").ok()).contains("give web.url an https:// address");
    site.set("web.url", "https://kom.example.org/mail");
    assertThat(site.run("check").ok()).doesNotContain("one-click");
  }
}
