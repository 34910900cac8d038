package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** The list's own mail, bounces and vacation replies reach those whom they concern. */
class NoticesIT extends MirrorTest {
  @Test
  void aTokenGoesToTheSupervisorAloneWhateverThePolicyAndAlsoAfterACrash() throws IOException {
    site.set(site.dev, "allow", List.of("^List-Post:|^Subject: marker"))
        .set(site.dev, "denied-to", site.conference("Junk"));
    site.admin.save();
    assertThat(fromList(confirmation("leave")))
        .extracting(Text::recipients)
        .containsExactly(List.of(site.admin.no));

    site.server.kill();
    site.server.start();
    site.reconnect();

    assertThat(site.settle()).extracting(Text::recipients).containsExactly(List.of(site.admin.no));
    assertThat(site.exported()).isEmpty();
  }

  @Test
  void aSupervisorThatAnyoneCanReadGetsNoTokenAndCannotReleaseOne() throws IOException {
    ConfNo board = site.conference("Board");
    site.admin.setSupervisor(site.dev, board);

    assertThat(fromList(confirmation("leave"))).isEmpty();
    assertThat(site.alice.ask(site.gateway, "= dev held\nrelease M1")).doesNotContain("M1");
    site.run("queue", "release", "M1").ok();
    assertThat(site.settle()).isEmpty();
    assertThat(site.run("queue", "list").ok()).contains("anyone can read conference " + board);
    assertThat(fromList(notice("dev-bounces", "You have been unsubscribed from Dev", "")))
        .extracting(Text::recipients)
        .containsExactly(List.of(board));
  }

  @Test
  void theAuthorHearsOfAHoldAndARejectionAndTraceShowsEach() throws IOException {
    TextNo text = numberOf(post("my idea"));
    assertThat(site.run("trace", text).ok()).contains("no word from " + Site.LIST);

    fromList(
        notice(
            "dev-bounces",
            "Your message awaits moderator approval",
            "The subject\n\n    my idea\n\nCancel it at /confirm/" + TOKEN));
    awaitLetter(site.alice, "Text " + text + " is held");
    assertThat(site.run("trace", text).ok()).contains("held by " + Site.LIST);

    fromList(
        notice(
            "dev-bounces",
            "Request to mailing list \"Dev\" rejected",
            "Your post titled \"my idea\" is off topic."));
    awaitLetter(site.alice, "was refused", "off topic");
    assertThat(site.run("trace", text).ok()).contains("refused by " + Site.LIST);
    assertThat(in(site.dev)).isEmpty();
    assertThat(in(site.admin.no)).hasSize(2);
    assertThat(site.alice.texts()).extracting(Text::body).noneMatch(body -> body.contains(TOKEN));
  }

  @Test
  void aRejectionThatFitsTwoTextsBlamesNeitherAndAForgedOneTellsNobody() throws IOException {
    TextNo first = numberOf(post("same"));
    post("same");
    String rejection =
        notice("dev-bounces", "Request rejected", "Your post titled \"same\" is rude.");
    site.imported(rejection);
    fromList(rejection);

    eventually(
        () ->
            assertThat(in(site.alice.no))
                .hasSize(2)
                .allMatch(
                    letter ->
                        letter.subject().contains("may have been")
                            && !letter.body().contains("rude")));
    assertThat(site.run("trace", first).ok()).contains("no word from");
  }

  @Test
  void aHoldThatNamesNoPostAndFitsTwoTextsIsToldOnceAsAMaybe() throws IOException {
    TextNo first = numberOf(post("one"));
    post("two");
    for (int i = 0; i < 2; i++) {
      fromList(
          "Auto-Submitted: auto-replied\n" + notice("sympa", "Distribution", "It waits at 'dev'."));
    }
    fromList(notice("dev-request", "Rejected", "(Subject of your mail: one)"));

    awaitLetter(site.alice, "Text " + first + " was refused");
    assertThat(in(site.alice.no))
        .filteredOn(letter -> letter.subject().contains("may be held"))
        .hasSize(2);
  }

  @Test
  void aSubjectChosenToMatchAReminderGetsItsAuthorNothing() throws IOException {
    post("https://lists.example.net/options");
    fromList(
        notice(
            "dev-bounces",
            "Dev",
            "Your password is hunter2. See:\n\n    https://lists.example.net/options"));
    fromList(notice("dev-bounces", "You have been unsubscribed from Dev", ""));

    eventually(() -> assertThat(site.run("status").ok()).contains("unsubscribed"));
    assertThat(in(site.alice.no)).isEmpty();
  }

  @Test
  void statusShowsThatTheListHasLetGoUntilItSendsAgain() throws IOException {
    Sink.Sent sent = post("my idea");
    fromList(notice("dev-bounces", "You have been unsubscribed from the Dev mailing list", ""));
    eventually(
        () ->
            assertThat(site.run("status", "--json").ok())
                .contains("\"membership\":\"unsubscribed\""));

    assertThat(fromList(LIST_ID + "\n" + sent.raw().replace("\r\n", "\n"))).isEmpty();

    assertThat(site.run("status", "--json").ok()).contains("\"membership\":\"subscribed\"");
    assertThat(site.run("trace", numberOf(sent)).ok()).contains("came back from " + Site.LIST);
  }

  @Test
  void aBounceComesToTheSubscribedAddressAndReachesTheAuthorAndTheSupervisor() throws IOException {
    post("earlier");
    Sink.Sent sent = post("my idea");
    assertThat(sent.sender()).isEqualTo(Site.DEV);
    String report =
        "From: MAILER-DAEMON@example.net\nSubject: Undelivered\n"
            + Mails.multipart(
                "report; report-type=delivery-status",
                "\nIt failed.",
                "Content-Type: message/delivery-status\n\nFinal-Recipient: rfc822; "
                    + Site.LIST
                    + "\nAction: failed\nDiagnostic-Code: smtp; 550 only\n members may post",
                enclosed(sent.raw()));

    site.importedFrom("", report);

    awaitLetter(site.alice, "Text " + numberOf(sent), "550 only members may post");
    awaitLetter(site.admin, "Text " + numberOf(sent));
    assertThat(in(site.dev)).isEmpty();
  }

  @Test
  void aVacationReplyGoesToTheAuthorAndARobotsPostToTheConference() throws IOException {
    String answers = "In-Reply-To: " + post("my idea").header("Message-ID");

    assertThat(site.text(mail("Away", "x", answers, "Auto-Submitted: auto-replied")).recipients())
        .containsExactly(site.alice.no);
    assertThat(site.text(mail("Automatic reply: my idea")).recipients())
        .containsExactly(site.alice.no);
    assertThat(site.text(mail("Gone fishing", "x", "X-Autoreply: yes")).recipients())
        .containsExactly(site.admin.no);
    assertThat(
            site.text(mail("It builds", "x", answers, "Auto-Submitted: auto-generated"))
                .recipients())
        .containsExactly(site.dev);
  }
}
