package kombridge.tidy;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Tap;
import kombridge.rig.Text;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TidyIT extends SiteTest {
  private static final String AGENDA =
      IntStream.range(0, 20).mapToObj(i -> "Point " + i + " of the agenda.").collect(joining("\n"));
  private static final String QUOTED =
      "Agreed.\n\nOn Tuesday, Joe wrote:\n" + Replies.quoted(AGENDA);
  private static final String PARENT = mail("[dev] agenda", AGENDA, "Message-ID: <agenda@x>");
  private static final String REPLIES = "In-Reply-To: <agenda@x>";

  @BeforeEach
  void turnOn() {
    site.set("import.tidy", true);
  }

  private static String folded(TextNo text) {
    return "Agreed.\n[Quote of text " + text + "]";
  }

  @Test
  void aCrossPostSharesTheTextOnlyWithAConferenceThatHasTheAncestorAndIsTidy() throws IOException {
    ConfNo both = site.served("both");
    site.served("other");
    site.set(site.served("raw"), "tidy", false);
    Text parent = site.imported(PARENT, Site.DEV, Site.at("both"), Site.at("raw")).get(0);
    String reply = mail("Re: agenda", QUOTED, REPLIES);
    Text tidy = site.text(reply);

    assertThat(List.of(parent.subject(), tidy.body()))
        .containsExactly("agenda", folded(parent.no()));
    assertThat(site.imported(reply, Site.at("both"))).isEmpty();
    assertThat(site.admin.text(tidy.no()).recipients()).containsExactly(site.dev, both);
    assertThat(site.text(reply, Site.at("other")).body()).isEqualTo(QUOTED);
    assertThat(site.text(reply, Site.at("raw")).body()).isEqualTo(QUOTED);
  }

  @Test
  void aTextFromLyskomIsAnAncestorButOneThatIsTakenOutIsNot() throws IOException {
    site.serve();
    TextNo written = site.alice.write(site.dev, "agenda\n" + AGENDA);
    String replies = "In-Reply-To: " + site.sink.await("agenda").header("Message-ID");
    String today = LocalDate.now(ZoneOffset.UTC).toString();
    String reply = QUOTED.replace("Tuesday, Joe", today + ", Alice <" + Site.DEV + ">");
    assertThat(site.text(mail("Re: agenda", reply, replies)).body()).isEqualTo(folded(written));
    site.admin.takeOut(written, site.dev);
    assertThat(site.text(mail("Re: agenda", QUOTED, replies)).body()).isEqualTo(QUOTED);
  }

  @Test
  void subscribersGetTheMailAsItWasWritten() throws IOException {
    site.set(site.dev, "subscribers", List.of(Site.JOE)).imported(PARENT);
    site.imported(mail("Re: [dev] agenda", QUOTED, REPLIES));
    assertThat(site.sink.await("Re: [dev] agenda").raw()).contains("> Point 19");
  }

  @Test
  void aSignatureAnEmptyPartAndTheParentsFilesGetNoText() throws IOException {
    List<String> files =
        List.of(Mails.file("logo.png"), Mails.file("image/png", "large.png", Mails.noise(200_000)));
    List<Text> parent = site.imported(Mails.mixed("agenda", files, "Message-ID: <agenda@x>"));
    List<String> more =
        List.of(
            Mails.file("application/pgp-signature", "signature.asc", Mails.noise(9)),
            Mails.file("text/plain", "nothing", new byte[0]),
            Mails.file("схема"));
    List<Text> reply =
        site.imported(
            Mails.mixed(
                "Re: agenda",
                Stream.concat(files.stream(), more.stream().map(Mails::utf8)).toList(),
                REPLIES,
                "X-Long: " + "x ".repeat(9000)));

    assertThat(reply)
        .extracting(Text::subject)
        .containsExactly("Re: agenda", "Bilaga (skhema) till: Re: agenda");
    assertThat(reply.get(0).body())
        .endsWith(
            "[Left out: logo.png, which is text "
                + parent.get(1).no()
                + "; large.png, which is text "
                + parent.get(2).no()
                + "; a digital signature; nothing, which is empty]");
  }

  @Test
  void aMailThatIsBrokenOffKeepsItsPlanThoughItsParentAndTheSettingHaveGone() throws IOException {
    try (Tap tap = new Tap(site.server.port)) {
      site.set("lyskom.port", tap.port);
      TextNo parent = site.text(PARENT).no();
      tap.cutAt(1, Set.of(86), Tap.Cut.AFTER, site::kill);
      String body = Mails.multipart("mixed", "\n" + QUOTED, Mails.file("a"));
      site.send(mail("Re: agenda", body.split("\n\n", 2)[1], body.split("\n\n", 2)[0], REPLIES));
      eventually(() -> assertThat(site.daemon.isAlive()).isFalse());
      site.admin.kom.call(Calls.deleteText(parent));
      site.set("import.tidy", false).serve();

      assertThat(site.settle()).extracting(Text::body).containsExactly(folded(parent), "a");
    }
  }

  @Test
  void aMailIsKnownWhateverTheSettingsAndAlsoFromTheServerAlone() throws IOException {
    String html = mail("[dev] page", "<p>Hello", "Content-Type: text/html");
    String reply = mail("Re: agenda", QUOTED, REPLIES);
    for (String mail : List.of(PARENT, reply, html)) {
      site.deliver(mail).ok();
    }
    site.set("import.tidy", false).set("import.keep-html", true);
    for (int round = 0; round < 2; round++) {
      for (String mail : List.of(PARENT, reply, html)) {
        site.deliver(mail).ok();
      }
      assertThat(site.admin.texts()).hasSize(3);
      site.set("state-dir", site.folder.resolve("fresh")).run("reindex").ok();
    }
    site.deliver(html.replace("page", "another page")).ok();
    assertThat(site.admin.texts()).hasSizeGreaterThan(3);
  }
}
