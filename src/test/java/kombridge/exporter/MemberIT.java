package kombridge.exporter;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** Texts leave as the mail of an ordinary member would. */
class MemberIT extends SiteTest {
  @Test
  void aCommentThatKeepsItsSubjectIsAReplyAndContinuesTheThreadIndex() throws IOException {
    byte[] index = Mails.noise(22);
    Text post =
        site.text(
            mail(
                "[dev] Re: budget",
                "x",
                "Thread-Index: " + Base64.getEncoder().encodeToString(index)));
    TextNo first = site.alice.write(site.dev, "[dev] Re: budget\nx", Misc.commentTo(post.no()));
    site.alice.write(site.dev, "another matter\nx", Misc.commentTo(first));
    site.alice.write(site.dev, "budget\nx");

    List<Sink.Sent> sent = site.exported();

    assertThat(sent)
        .extracting(Sink.Sent::subject)
        .containsExactly("Re: [dev] budget", "another matter", "budget");
    List<byte[]> indexes =
        sent.stream().map(one -> Base64.getDecoder().decode(one.header("Thread-Index"))).toList();
    assertThat(indexes.get(0)).startsWith(index).hasSize(27);
    assertThat(indexes.get(1)).startsWith(indexes.get(0)).hasSize(32);
    assertThat(indexes.get(2)).isEmpty();
  }

  @Test
  void longLinesLeaveFlowedButAPatchStaysAsItIs() throws Exception {
    site.serve();
    String line = "många ord ".repeat(30).strip();
    site.alice.write(site.dev, "prose\n" + line);
    site.alice.write(site.dev, "patch\n@@ -1 +1 @@\n \n+" + line);

    Sink.Sent prose = site.sink.await("prose");
    assertThat(prose.header("Content-Type")).contains("format=flowed");
    assertThat(prose.body().lines()).allMatch(piece -> piece.length() <= 78);
    assertThat(Mails.read(prose.raw()).body()).isEqualTo(line);
    assertThat(site.sink.await("patch").body()).isEqualTo("@@ -1 +1 @@\n \n+" + line);
  }

  @Test
  void markupAndLyskomsOwnTypesLeaveAsABody() throws IOException {
    site.serve();
    site.alice.write(site.dev, "text/html", Mails.bytes("html\n<p>Hej <b>då</b>"), List.of());
    site.alice.write(
        site.dev, "text/enriched", Mails.bytes("enriched\nHej <bold>då</bold>"), List.of());
    site.alice.write(
        site.dev,
        "multipart/mixed; boundary=b",
        Mails.bytes(
"""
mixed
--b
Content-Type: x-kom/text

Hej då
--b
Content-Type: x-kom/user-area

settings
--b--\
"""),
        List.of());

    assertThat(site.exported())
        .hasSize(3)
        .allSatisfy(
            sent -> {
              assertThat(Mails.read(sent.raw()).body()).isEqualTo("Hej då");
              assertThat(sent.raw())
                  .contains("text/plain")
                  .doesNotContain("attachment", "x-kom/", "text/enriched", "settings");
            });
    assertThat(site.sink.await("html").raw()).contains("multipart/alternative", "<b>");
  }

  @Test
  void noMemberSendsFromTheSubscribedAddressToAnythingButTheList() throws IOException {
    site.serve();
    TextNo text = site.alice.write(site.dev, "unsubscribe\nx");
    site.alice.ask(site.gateway, "> " + text + " dev-leave@lists.example.net");

    assertThat(site.alice.ask(site.gateway, "+ dev dev+unsubscribe@lists.example.net"))
        .contains("not an address");
    assertThat(site.exported())
        .filteredOn(sent -> !sent.recipient().equals(Site.LIST))
        .singleElement()
        .satisfies(
            sent -> assertThat(sent.header("From") + sent.sender()).doesNotContain(Site.DEV));
  }

  @Test
  void aConferenceIsFoundByItsAddressOrItsName() throws IOException {
    ConfNo talk = site.conference("General talk");
    ConfNo secret = site.served("cabal", Person.READ_PROTECTED, Person.SECRET);
    site.set(secret, "address", "hidden");
    site.set(talk, "number", talk)
        .set(talk, "address", "chat")
        .set(talk, "list", "chat@lists.example.net")
        .serve();

    for (String name : List.of("chat", Site.at("CHAT"), "gen.talk", "p" + talk)) {
      assertThat(site.alice.ask(site.gateway, "= " + name))
          .contains("General talk mirrors the list chat@lists.example.net");
    }
    try (Person bob = site.newPerson("Bob")) {
      assertThat(bob.ask(site.gateway, "= hidden")).isEqualTo(bob.ask(site.gateway, "= nothing"));
    }
    assertThat(site.run("subscribers", "add", "General talk", "ann@example.com").ok())
        .contains("Conference " + talk);
    Path archive = Files.writeString(site.folder.resolve("old.eml"), mail("old"));
    assertThat(site.run("import", "--to", "General talk", archive).ok()).contains("1 imported");
  }
}
