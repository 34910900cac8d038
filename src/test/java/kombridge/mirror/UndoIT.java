package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** What a list does to its posts is undone, but only for the conference's own list. */
class UndoIT extends MirrorTest {
  private static final String ANN = "ann@example.com";
  private static final String REWRITTEN = "From: Joe Public via Dev <" + Site.LIST + ">";

  private static String rewritten(String subject, String author) {
    return mail(subject, "x", REWRITTEN, "Reply-To: Joe Public <" + author + ">", LIST_ID);
  }

  private static String wrapped(String subject, String from, String post) {
    return Mails.mixed(
        subject,
        List.of(enclosed(LIST_ID + "\n" + post)),
        from,
        "Message-ID: <outer-" + subject + "@x>");
  }

  private static String digest(String... posts) {
    String[] parts = Stream.of(posts).map(MirrorTest::enclosed).toArray(String[]::new);
    return Mails.mixed(
        "Dev Digest, Vol 1",
        List.of(Mails.multipart("digest", parts)),
        "From: dev-request@lists.example.net",
        LIST_ID);
  }

  @Test
  void theAuthorIsBelievedOnlyFromTheListAndIsNeverASubscriber() throws IOException {
    ConfNo news = site.served("news", Person.READ_PROTECTED);
    site.set(site.dev, "subscribers", List.of(ANN));

    List<Text> texts =
        site.importedFrom(BOUNCES, rewritten("post", ANN), Site.at("news"), Site.DEV);

    assertThat(texts)
        .extracting(text -> text.recipients() + " " + text.aux(AuxTag.MX_FROM))
        .containsExactly(
            List.of(site.dev) + " [" + ANN + "]", List.of(news) + " [" + Site.LIST + "]");
    assertThat(texts.get(0).aux(AuxTag.MX_MISC).get(0)).contains(REWRITTEN);
    assertThat(site.text(rewritten("forged", ANN)).aux(AuxTag.MX_FROM)).containsExactly(Site.LIST);
    assertThat(site.exported()).isEmpty();
  }

  @Test
  void aWrappedPostIsOneTextUnderBothIdsAlsoAfterARedirectAndACrash() throws IOException {
    ConfNo moved = site.served("moved");
    site.admin.mark(site.dev, AuxTag.REDIRECT, "LysKOM:" + moved);
    site.admin.save();
    String wrapper =
        wrapped("plan", REWRITTEN, mail("plan", "The words.", "Message-ID: <inner@x>"));
    fromList(wrapper);
    site.server.kill();
    site.server.start();
    site.reconnect();

    List<Text> texts = in(moved);
    assertThat(texts)
        .extracting(text -> text.aux(AuxTag.MX_FROM) + text.body())
        .containsExactly("[" + Site.JOE + "]The words.");
    assertThat(fromList(wrapper)).isEmpty();
    for (String id : List.of("<inner@x>", "<outer-plan@x>")) {
      assertThat(site.text(mail("Re: plan", "x", "In-Reply-To: " + id)).parents())
          .containsExactly(texts.get(0).no());
    }
  }

  @Test
  void aWrappedEchoIsNoTextButRepliesToItThread() throws IOException {
    Sink.Sent sent = post("idea");
    String from = Mails.utf8("From: Alice Åkesson via Dev <" + Site.LIST + ">");

    assertThat(fromList(wrapped("idea", from, sent.raw()))).isEmpty();
    assertThat(site.text(mail("Re: idea", "x", "In-Reply-To: <outer-idea@x>")).parents())
        .containsExactly(numberOf(sent));
  }

  @Test
  void eachPostOfADigestIsImportedOnceAndIsNeitherANoticeNorASubscribers() throws IOException {
    site.set(site.dev, "subscribers", List.of(ANN))
        .set(site.dev, "allow", List.of("^List-Id:|^Subject: marker"));
    Sink.Sent own = post("idea");
    fromList(mail("[dev] alone", "With a footer.", "Message-ID: <alone@x>", LIST_ID));
    String digest =
        digest(
            mail("alone", "Without.", "Message-ID: <alone@x>"),
            own.raw(),
            mail("question", "x", "From: " + ANN, "Message-ID: <q@x>"),
            mail("Re: question", "x", "In-Reply-To: <q@x>"),
            notice("dev-bounces", "You have been unsubscribed", "x"));

    List<Text> texts = fromList(digest);

    assertThat(texts)
        .extracting(Text::subject)
        .containsExactly("question", "Re: question", "You have been unsubscribed");
    assertThat(texts).extracting(Text::recipients).containsOnly(List.of(site.dev));
    assertThat(texts).flatExtracting(Text::parents).containsExactly(texts.get(0).no());
    assertThat(fromList(digest)).isEmpty();
    assertThat(fromList(mail("[dev] question", "With a footer.", "Message-ID: <q@x>", LIST_ID)))
        .isEmpty();
    assertThat(site.exported()).extracting(Sink.Sent::subject).containsOnly("idea");
    assertThat(site.run("status").ok()).doesNotContain("unsubscribed");
  }

  @Test
  void aDigestThatIsHeldIsHeldWholeAndOneReleaseFreesItsPosts() throws IOException {
    site.set(site.dev, "deny", List.of("^Subject: (Dev Digest|two)"));
    assertThat(fromList(digest(mail("one"), mail("two")))).isEmpty();

    site.run("queue", "release", "M1").ok();

    assertThat(in(site.dev)).extracting(Text::subject).containsExactly("one", "two");
  }

  @Test
  void anArchiveIsUndoneWhereverItIsImported() throws IOException {
    site.served("old");
    String separator = "From x Tue Mar  3 10:20:30 2026\n";
    Path mbox =
        Files.writeString(
            site.folder.resolve("mbox"),
            separator
                + rewritten("post", ANN)
                + "\n"
                + separator
                + digest(mail("one"), mail("two")));

    assertThat(site.run("import", "--to", "old", mbox).ok()).contains("3 imported, 0 known");
    assertThat(site.run("import", "--to", "old", mbox).ok()).contains("0 imported, 3 known");
    assertThat(site.admin.texts())
        .flatExtracting(text -> text.aux(AuxTag.MX_FROM))
        .containsExactly(ANN, Site.JOE, Site.JOE);
  }
}
