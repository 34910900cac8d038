package kombridge.lists;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;

class ModerationIT extends ClubTest {
  private static final String FAILS =
      "Authentication-Results: mx.example.org; dmarc=fail header.from=example.com";

  private String held(String sender, String mail) throws IOException {
    String id = find("(M\\d+)$", site.sendFrom(sender, mail, CLUB));
    site.awaitLog(id + " held");
    return id;
  }

  @Test
  void aModeratedSubscriberIsToldAndTheirReleasedMailIsPassedOn() throws IOException {
    site.serve();
    assertThat(site.alice.ask(site.gateway, "! club moderate " + ANN)).doesNotContain("is held");
    assertThat(site.admin.ask(site.gateway, "! club moderate " + ANN)).contains("is held for you");
    String id = held(ANN, mail("careful", "x", "From: " + ANN));
    assertThat(site.importedFrom(BO, mail("free", "x", "From: " + BO), CLUB))
        .anyMatch(text -> text.subject().equals("free"));
    sentTo(ANN, "awaits a moderator");
    assertThat(site.sink.about("careful")).isEmpty();

    site.admin.ask(site.gateway, "release " + id);

    sentTo(BO, "careful");
  }

  @Test
  void everyoneCanBeModeratedUntilThatIsEnded() throws IOException {
    site.serve();
    site.admin.ask(site.gateway, "! club moderate all");
    held(BO, mail("first", "x", "From: " + BO));
    site.admin.ask(site.gateway, "! club unmoderate all");
    site.sendFrom(BO, mail("second", "x", "From: " + BO), CLUB);

    sentTo(ANN, "second");
    assertThat(site.sink.about("first")).isEmpty();
  }

  @Test
  void aBannedAddressCanNeitherPostNorJoinNorStay() throws IOException {
    site.set(club, "subscribe-by-mail", true).serve();
    site.run("subscribers", "ban", "club", "@example.com").ok();
    held(Site.JOE, mail("spam"));
    request(Site.JOE, mail("join"), Site.at("club+subscribe"));

    assertThat(whoGets("news")).containsExactly(BO);
    assertThat(site.exported()).extracting(Sink.Sent::recipient).doesNotContain(Site.JOE);
    assertThat(lettersTo(site.admin)).isEmpty();
    assertThat(site.run("subscribers", "add", "club", Site.JOE).status()).isEqualTo(77);
    assertThat(site.admin.ask(site.gateway, "! club unban @example.com")).contains("not banned");
    assertThat(site.imported(mail("forgiven"), CLUB)).hasSize(1);
  }

  @Test
  void mailThatFailsDmarcIsNoSubscribersAndOnlyAVouchedForStrangerIsTold() throws IOException {
    site.set(club, "subscribers-only", true).set("mail.authserv-id", "mx.example.org");
    held(ANN, mail("forged", "x", "From: " + ANN, FAILS));
    held(Site.JOE, mail("unknown", "x", "Authentication-Results: elsewhere; dmarc=pass"));
    held(
        "cy@example.org",
        mail(
            "vouched",
            "x",
            "From: cy@example.org",
            "Authentication-Results: mx.example.org; dmarc=pass"));
    sentTo("cy@example.org", "awaits a moderator");

    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void aBareCommandIsObeyedAfterAConfirmationAndIsNoPost() throws IOException {
    request(ANN, mail("Re: the party", "Unsubscribe me, please", "From: " + ANN), CLUB);
    String confirm = sentTo(ANN, "leaving").header("Reply-To");
    assertThat(whoGets("before")).containsExactlyInAnyOrder(ANN, BO);
    request(ANN, mail("yes", "x", "From: " + ANN), confirm);

    sentTo(ANN, "You have left club");
    assertThat(whoGets("after")).containsExactly(BO);
    assertThat(site.settle()).noneMatch(text -> text.subject().contains("party"));
  }
}
