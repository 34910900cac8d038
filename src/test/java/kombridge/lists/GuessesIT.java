package kombridge.lists;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import kombridge.kom.AuxTag;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A wrong guess about a post can be undone, and someone hears of it. */
class GuessesIT extends ClubTest {
  private static final String ANNS = "From: " + ANN;

  /** Sends Ann's mail, sees that the supervisor is asked and Bo gets nothing, and releases it. */
  private void isHeldUntilReleased(String subject, String mail, String ground) throws IOException {
    String id = find("(M\\d+)$", site.sendFrom(ANN, mail, CLUB));
    eventually(
        () ->
            assertThat(lettersTo(site.admin))
                .anyMatch(letter -> letter.body().contains(id + ", since " + ground)));
    assertThat(site.sink.about(subject)).isEmpty();
    site.admin.ask(site.gateway, "release " + id);
    sentTo(BO, subject);
  }

  @Test
  void aPostInDoubtIsHeldForTheSupervisorAndPassedOnWhenReleased() throws IOException {
    isHeldUntilReleased(
        "Autoreply script", mail("Autoreply script", "Who wrote it?", ANNS), "its subject");
    isHeldUntilReleased(
        "pills", mail("pills", "x", ANNS, "X-Spam-Flag: YES"), "it is marked as spam");
    assertThat(site.sink.about("awaits a moderator")).isEmpty();
    isHeldUntilReleased(
        "the party",
        mail("Re: the party", "Unsubscribe\n\nRegards\nAnn", ANNS),
        "it may only be a wish");
    sentTo(ANN, "awaits a moderator");
  }

  @Test
  void withoutSubscribersNothingIsInDoubt() throws IOException {
    assertThat(site.imported(mail("Autoreply: pills", "x", "X-Spam-Flag: YES"))).hasSize(1);
  }

  private static String bounce(String enclosed) {
    return "From: MAILER-DAEMON@example.net\n"
        + "Subject: failure notice\n\n"
        + "I'm afraid I wasn't able to deliver your message.\n"
        + "550 5.1.1 no such user\n\n"
        + "--- Below this line is a copy of the message.\n\n"
        + enclosed;
  }

  @Test
  void aBounceToTheAddressForPostsCountsOnlyWithTheSubscribersSignedAddress() throws IOException {
    site.set("lists.bounce-threshold", 1).set(club, "subscribers-only", true).serve();
    whoGets("news");
    site.sendFrom(
        "", bounce("Message-ID: " + sentTo(ANN, "news").header("Message-ID") + "\n"), CLUB);
    eventually(
        () ->
            assertThat(lettersTo(site.admin))
                .anyMatch(letter -> letter.subject().equals("failure notice")));
    request("", bounce(sentTo(BO, "news").raw().replace("\r\n", "\n")), CLUB);
    assertThat(whoGets("more")).containsExactly(ANN);
    assertThat(site.alice.texts()).noneMatch(text -> text.subject().contains("failure"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void secretsReachNeitherTextsNorSubscribers(boolean tidy) throws IOException {
    String link = "https://groups.example/g/dev/leave/44444/5555555555";
    site.set("import.tidy", tidy).set(club, "pass-on-from", "anyone");
    String mail =
        mail(
            "secret",
            "Words.\nUnsubscribe: " + link + "/xyzzy",
            "Bcc: lawyer@example.com",
            "List-Unsubscribe: <" + link + "/plugh>");
    Text text = site.text(mail, CLUB);
    assertThat(List.of(text.body() + text.stat().aux(AuxTag.MX_MISC), sentTo(BO, "secret").raw()))
        .allSatisfy(
            shown ->
                assertThat(shown)
                    .contains("Words.", "Subject: secret")
                    .doesNotContain("5555555555", "lawyer"));
    assertThat(site.imported(mail, CLUB)).isEmpty();
  }

  private Processes.Result openssl(String words) throws IOException {
    return Processes.run(
        new ProcessBuilder(("openssl " + words).split(" ", -1)).directory(site.folder.toFile()),
        new byte[0]);
  }

  @Test
  void aSignedEightBitPartStaysValidUnlessTheRelayTakesOnlySevenBits() throws Exception {
    Files.writeString(
        site.folder.resolve("words"),
        "Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: 8bit\n\nHej på er\n");
    openssl("req -x509 -newkey rsa:2048 -nodes -subj /CN=Ann -keyout key -out cert").ok();
    openssl("smime -sign -in words -signer cert -inkey key -out signed").ok();
    String signed =
        Files.readString(site.folder.resolve("signed"), ISO_8859_1).replace("\r\n", "\n");
    site.sendFrom(ANN, ANNS + "\nSubject: first\n" + signed, CLUB);
    Files.writeString(site.folder.resolve("got"), sentTo(BO, "first").raw(), ISO_8859_1);
    assertThat(openssl("smime -verify -in got -CAfile cert").ok()).contains("Hej på er");

    site.stop();
    site.sink.offerNoExtensions();
    site.set(club, "footer", "The footer").serve();
    site.sendFrom(ANN, ANNS + "\nSubject: second\n" + signed, CLUB);
    String raw = sentTo(BO, "second").raw();
    assertThat(raw).matches("\\p{ASCII}*").doesNotContain("8bit");
    assertThat(Mails.read(raw).body()).contains("Hej på er", "The footer");
  }
}
