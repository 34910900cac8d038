package kombridge.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Ports;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import kombridge.store.Chores;
import kombridge.store.Store;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A failure on the way out is put on the address, the mail or our set-up, and on nothing else. */
class BlameIT extends ClubTest {
  private String monitor;

  @BeforeEach
  void suspendAtTheFirstFault() {
    monitor = "127.0.0.1:" + Ports.free();
    site.set("lists.bounce-threshold", 1).set("metrics.listen", monitor);
  }

  private String metrics() throws Exception {
    return new String(http("GET", "http://" + monitor + "/metrics").body(), UTF_8);
  }

  private int health() throws Exception {
    return http("GET", "http://" + monitor + "/healthz").statusCode();
  }

  @Test
  void waitingForTheRateShowsInTheMetricsAndIsHealthy() throws Exception {
    site.set("relay.rate", List.of("1/1h")).serve();
    assertThat(metrics()).contains("kombridge_sending_paused 0");
    site.alice.write(club, "patient\nx");
    site.awaitLog("relay.rate is reached");
    assertThat(metrics()).contains("kombridge_sending_paused 1");
    assertThat(health()).isEqualTo(200);
  }

  @Test
  void whileTheRelayRefusesUsMailWaitsAndTheOperatorIsShown() throws Exception {
    Stream.of(ANN, BO).forEach(who -> site.sink.replies.put(who, "554 5.7.1 Relay access denied"));
    site.serve();
    site.alice.write(club, "patient\nx");
    site.awaitLog("D2 deferred");
    assertThat(health()).isEqualTo(503);
    assertThat(metrics()).contains("kombridge_relay_refuses 1", "kombridge_setup_fault 1");
    assertThat(site.run("status").ok())
        .contains("REFUSES THE GATEWAY: 554 5.7.1 Relay access denied");

    site.sink.replies.clear();
    site.awaitLog("D1 sent");
    site.awaitLog("D2 sent");
    assertThat(health()).isEqualTo(200);
    assertThat(whoGets("later")).containsExactlyInAnyOrder(ANN, BO);
  }

  @Test
  void theAuthorHearsOnceOfAMailThatIsTooLargeAndNobodyIsSuspended() throws IOException {
    site.sink.verdict =
        sent ->
            sent.subject().equals("photos")
                ? "552 5.3.4 too big for <" + sent.recipient() + ">"
                : "";
    site.serve();
    TextNo text = site.alice.write(club, "photos\nx");
    site.sendFrom(ANN, mail("photos", "x", "From: " + ANN), CLUB);

    assertThat(sentTo(ANN, "Not delivered: photos").raw())
        .contains("552 5.3.4 too big")
        .doesNotContain(BO);
    assertThat(whoGets("later")).containsExactlyInAnyOrder(ANN, BO);
    site.settle();
    assertThat(lettersTo(site.alice))
        .singleElement()
        .extracting(Text::body)
        .asString()
        .contains("Text " + text, "552 5.3.4 too big")
        .doesNotContain(ANN, BO);
    assertThat(site.sink.about("Not delivered")).hasSize(1);
  }

  @Test
  void aBounceScoresOnlyForAFaultOfTheAddress() throws Exception {
    site.serve();
    site.alice.write(club, "news\nx");
    Sink.Sent toAnn = sentTo(ANN, "news");
    site.awaitLog("D2 sent");
    String copy = "Content-Type: text/rfc822-headers\n\nMessage-ID: " + toAnn.header("Message-ID");
    request(
        "",
        Mails.report("failed", "5.6.0", "Diagnostic-Code: smtp; 554 no pictures", copy),
        toAnn.sender());
    request(
        "",
        Mails.report("failed", "5.7.26", "Diagnostic-Code: smtp; 550 DMARC says no"),
        toAnn.sender());
    request(
        "",
        mail("Problem", "Not delivered: 550 user unknown", "From: robot@example.net"),
        sentTo(BO, "news").sender());

    assertThat(whoGets("later")).containsExactly(ANN);
    assertThat(site.run("status").ok()).contains("550 DMARC says no");
    assertThat(metrics()).contains("kombridge_relay_refuses 0", "kombridge_setup_fault 1");
    assertThat(health()).isEqualTo(200);
    eventually(
        () ->
            assertThat(lettersTo(site.alice))
                .singleElement()
                .extracting(Text::body)
                .asString()
                .contains("554 no pictures"));
  }

  @Test
  void aComplaintUnsubscribesButOtherFeedbackDoesNot() throws IOException {
    site.serve();
    site.alice.write(club, "news\nx");
    site.sendFrom("", feedback("auth-failure", sentTo(ANN, "news")), Site.at("postmaster"));
    site.sendFrom("", feedback("abuse", sentTo(BO, "news")), Site.at("postmaster"));

    site.awaitLog("a complaint from <" + BO + ">");
    assertThat(whoGets("later")).containsExactly(ANN);
  }

  private static String feedback(String type, Sink.Sent about) {
    return "From: abuse@example.net\n"
        + Mails.multipart(
            "report; report-type=feedback-report",
            "\nA report.",
            "Content-Type: message/feedback-report\n\nFeedback-Type: " + type,
            "Content-Type: message/rfc822\n\n" + about.raw());
  }

  @Test
  void anUnsubscribeButtonIsObeyedThoughItsMailIsMarkedAsAutomatic() throws IOException {
    site.serve();
    site.alice.write(club, "news\nx");
    request(
        ANN,
        mail("unsubscribe", "x", "Auto-Submitted: auto-replied"),
        find("mailto:(.*)>", sentTo(ANN, "news").header("List-Unsubscribe")));
    assertThat(whoGets("later")).containsExactly(BO);
  }

  @Test
  void aSubscriberIsKnownInEitherFormOfTheDomainAndTheLogSaysWhyOthersAreNotPassedOn()
      throws IOException {
    site.set(club, "subscribers", List.of("asa@räksmörgås.example", BO));
    site.send(
        mail(
            "from Åsa",
            "x",
            Mails.utf8("From: asa@räksmörgås.example"),
            "X-Auto-Response-Suppress: All"),
        CLUB);
    site.send(mail("from Joe"), CLUB);

    assertThat(sentTo(BO, "from Åsa").header("From")).contains("via club");
    site.awaitLog(
        "M2 is not passed on to the subscribers of conference "
            + club
            + " (club): <joe@example.com> is not a subscriber");
  }

  @Test
  void aPassOnThatFailsIsSetAsideAndCanBeRetried() throws IOException {
    site.set("keep.raw", "1h");
    site.imported(mail("large", "x\n".repeat(100_000), "From: " + ANN), CLUB);
    site.sink.await("large", 2);
    site.stop();
    // The chore is left again, while the mail's file is out of reach.
    Path file;
    try (Store store = site.openStore()) {
      file =
          store
              .inbox()
              .raw(store.inbox().get(1).orElseThrow())
              .as(bytes -> site.folder, path -> path);
      store.chores().add(Chores.Kind.PASS_ON, 1, club);
    }
    Path away = Files.move(file, site.folder.resolve("away"));
    site.serve();
    site.awaitLog("C2 is set aside");
    assertThat(site.run("queue", "list").ok())
        .contains("C2", "set-aside", "passing on M1", "damaged", "is missing");

    Files.move(away, file);
    site.run("queue", "retry", "C2").ok();
    assertThat(site.sink.await("large", 4)).hasSize(4);
  }
}
