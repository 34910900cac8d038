package kombridge.system;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.function.Predicate;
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

/** A conversation between LysKOM and a list's members, through a real Sympa and Postfix. */
@Tag("system")
class SympaIT extends SiteTest {
  private static final String ROBOT = "sympa@" + Sympa.DOMAIN;

  private Postfix postfix;
  private Sympa sympa;

  @Test
  void aConferenceIsAnOrdinaryMemberFromJoiningToLeaving() throws IOException {
    Files.setPosixFilePermissions(site.folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    String lmtp = "127.0.0.1:" + Ports.free();
    String routes = "transport_maps = inline:{ %s=lmtp:inet:%s }\n".formatted(Site.DOMAIN, lmtp);
    try (Postfix relay = new Postfix(site, routes, "");
        Sympa list = new Sympa(site.folder, relay.port)) {
      postfix = relay;
      sympa = list;
      // The sink stands in for the list's mail server. Sympa's aliases have no dev-subscribe.
      site.sink.refuse.put("dev-subscribe@" + Sympa.DOMAIN, 550);
      site.sink.verdict =
          sent -> {
            if (sent.recipient().endsWith("@" + Sympa.DOMAIN)) {
              list.take(sent);
            }
            return "";
          };
      sympa.add("member", Site.JOE);
      sympa.start("send private", "dmarc_protection\nmode all");
      site.set("lmtp.listen", lmtp).set("relay.port", postfix.port).serve();

      aStrangersTextIsRefused();
      assertThat(site.run("mirror", "join", "dev").ok()).contains(ROBOT, "is subscribed");
      postsThreadBothWays();
      assertThat(site.run("mirror", "send", "dev", "set dev mail").ok()).contains(ROBOT);
      awaitText(site.admin.no, "config_updated");

      sympa.claimWebInterface();
      sympa.start(
          "lang sv",
          "send editorkey",
          "dmarc_protection\nmode all\nphrase display_name\nother_email noreply@example.net");
      aModeratorLetsAPostThrough();
      aHoldAndARejectionReachTheAuthor();
      assertThat(site.run("mirror", "leave", "dev").ok()).contains("Answered", "has left");

      assertThat(site.run("status").ok()).contains("unsubscribed", "0 held");
      assertThat(imported(site.dev, ""))
          .as("posts, and nothing of the list's own")
          .hasSize(3)
          .allMatch(text -> text.aux(AuxTag.MX_FROM).equals(List.of(Site.JOE)));
    }
  }

  private void aStrangersTextIsRefused() throws IOException {
    TextNo early = site.alice.write(site.dev, "too early\nx");
    assertThat(awaitText(site.alice.no, "Text " + early + " was refused").body())
        .contains("restricted to list subscribers");
  }

  private void postsThreadBothWays() throws IOException {
    post("tea");
    Text question = awaitText(site.dev, "] tea");
    TextNo answer =
        site.alice.write(
            site.dev, question.subject() + "\nWords of Alice.", Misc.commentTo(question.no()));
    Sink.Sent got = sentTo(Site.JOE, "Words of Alice.");
    assertThat(got.header("In-Reply-To")).isEqualTo(question.aux(AuxTag.MX_MESSAGE_ID).get(0));
    site.awaitLog("an echo of text " + answer + ":");
    post("thanks", "In-Reply-To: " + got.header("Message-ID"));
    assertThat(awaitText(site.dev, "] thanks").parents()).containsExactly(answer);
  }

  private void aModeratorLetsAPostThrough() throws IOException {
    post("coffee");
    moderate("DISTRIBUTE", "Subject: coffee");
    assertThat(awaitText(site.dev, "] coffee").aux(AuxTag.MX_MISC).toString()).contains("noreply@");
  }

  private void aHoldAndARejectionReachTheAuthor() throws IOException {
    TextNo held =
        site.alice.write(
            site.dev,
            "Räksmörgås, and a subject that is long enough for Sympa to fold it\nA recipe.");
    awaitText(site.alice.no, "Text " + held + " is held");
    moderate("REJECT", "A recipe.");
    awaitText(site.alice.no, "Text " + held + " was refused");
    assertThat(site.run("trace", held).ok()).contains("refused by " + Site.LIST);
  }

  private void moderate(String verb, String words) {
    String key =
        find("DISTRIBUTE(?: |%20)dev(?: |%20)(\\w+)", sentTo(Sympa.MODERATOR, words).raw());
    String command = mail(verb + " dev " + key, "", "From: " + Sympa.MODERATOR, "To: " + ROBOT);
    sympa.take(new Sink.Sent(Sympa.MODERATOR, ROBOT, command, 0));
  }

  private void post(String subject, String... headers) throws IOException {
    String[] all =
        Stream.concat(Stream.of("To: " + Site.LIST), Stream.of(headers)).toArray(String[]::new);
    assertThat(postfix.send(mail(subject, "Words of Joe.", all), Site.LIST)).startsWith("250");
  }

  private List<Text> imported(ConfNo recipient, String words) throws IOException {
    return (recipient.equals(site.admin.no) ? site.admin : site.alice)
        .texts().stream()
            .filter(text -> text.stat().author().equals(site.gateway))
            .filter(text -> text.recipients().contains(recipient))
            .filter(text -> (text.subject() + "\n" + text.body()).contains(words))
            .toList();
  }

  private Text awaitText(ConfNo recipient, String words) throws IOException {
    eventually(() -> assertThat(imported(recipient, words)).as(words).hasSize(1));
    return imported(recipient, words).get(0);
  }

  private Sink.Sent sentTo(String recipient, String words) {
    Predicate<Sink.Sent> wanted =
        sent -> sent.recipient().equals(recipient) && sent.raw().contains(words);
    eventually(() -> assertThat(site.sink.got).as(words).anyMatch(wanted));
    return site.sink.got.stream().filter(wanted).findFirst().orElseThrow();
  }
}
