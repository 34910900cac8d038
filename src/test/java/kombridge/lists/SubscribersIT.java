package kombridge.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Multipart;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

class SubscribersIT extends ClubTest {
  @Test
  void aSubscribersMailIsPassedOnWholeAndAStrangersOrARobotsIsNot() throws Exception {
    String mail =
        Mails.mixed(
            Mails.utf8("från Ann"),
            List.of(
                Mails.file("image/png", "p.png", Mails.noise(200_000)),
                "Content-Type: text/plain; charset=utf-8\n\n" + Mails.utf8("å".repeat(2000))),
            "From: Ann <ANN@example.com>",
            "Message-ID: <ann@x>",
            "DKIM-Signature: v=1",
            "Disposition-Notification-To: " + ANN);
    site.importedFrom(ANN, mail, CLUB);
    site.importedFrom(ANN, mail, CLUB);
    assertThat(site.imported(mail("stranger"), CLUB)).hasSize(1);
    site.importedFrom(ANN, mail("away", "x", "From: " + ANN, "X-Autoreply: yes"), CLUB);
    Sink.Sent sent = sentTo(BO, "från Ann");
    assertThat(site.exported()).hasSize(2);
    assertThat(
            Stream.of(
                    "From",
                    "Message-ID",
                    "List-Id",
                    "List-Post",
                    "DKIM-Signature",
                    "Disposition-Notification-To")
                .map(sent::header))
        .containsExactly(
            "\"Ann via club\" <" + CLUB + ">",
            "<ann@x>",
            "\"club\" <club.kom.example.org>",
            "<mailto:" + CLUB + ">",
            "",
            "");
    Multipart parts = (Multipart) sent.message().getContent();
    assertThat(parts.getBodyPart(1).getInputStream().readAllBytes())
        .isEqualTo(Mails.noise(200_000));
    assertThat(parts.getBodyPart(2).getContent()).isEqualTo("å".repeat(2000));
    assertThat(sent.raw()).doesNotContainPattern("[^\r\n\t -~]");
    assertThat(site.imported(sent.raw(), CLUB)).isEmpty();
  }

  @Test
  void aSignedMailIsPassedOnToTheByte() throws IOException {
    String signed =
        "Content-Type: text/plain;   charset=\"us-ascii\"\nX-Odd:  spacing\n\nSigned words. \n";
    site.sendFrom(
        ANN,
        "From: "
            + ANN
            + "\nSubject: signed\n"
            + Mails.multipart(
                "signed; protocol=\"application/pgp-signature\"",
                signed,
                "Content-Type: application/pgp-signature\n\nSIG"),
        CLUB);
    Sink.Sent sent = sentTo(BO, "signed");
    assertThat(sent.raw())
        .contains(signed.replace("\n", "\r\n"), "protocol=\"application/pgp-signature\"");
    assertThat(Stream.of("Date", "Message-ID").map(sent::header)).doesNotContain("");
  }

  @Test
  void oneClickLeavesAVisitDoesNotAndWhoLeftStaysOut() throws Exception {
    site.withWeb();
    site.serve();
    assertThat(whoGets("one")).containsExactly(ANN, BO);
    assertThat(sentTo(ANN, "one").header("List-Unsubscribe-Post"))
        .isEqualTo("List-Unsubscribe=One-Click");
    String url = find("<(http[^>]+)>", sentTo(ANN, "one").header("List-Unsubscribe"));
    assertThat(new String(http("GET", url).body(), UTF_8)).contains(ANN, "<form");
    assertThat(http("POST", url.replace("/1-", "/2-")).statusCode()).isEqualTo(404);
    assertThat(whoGets("two")).containsExactly(ANN, BO);
    assertThat(http("POST", url).statusCode()).isEqualTo(200);
    request(
        BO, mail("bye"), find("<mailto:([^>]+)>", sentTo(BO, "one").header("List-Unsubscribe")));
    site.stop();
    site.serve();
    assertThat(whoGets("three")).isEmpty();
  }

  @Test
  void theOperatorAndTheConfigurationChangeTheList() throws IOException {
    site.serve();
    site.run("subscribers", "add", "club", "cy@example.org").ok();
    site.run("subscribers", "remove", club, ANN).ok();
    assertThat(Stream.of("not an address", "a@b\r\nRCPT TO:<c@d>", Site.DEV))
        .allSatisfy(
            address ->
                assertThat(site.run("subscribers", "add", "club", address).status()).isEqualTo(65));
    site.set(club, "subscribers", List.of(ANN, "di@example.org")).writeConfig();
    site.reload();
    assertThat(whoGets("news")).containsExactly("cy@example.org", "di@example.org");
    assertThat(site.run("subscribers", "list", "--json").ok())
        .contains("\"address\":\"cy@example.org\",\"state\":\"active\",\"source\":\"operator\"")
        .doesNotContain(ANN);
  }

  @Test
  void joiningAndLeavingByMailTakeAConfirmationFromAPerson() throws IOException {
    site.set(club, "subscribe-by-mail", true);
    request(Site.JOE, mail("join"), Site.at("club+subscribe"));
    String confirm = sentTo(Site.JOE, "confirm your subscription").header("Reply-To");
    request(Site.JOE, mail("away", "x", "Auto-Submitted: auto-replied"), confirm);
    assertThat(whoGets("before")).doesNotContain(Site.JOE);
    request(Site.JOE, mail("yes"), confirm);
    assertThat(whoGets("during")).contains(Site.JOE);
    assertThat(site.send(mail("again"), confirm)).startsWith("550");
    request(Site.JOE, mail("leave"), Site.at("club+unsubscribe"));
    request(Site.JOE, mail("yes"), sentTo(Site.JOE, "leaving").header("Reply-To"));
    assertThat(whoGets("after")).doesNotContain(Site.JOE);
    for (int i = 0; i < 6; i++) {
      request(
          Site.JOE,
          mail("join", "x", "From: victim+" + i + "@example.com"),
          Site.at("club+subscribe"));
    }
    assertThat(site.exported())
        .filteredOn(sent -> sent.recipient().startsWith("victim"))
        .hasSize(3);
  }

  @Test
  void aDeferredSubscriberHoldsNobodyUp() throws IOException {
    site.sink.refuse.put(ANN, 450);
    site.serve();
    assertThat(whoGets("one")).containsExactly(BO);
    assertThat(whoGets("two")).containsExactly(BO);
    site.sink.refuse.clear();
    sentTo(ANN, "two");
    assertThat(site.exported())
        .filteredOn(sent -> sent.recipient().equals(ANN))
        .extracting(Sink.Sent::subject)
        .containsExactly("one", "two");
  }

  @Test
  void permanentFailuresSuspendButDelaysAndForgeriesDoNot() throws IOException {
    site.set("lists.bounce-threshold", 2).serve();
    whoGets("one");
    String bounce = sentTo(ANN, "one").sender();
    assertThat(site.sendFrom("", Mails.report("failed"), bounce.replace("bounce-1-", "bounce-2-")))
        .startsWith("550");
    for (String mail :
        List.of(Mails.report("delayed"), mail("Out of office"), Mails.report("failed"))) {
      request("", mail, bounce);
    }
    assertThat(whoGets("two")).containsExactly(ANN, BO);
    site.sink.refuse.put(ANN, 550);
    whoGets("three");
    eventually(
        () ->
            assertThat(lettersTo(site.admin))
                .singleElement()
                .extracting(Text::body)
                .asString()
                .contains(ANN, "550 not for"));
    site.sink.refuse.clear();
    assertThat(whoGets("four")).containsExactly(BO);
    assertThat(site.run("status").ok()).contains("1 suspended");
  }

  @Test
  void aStrangersMailIsHeldForTheSupervisorToDecide() throws IOException {
    site.set(club, "subscribers-only", true);
    site.send(mail("welcome"), CLUB);
    String second = find("(M\\d+)$", site.send(mail("unwelcome"), CLUB));
    site.sendFrom("", mail("robot"), CLUB);
    eventually(() -> assertThat(lettersTo(site.admin)).hasSize(2));
    assertThat(lettersTo(site.admin).get(0).body())
        .contains(Site.JOE, "release M1", "Subject: welcome");
    assertThat(site.alice.ask(site.gateway, "release M1")).contains("no such held mail");
    assertThat(site.admin.ask(site.gateway, "= club held")).contains("M1", second);
    assertThat(site.admin.ask(site.gateway, "release M1\ndrop " + second))
        .contains("M1 is released", second + " is dropped");
    site.sendFrom(ANN, mail("member", "x", "From: " + ANN), CLUB);
    assertThat(site.settle())
        .filteredOn(text -> text.recipients().contains(club))
        .extracting(Text::subject)
        .containsExactly("welcome", "member");
  }
}
