package kombridge.audience;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** What is closed stays closed, and what a supervisor has decided stays decided. */
class ClosedIT extends SiteTest {
  private static final String ANN = "ann@example.com";
  private static final String BO = "bo@example.net";

  private List<String> subjectsIn(ConfNo conference) throws IOException {
    return site.settle().stream()
        .filter(text -> text.recipients().contains(conference))
        .map(Text::subject)
        .toList();
  }

  @Test
  void oneEnvelopeGivesEachClosedConferenceTextsOfItsOwn() throws IOException {
    ConfNo news = site.served("news");
    ConfNo board = site.served("board", Person.READ_PROTECTED);
    ConfNo court = site.served("court", Person.READ_PROTECTED);
    ConfNo moved = site.served("moved");
    site.admin.mark(moved, AuxTag.REDIRECT, "LysKOM:" + court);

    List<Text> texts =
        site.imported(
            Mails.mixed("complaint", List.of(Mails.file("f"))),
            Site.DEV,
            Site.at("board"),
            Site.at("news"),
            Site.at("moved"));

    assertThat(texts)
        .hasSize(6)
        .extracting(Text::recipients)
        .containsOnly(List.of(site.dev, news), List.of(board), List.of(court));
  }

  @Test
  void afterARedirectEachSupervisorDecidesForTheirOwnConferenceAlone() throws IOException {
    try (Person bob = site.newPerson("Bob")) {
      ConfNo corner = site.served("corner");
      ConfNo board = site.served("board", Person.READ_PROTECTED);
      site.admin.mark(corner, AuxTag.REDIRECT, "LysKOM:" + board);
      site.admin.setSupervisor(corner, bob.no);
      site.admin.setSupervisor(board, site.alice.no);
      site.set(corner, "subscribers-only", true).set(board, "subscribers-only", true);
      site.imported(mail("stranger"), Site.at("corner"));

      assertThat(site.alice.ask(site.gateway, "release M1")).contains("no such held mail");
      assertThat(bob.ask(site.gateway, "release M1")).contains("M1 is released");
      assertThat(subjectsIn(board)).isEmpty();
      assertThat(bob.ask(site.gateway, "release M1\ndrop M1\n= corner held")).doesNotContain("M1");
      eventually(
          () ->
              assertThat(site.alice.texts())
                  .extracting(Text::subject)
                  .contains("Mail held for board"));
      assertThat(site.alice.ask(site.gateway, "= board held\nrelease M1"))
          .contains("stranger", "M1 is released");
      assertThat(subjectsIn(board)).containsExactly("stranger");
    }
  }

  @Test
  void aSupervisorThatAnyoneCanReadIsNotShownTheHeldMail() throws IOException {
    ConfNo club = site.served("club");
    site.admin.setSupervisor(club, club);
    site.set(club, "subscribers-only", true)
        .send(mail("rude subject", "rude words"), Site.at("club"));

    eventually(
        () ->
            assertThat(site.alice.texts())
                .singleElement()
                .extracting(Text::body)
                .asString()
                .contains("release M1")
                .doesNotContain("rude"));
  }

  @Test
  void aRetrySendsNothingToThoseWhoHaveBeenRemoved() throws IOException {
    site.set(site.dev, "subscribers", List.of(ANN, BO)).serve();
    site.sink.refuse.putAll(Map.of(ANN, 550, BO, 550, Site.LIST, 550));
    site.alice.write(site.dev, "minutes\nx");
    site.awaitLog("D3 failed");
    site.run("subscribers", "remove", "dev", ANN).ok();
    site.set(site.dev, "list", "other@lists.example.net").writeConfig();
    site.reload();
    site.sink.refuse.clear();

    site.run("queue", "retry", "--all").ok();

    assertThat(site.exported())
        .filteredOn(sent -> sent.subject().equals("minutes"))
        .extracting(Sink.Sent::recipient)
        .containsExactly(BO);
    assertThat(site.run("queue", "list").ok())
        .contains("no longer mirrors this list")
        .doesNotContain(ANN);
  }

  @Test
  void whatASupervisorTookOutStaysOutAfterCrashesUnlessItWasPutBack() throws IOException {
    List<Text> spam = site.imported(Mails.mixed("spam", List.of(Mails.file("f"))));
    Text mistaken = site.text(mail("mistaken"));
    site.admin.save();
    site.admin.takeOut(mistaken.no(), site.dev);
    site.admin.kom.call(Calls.addRecipient(mistaken.no(), site.dev));
    site.admin.takeOut(spam.get(1).no(), site.dev);
    site.admin.takeOut(spam.get(0).no(), site.dev);
    eventually(
        () ->
            assertThat(site.run("trace", "--json", spam.get(0).no()).ok())
                .contains("\"conferences\":[]"));

    for (int round = 0; round < 2; round++) {
      site.server.kill();
      site.server.start();
      site.reconnect();
      assertThat(subjectsIn(site.dev)).containsExactly("mistaken");
    }
  }
}
