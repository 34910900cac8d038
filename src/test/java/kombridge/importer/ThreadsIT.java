package kombridge.importer;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Processes;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import kombridge.store.Stamps;
import org.junit.jupiter.api.Test;

class ThreadsIT extends SiteTest {
  private List<TextNo> parentsNow(Text text) throws IOException {
    return site.admin.text(text.no()).parents();
  }

  @Test
  void aReplyMovesToANearerParentWhenThatComes() throws IOException {
    Text grandchild = site.text(mail("c", "c", "In-Reply-To: <b@x>", "References: <a@x> <b@x>"));
    Text root = site.text(mail("a", "a", "Message-ID: <a@x>"));
    assertThat(parentsNow(grandchild)).containsExactly(root.no());
    Text child = site.text(mail("b", "b", "Message-ID: <b@x>", "References: <a@x> <unknown@x>"));
    assertThat(child.parents()).containsExactly(root.no());
    assertThat(parentsNow(grandchild)).containsExactly(child.no());
  }

  @Test
  void mailsThatWaitTogetherAreThreadedAndDeduplicatedAmongThemselves() throws IOException {
    site.serve();
    site.server.stop();
    String first = mail("first", "x", "Message-ID: <1@x>");
    for (String mail :
        List.of(
            mail("early", "x", "In-Reply-To: <1@x>"),
            first,
            mail("other"),
            first,
            mail("late", "x", "In-Reply-To: <1@x>"))) {
      assertThat(site.send(mail)).startsWith("250");
    }
    site.server.start();
    site.reconnect();
    List<Text> texts = site.settle();
    assertThat(texts).extracting(Text::subject).containsExactly("early", "first", "other", "late");
    assertThat(texts)
        .flatExtracting(Text::parents)
        .containsExactly(texts.get(1).no(), texts.get(1).no());
  }

  @Test
  void mailsThatAnswerEachOtherFormNoRing() throws IOException {
    Text a = site.text(mail("a", "a", "Message-ID: <a@x>", "References: <a@x> <b@x>"));
    assertThat(site.text(mail("b", "b", "Message-ID: <b@x>", "In-Reply-To: <a@x>")).parents())
        .containsExactly(a.no());
    assertThat(parentsNow(a)).isEmpty();
  }

  @Test
  void threadIndexStandsInForReferences() throws IOException {
    IntFunction<String> index =
        replies ->
            "Thread-Index: "
                + Base64.getEncoder()
                    .encodeToString(Arrays.copyOf(Mails.noise(50), 22 + 5 * replies));
    Text root = site.text(mail("root", "x", index.apply(0)));
    Text second = site.text(mail("second", "x", index.apply(2)));
    Text first = site.text(mail("first", "x", index.apply(1)));
    assertThat(first.parents()).containsExactly(root.no());
    assertThat(parentsNow(second)).containsExactly(first.no());
  }

  @Test
  void theCopyInTheSameConferenceWinsAndAFullOrDeletedParentCostsOnlyTheLink() throws IOException {
    site.served("board", Person.READ_PROTECTED);
    String parent = mail("p", "x", "Message-ID: <p@x>");
    Text closed = site.text(parent, Site.at("board"));
    Text open = site.text(parent);
    assertThat(site.text(mail("r", "x", "In-Reply-To: <p@x>")).parents())
        .containsExactly(open.no());
    for (int i = 0; i < 128; i++) {
      site.alice.write(closed.recipients().get(0), "me too\n", Misc.commentTo(closed.no()));
    }
    assertThat(site.text(mail("r", "x", "In-Reply-To: <p@x>"), Site.at("board")).parents())
        .isEmpty();
    site.admin.kom.call(Calls.deleteText(closed.no()));
    assertThat(site.text(mail("r", "x", "In-Reply-To: <p@x>"), Site.at("board")).recipients())
        .isEqualTo(closed.recipients());
  }

  @Test
  void aCrossPostSharesTextsOnlyBetweenOpenConferences() throws IOException {
    ConfNo news = site.served("news");
    site.served("board", Person.READ_PROTECTED);
    String mail = Mails.mixed("Release", List.of(Mails.file("notes")));
    List<Text> texts = site.imported(mail);
    assertThat(site.imported("Received: by elsewhere\n" + mail, Site.at("news"), Site.DEV))
        .isEmpty();
    assertThat(site.imported(mail, Site.at("board"))).hasSize(2);
    for (Text text : texts) {
      assertThat(site.admin.text(text.no()).recipients()).containsExactly(site.dev, news);
    }
    assertThat(site.imported(mail.replace("See the", "See other"))).hasSize(2);
  }

  @Test
  void withoutAnIdTheDateDecidesAndWithNeitherNothingIsADuplicate() throws IOException {
    String dated = mail("s", "x", "Message-ID:");
    String bare = mail("s", "x", "Message-ID:", "Date:");
    assertThat(
            List.of(
                site.imported(dated),
                site.imported(dated),
                site.imported(bare),
                site.imported(bare)))
        .extracting(List::size)
        .containsExactly(1, 0, 1, 1);
  }

  @Test
  void aReplyToAllIsOneTextAlsoWhenTheListGivesItANewId() throws IOException {
    String list = "List-Id: Developers <dev.lists.example.net>";
    Text direct = site.text(mail("s", "x", "Message-ID: <d@x>"));
    assertThat(site.imported(mail("[dev] s", "x\nfooter", "Message-ID: <d@x>", list))).isEmpty();
    assertThat(
            site.imported(
                mail(
                    "[dev] s",
                    "x\nfooter",
                    "Message-ID: <new@list>",
                    "X-Original-Message-ID: <d@x>",
                    list)))
        .isEmpty();
    assertThat(site.text(mail("r", "x", "In-Reply-To: <new@list>")).parents())
        .containsExactly(direct.no());
  }

  @Test
  void anEchoMakesNothingButTeachesTheListsNewId() throws IOException {
    site.serve();
    TextNo text = site.alice.write(site.dev, "Question\nWell?");
    Sink.Sent sent = site.sink.await("Question");
    for (String sign :
        List.of(
            Stamps.LOOP_HEADER + ": " + sent.header(Stamps.LOOP_HEADER),
            "Message-ID: " + sent.header("Message-ID"),
            "List-Id: <dev.kom.example.org>",
            "From: Alice <DEV@kom.example.org>")) {
      assertThat(site.imported(mail("echo", "x", sign))).as(sign).isEmpty();
    }
    assertThat(site.imported(mail("forged", "x", Stamps.LOOP_HEADER + ": 1-0123456789abcdef")))
        .hasSize(1);
    assertThat(site.imported(sent.raw().replace(sent.header("Message-ID"), "<renamed@list>")))
        .isEmpty();
    assertThat(site.text(mail("r", "x", "In-Reply-To: <renamed@list>")).parents())
        .containsExactly(text);
  }

  @Test
  void anotherExportersIdNamesAParentInTheSameConferenceOnly() throws IOException {
    site.set("import.exporter-id-pattern", "^<kom-(\\d+)@old");
    site.admin.markServer(AuxTag.CANONICAL_NAME, "lyskom.example.org");
    TextNo here = site.alice.write(site.dev, "here\n");
    TextNo elsewhere = site.alice.write(site.conference("Other"), "elsewhere\n");
    for (String form : List.of("<N..komexportmail.77@lyskom.example.org>", "<kom-N@old.example>")) {
      assertThat(
              site.text(mail("r", "x", "In-Reply-To: " + form.replace("N", here.toString())))
                  .parents())
          .containsExactly(here);
      assertThat(
              site.text(mail("r", "x", "In-Reply-To: " + form.replace("N", elsewhere.toString())))
                  .parents())
          .isEmpty();
    }
    assertThat(
            site.text(
                    mail("r", "x", "In-Reply-To: <" + here + "..komexportmail.77@another.example>"))
                .parents())
        .isEmpty();
  }

  @Test
  void reindexRestoresThreadsAndTrustsOnlyThoseNamed() throws IOException {
    String own = Mails.mixed("own", List.of(Mails.file("f")), "Message-ID: <own@x>");
    Text ours = site.imported(own).get(0);
    site.stop();
    Processes.deleteTree(site.state);
    Person old = site.newPerson("Old importer");
    TextNo theirs =
        old.write(
            site.dev,
            "",
            Mails.bytes("old\n"),
            List.of(AuxItem.of(AuxTag.MX_MESSAGE_ID, "<old@x>")));
    site.alice.write(
        site.dev,
        "",
        Mails.bytes("forged\n"),
        List.of(AuxItem.of(AuxTag.MX_MESSAGE_ID, "<forged@x>")));
    assertThat(site.run("reindex", "--person", old.no).ok())
        .contains("Person " + old.no + ": 1 mails");
    site.serve();
    assertThat(site.imported(own)).isEmpty();
    assertThat(site.text(mail("r", "x", "In-Reply-To: <own@x>")).parents())
        .containsExactly(ours.no());
    assertThat(site.text(mail("r", "x", "In-Reply-To: <old@x>")).parents()).containsExactly(theirs);
    assertThat(site.text(mail("r", "x", "In-Reply-To: <forged@x>")).parents()).isEmpty();
  }
}
