package kombridge.lists;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Multipart;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;

/** What a hosted list's posts look like to its subscribers. */
class PostsIT extends ClubTest {
  private void post(String subject, String... headers) throws IOException {
    site.sendFrom(
        ANN,
        mail(
            subject,
            "Hello.",
            Stream.concat(Stream.of("From: Ann <" + ANN + ">", "To: " + CLUB), Stream.of(headers))
                .toArray(String[]::new)),
        CLUB);
  }

  @Test
  void aPlainReplyGoesToTheListAndTheAuthorCanStillBeReached() throws IOException {
    post("plain");
    post("own", "Reply-To: home@example.com");

    assertThat(sentTo(BO, "plain").header("Reply-To")).isEqualTo(CLUB);
    assertThat(sentTo(BO, "plain").header("Cc")).contains(ANN);
    assertThat(sentTo(BO, "own").header("Reply-To")).contains(CLUB, "home@example.com");
    assertThat(Stream.of("List-Help", "List-Owner").map(sentTo(BO, "plain")::header))
        .containsExactly(
            "<mailto:" + Site.at("club+help") + ">", "<mailto:" + Site.at("club+owner") + ">");
  }

  @Test
  void aPlainReplyCanGoToTheAuthor() throws IOException {
    site.set(club, "reply-to", "author");
    post("plain");
    post("own", "Reply-To: home@example.com");

    assertThat(sentTo(BO, "plain").header("Reply-To")).contains(ANN).doesNotContain(CLUB);
    assertThat(sentTo(BO, "plain").header("To")).isEqualTo(CLUB);
    assertThat(sentTo(BO, "own").header("Reply-To")).isEqualTo("home@example.com");
  }

  @Test
  void prefixAndFooterComeOnceOnTextsAndMail() throws Exception {
    site.set(club, "subject-prefix", "[club] ").set(club, "footer", "From %c");
    post("Re:[club] Re: a mail");
    site.alice.write(club, "a text\nWords.");

    assertThat(sentTo(BO, "a mail").subject()).containsOnlyOnce("[club]").startsWith("Re: ");
    assertThat(sentTo(BO, "a mail").body())
        .startsWith("Hello.")
        .endsWith("From club")
        .containsOnlyOnce("From club");
    assertThat(sentTo(BO, "a text").subject()).isEqualTo("[club] a text");
    assertThat(sentTo(BO, "a text").body()).containsOnlyOnce("From club");
  }

  @Test
  void aFooterLeavesASignedPartWhole() throws Exception {
    site.set(club, "footer", "The footer");
    String signed = "Content-Type: text/plain;   charset=\"us-ascii\"\n\nSigned words. \n";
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
    Multipart parts = (Multipart) sent.message().getContent();
    assertThat(sent.raw()).contains(signed.replace("\n", "\r\n"));
    assertThat(parts.getBodyPart(0).getContentType()).startsWith("multipart/signed");
    assertThat(parts.getBodyPart(1).getContent().toString()).contains("The footer");
  }

  @Test
  void aStrangersMailCanBePassedOnButNeverToTheListThatItCameFrom() throws IOException {
    String other = "other@lists.example.org";
    site.set(club, "pass-on-from", "anyone").set(club, "subscribers", List.of(ANN, other));
    site.send(mail("direct"), CLUB);
    site.send(mail("listed", "x", "List-Post: <mailto:" + other + ">", "Precedence: list"), CLUB);
    site.send(mail("away", "x", "Auto-Submitted: auto-replied"), CLUB);
    sentTo(ANN, "listed");
    site.settle();

    assertThat(site.exported())
        .map(Sink.Sent::toString)
        .containsExactlyInAnyOrder("direct to " + ANN, "direct to " + other, "listed to " + ANN);
  }
}
