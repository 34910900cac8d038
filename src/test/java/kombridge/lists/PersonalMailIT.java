package kombridge.lists;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

class PersonalMailIT extends ClubTest {
  private TextNo writeTo(String address, String text) throws IOException {
    return site.alice.write(
        site.gateway, "text/plain", Mails.bytes(text), List.of(AuxItem.of(AuxTag.MX_TO, address)));
  }

  @Test
  void itIsOffUnlessTurnedOn() throws IOException {
    site.serve();
    writeTo(ANN, "unsent\nx");
    awaitAnswer("sends no personal mail");
    assertThat(site.exported()).isEmpty();
    site.set("lists.personal-mail", true).writeConfig();
    site.reload();
    writeTo(BO, "sent\nx");
    assertThat(site.exported()).extracting(Sink.Sent::toString).containsExactly("sent to " + BO);
  }

  @Test
  void aPersonalCommentGoesToTheSenderAndTheAnswerComesBack() throws IOException {
    site.set("lists.personal-mail", true);
    String alice = Site.at("p" + site.alice.no);
    Text mail = site.text(Mails.mail("q", "x", "Message-ID: <q@x>", "Reply-To: " + Site.LIST));
    assertThat(site.send(Mails.mail("early"), alice)).startsWith("550");
    site.alice.write(
        site.conference("Other"),
        "public\nx",
        Misc.commentTo(mail.no()),
        Misc.recipient(site.gateway));
    TextNo letter =
        site.alice.write(
            site.gateway, "private\nx", Misc.commentTo(mail.no()), Misc.recipient(site.alice.no));
    Sink.Sent sent = sentTo(Site.JOE, "private");
    assertThat(Stream.of("From", "To", "In-Reply-To").map(sent::header))
        .containsExactly(
            "Alice Åkesson <" + alice + ">", "\"Joe Public\" <" + Site.JOE + ">", "<q@x>");
    assertThat(site.exported()).hasSize(1);
    site.imported(Mails.mail("answer", "x", "In-Reply-To: " + sent.header("Message-ID")), alice);
    assertThat(lettersTo(site.alice)).flatExtracting(Text::parents).containsExactly(letter);
  }

  @Test
  void onlyWhatTheAuthorPutOnATextCounts() throws IOException {
    site.set("lists.personal-mail", true).serve();
    site.stop();
    site.admin.kom.call(
        Calls.addAuxItems(
            writeTo("Ann <" + ANN + ">", "addressed\nx"),
            List.of(AuxItem.of(AuxTag.MX_CC, "spy@example.org"))));
    site.admin.kom.call(
        Calls.addRecipient(
            site.alice.write(
                site.admin.no,
                "",
                Mails.bytes("diverted\nx"),
                List.of(AuxItem.of(AuxTag.MX_TO, BO))),
            site.gateway));
    site.serve();
    assertThat(site.exported())
        .extracting(Sink.Sent::toString)
        .containsExactly("addressed to " + ANN);
  }

  @Test
  void theAuthorHearsOfEveryFailure() throws IOException {
    site.set("lists.personal-mail", true).set("lists.personal-mail-per-hour", 2).serve();
    site.sink.refuse.put(ANN, 550);
    writeTo("no address", "malformed\nx");
    writeTo(ANN, "refused\nx");
    writeTo(BO, "bounced\nx");
    writeTo(BO, "too many\nx");
    request("", Mails.report("failed"), sentTo(BO, "bounced").sender());
    eventually(
        () ->
            assertThat(lettersTo(site.alice).stream().map(Text::body).collect(joining()))
                .contains("not an address", "550 not for", "5.1.1", "too often"));
    assertThat(site.exported()).hasSize(1);
  }

  private void answer(Text mail, String text) throws IOException {
    site.alice.write(site.gateway, text, Misc.commentTo(mail.no()), Misc.recipient(site.alice.no));
  }

  private void awaitAnswer(String... words) {
    eventually(
        () ->
            assertThat(lettersTo(site.alice).stream().map(Text::body).collect(joining()))
                .contains(words));
  }

  @Test
  void aReplyGoesToTheAuthorWhomTheClientShowsAndNeverToAList() throws IOException {
    site.set("lists.personal-mail", true);
    String forwarded =
        Mails.mixed(
            "inner",
            List.of(Mails.file("f")),
            "From: " + ANN,
            "Reply-To: " + BO + ", x@lists.example.org");
    List<Text> texts =
        site.imported(
            Mails.mixed(
                "outer",
                List.of("Content-Type: message/rfc822\n\n" + forwarded),
                "Reply-To: " + Site.LIST,
                "List-Post: <mailto:x@lists.example.org>"));
    Text nameless = site.text(Mails.mail("announcement", "x", "From: " + Site.LIST));

    answer(texts.get(0), "outer\nx");
    answer(texts.get(1), "inner\nx");
    answer(texts.get(2), "about the file\nx");
    answer(nameless, "to whom?\nx");

    awaitAnswer("never goes to a list");
    assertThat(site.exported())
        .extracting(Sink.Sent::toString)
        .containsExactly(
            "Re: outer to " + Site.JOE, "Re: inner to " + BO, "about the file to " + BO);
  }

  @Test
  void aCommentInASecretConferenceIsNotSent() throws IOException {
    site.set("lists.personal-mail", true);
    ConfNo secret = site.conference("Moderators", Person.READ_PROTECTED, Person.SECRET);
    Text rude = site.text(Mails.mail("rude"));
    site.alice.write(
        secret, "between us\nx", Misc.commentTo(rude.no()), Misc.recipient(site.gateway));
    site.alice.write(secret, "a draft\nTo: " + ANN, Misc.recipient(site.gateway));

    awaitAnswer("your own letterbox");
    assertThat(site.exported()).isEmpty();
  }

  @Test
  void aLetterThatStartsWithAddressesIsSentWithoutThoseLines() throws Exception {
    site.set("lists.personal-mail", true).serve();
    Misc own = Misc.recipient(site.alice.no);
    site.alice.write(
        site.gateway,
        "hej\nTo: Åsa <" + ANN + ">,\n  " + BO + "\nBcc: cy@example.org\n\nTo: be or not.",
        own);
    site.alice.write(site.gateway, "typo\nTo: ann\nx", own);
    site.alice.write(site.gateway, "unaddressed\nHello.", own);

    Sink.Sent sent = sentTo("cy@example.org", "hej");
    assertThat(List.of(sent.header("To"), sent.body()))
        .containsExactly("Åsa <" + ANN + ">, " + BO, "To: be or not.");
    assertThat(sent.raw()).doesNotContain("cy@");
    awaitAnswer("ann is not an address", "starts with a line such as");
    assertThat(site.exported()).hasSize(3);
  }
}
