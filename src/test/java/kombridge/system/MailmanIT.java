package kombridge.system;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Ports;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A conversation between LysKOM and a list's members, through a real Mailman 3 and Postfix. */
@Tag("system")
class MailmanIT extends SiteTest {
  private static final String ANN = "ann@example.com";

  private Postfix postfix;
  private Mailman mailman;

  @Test
  void aConferenceIsAnOrdinaryMemberFromJoiningToLeaving() throws IOException {
    Files.setPosixFilePermissions(site.folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    int gatewayPort = Ports.free();
    int mailmanPort = Ports.free();
    String routes =
        "transport_maps = inline:{ %s=lmtp:inet:127.0.0.1:%d, lists.example.net=lmtp:inet:127.0.0.1:%d }\n"
            .formatted(Site.DOMAIN, gatewayPort, mailmanPort);
    try (Postfix relay = new Postfix(site, routes, "");
        Mailman list = new Mailman(site.folder, mailmanPort, relay.port)) {
      postfix = relay;
      mailman = list;
      mailman.start();
      site.set("lmtp.listen", "127.0.0.1:" + gatewayPort).set("relay.port", postfix.port);
      site.set(site.dev, "off-list", "author").set("lists.personal-mail", true).serve();
      mailman.addMember(Site.JOE);
      mailman.addMember(ANN);

      assertThat(site.run("mirror", "join", "dev", "--wait", 120).ok()).contains("is subscribed");
      plainPostsThreadBothWays();
      rewrittenPostsKeepTheirAuthor("munge_from");
      rewrittenPostsKeepTheirAuthor("wrap_message");
      aHoldAndARejectionReachTheAuthor();
      aDigestBecomesItsPosts("mime_digests");
      aDigestBecomesItsPosts("plaintext_digests");
      assertThat(site.run("mirror", "leave", "dev", "--wait", 120).ok()).contains("has left");

      assertThat(mailman.members()).doesNotContain(Site.DEV);
      assertThat(mailman.strangers()).doesNotContain("+bounce");
      assertThat(site.run("status").ok()).contains("unsubscribed", "0 held");
      assertThat(imported())
          .as("posts, and nothing of the list's own")
          .hasSize(10)
          .allMatch(text -> text.aux(AuxTag.MX_FROM).equals(List.of(Site.JOE)));
    }
  }

  private void plainPostsThreadBothWays() throws IOException {
    Text question = post("plain");
    TextNo answer = comment(question);
    Sink.Sent got = sentTo(ANN, "Re: plain");
    assertThat(got.header("In-Reply-To")).isEqualTo(question.aux(AuxTag.MX_MESSAGE_ID).get(0));
    assertThat(got.subject()).containsOnlyOnce("Re:");

    String answers = "In-Reply-To: " + got.header("Message-ID");
    assertThat(post("thanks", answers).parents()).containsExactly(answer);
    postfix.send(mail("between us", "x", answers), Site.DEV);
    awaitLetter("between us");
  }

  private void rewrittenPostsKeepTheirAuthor(String action) throws IOException {
    mailman.configure("dmarc_mitigate_action=" + action, "dmarc_mitigate_unconditionally=true");
    Text question = post(action);
    assertThat(question.body()).startsWith("Words of Joe.");
    TextNo answer = comment(question);

    String answers = "In-Reply-To: " + sentTo(ANN, "Re: " + action).header("Message-ID");
    assertThat(post("more on it, " + action.length(), answers).parents()).containsExactly(answer);
    site.alice.write(
        site.gateway,
        "personal " + action + "\nx",
        Misc.commentTo(question.no()),
        Misc.recipient(site.alice.no));
    assertThat(site.sink.await("personal " + action).recipient()).isEqualTo(Site.JOE);
    mailman.configure("dmarc_mitigate_action=no_mitigation");
  }

  private void aHoldAndARejectionReachTheAuthor() throws IOException {
    mailman.configureMember(Site.DEV, "moderation_action=hold");
    TextNo held =
        site.alice.write(
            site.dev, "Räksmörgås, and a subject that is long enough for Mailman to fold it\nx");
    awaitLetter("Text " + held + " is held");
    mailman.moderate("action=reject", "comment=Off topic here.");
    assertThat(awaitLetter("Text " + held + " was refused").body()).contains("Off topic here.");

    mailman.configureMember(Site.DEV, "moderation_action=reject");
    TextNo refused = site.alice.write(site.dev, "Welcome, everyone\nx");
    awaitLetter("Text " + refused + " was refused");
    assertThat(site.run("trace", refused).ok()).contains("refused by " + Site.LIST);
    mailman.configureMember(Site.DEV, "moderation_action=defer");
  }

  private void aDigestBecomesItsPosts(String mode) throws IOException {
    mailman.configureMember(Site.DEV, "delivery_mode=" + mode);
    TextNo own = site.alice.write(site.dev, "own " + mode + "\nx");
    sentTo(ANN, "own " + mode);
    for (String subject : List.of("first " + mode, "second " + mode)) {
      send(subject);
      sentTo(ANN, subject);
    }
    mailman.sendDigest();

    assertThat(awaitText("second " + mode).body()).isEqualTo("Words of Joe.");
    assertThat(site.run("trace", own).ok()).contains("came back");
  }

  private void send(String subject, String... headers) throws IOException {
    String[] all =
        Stream.concat(Stream.of("To: " + Site.LIST), Stream.of(headers)).toArray(String[]::new);
    assertThat(postfix.send(mail(subject, "Words of Joe.", all), Site.LIST)).startsWith("250");
  }

  private Text post(String subject, String... headers) throws IOException {
    send(subject, headers);
    return awaitText(subject);
  }

  /** Alice comments as a client does, keeping the subject, and the list sends that back. */
  private TextNo comment(Text parent) throws IOException {
    TextNo text =
        site.alice.write(
            site.dev, parent.subject() + "\nWords of Alice.", Misc.commentTo(parent.no()));
    site.awaitLog("an echo of text " + text + ":");
    return text;
  }

  private List<Text> imported() throws IOException {
    return from(site.dev, "");
  }

  private List<Text> from(ConfNo recipient, String subject) throws IOException {
    return site.alice.texts().stream()
        .filter(
            text ->
                text.stat().author().equals(site.gateway)
                    && text.recipients().contains(recipient)
                    && text.subject().contains(subject))
        .toList();
  }

  private Text await(ConfNo recipient, String subject) throws IOException {
    eventually(() -> assertThat(from(recipient, subject)).as(subject).hasSize(1));
    return from(recipient, subject).get(0);
  }

  private Text awaitText(String subject) throws IOException {
    return await(site.dev, subject);
  }

  private Text awaitLetter(String subject) throws IOException {
    return await(site.alice.no, subject);
  }

  private Sink.Sent sentTo(String recipient, String subject) {
    eventually(
        () ->
            assertThat(site.sink.about(subject))
                .extracting(Sink.Sent::recipient)
                .as(subject)
                .contains(recipient));
    return site.sink.about(subject).stream()
        .filter(sent -> sent.recipient().equals(recipient))
        .findFirst()
        .orElseThrow();
  }
}
