package kombridge.lists;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.rig.Person;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** The addresses that people expect of a list. */
class AddressesIT extends ClubTest {
  @Test
  void mailForTheOwnerIsALetterToTheSupervisorAndAbuseIsThePostmasters() throws IOException {
    site.set("mail.postmaster", "admin@example.org");
    site.send(mail("plus"), Site.at("club+owner"));
    site.send(mail("dash"), Site.at("Club-Owner"));
    site.send(mail("abuse"), Site.at("abuse"));

    eventually(
        () ->
            assertThat(lettersTo(site.admin))
                .extracting(Text::subject)
                .containsExactly("plus", "dash"));
    assertThat(lettersTo(site.admin)).allMatch(text -> text.recipients().size() == 1);
    sentTo("admin@example.org", "abuse");
    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void mailForTheOwnerIsHeldIfOthersWouldReadIt() throws IOException {
    site.admin.setSupervisor(club, site.conference("Open board"));
    site.awaitLog(find("(M\\d+)$", site.send(mail("private"), Site.at("club+owner"))) + " held");

    assertThat(site.settle()).isEmpty();
  }

  @Test
  void mailmansSpellingsJoinAndLeaveWithAWelcomeAndAGoodbye() throws Exception {
    site.set(club, "subscribe-by-mail", true).withWeb();
    request(Site.JOE, mail("x"), Site.at("club-join"));
    request(
        Site.JOE, mail("yes"), sentTo(Site.JOE, "confirm your subscription").header("Reply-To"));
    assertThat(sentTo(Site.JOE, "Welcome to club").body())
        .contains(CLUB, Site.at("club+unsubscribe"), "/unsubscribe/");

    request(Site.JOE, mail("x", "leave"), Site.at("club-request"));
    request(Site.JOE, mail("yes"), sentTo(Site.JOE, "leaving").header("Reply-To"));

    sentTo(Site.JOE, "You have left club");
    assertThat(whoGets("news")).doesNotContain(Site.JOE);
  }

  @Test
  void aSubscriberCanAskForDigests() throws IOException {
    request(ANN, mail("x", "x", "From: " + ANN), Site.at("club+digest"));
    request(ANN, mail("yes", "x", "From: " + ANN), sentTo(ANN, "want digests").header("Reply-To"));

    assertThat(whoGets("news")).containsExactly(BO);
    assertThat(site.run("subscribers", "list", "club").ok()).containsPattern(ANN + ".*digest");
  }

  @Test
  void helpIsGivenOnlySoOftenAndNeverNamesAClosedConferenceToAStranger() throws Exception {
    ConfNo board = site.conference("Hush hush", Person.READ_PROTECTED);
    site.admin.addMember(board, site.gateway);
    site.set(board, "number", board)
        .set(board, "address", "board")
        .set(board, "subscribers", List.of(ANN));
    for (int i = 0; i < 5; i++) {
      request(Site.JOE, mail("x"), Site.at("board+help"));
    }

    assertThat(site.exported())
        .hasSize(3)
        .allSatisfy(sent -> assertThat(sent.raw()).contains("board+owner").doesNotContain("Hush"));
  }
}
