package kombridge.exporter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.BodyPart;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Call;
import kombridge.kom.Calls;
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

class ExportIT extends SiteTest {
  private static void assertSevenBit(Sink.Sent sent) {
    assertThat(sent.raw().split("\r\n", -1))
        .as(sent.subject())
        .allSatisfy(line -> assertThat(line).matches("[\t -~]{0,998}"));
  }

  private static byte[] content(jakarta.mail.Part part) throws IOException, MessagingException {
    return part.getInputStream().readAllBytes();
  }

  @Test
  void textsLeaveAsUtf8FromTheConferencesAddress() throws Exception {
    site.admin.markServer(AuxTag.CANONICAL_NAME, "lyskom.example.org");
    site.alice.write(site.dev, "older\n");
    site.serve();
    String body = "Hej ☃\n.\n" + "långt ".repeat(500) + "slut";
    TextNo text = site.alice.write(site.dev, "Räksmörgås ☃ =?utf-8?Q?x?=\n" + body);
    site.alice.write(site.dev, "", Mails.bytes("Otypad å\nblåbär"), List.of());
    site.alice.write(
        site.dev, "x-kom/text", Mails.bytes("x".repeat(1500) + "\nold name"), List.of());
    site.alice.write(site.dev, "x-kom/user-area", Mails.bytes("settings\nprivate"), List.of());
    List<Sink.Sent> sent = site.exported();
    assertThat(sent)
        .allSatisfy(ExportIT::assertSevenBit)
        .extracting(Sink.Sent::subject)
        .containsExactly("Räksmörgås ☃ =?utf-8?Q?x?=", "Otypad å", "x".repeat(1500));
    // The long line leaves as flowed text.
    assertThat(sent)
        .extracting(each -> each.body().replace(" \n", " "))
        .containsExactly(body, "blåbär", "old name");
    assertThat(Stream.of("From", "To", "Reply-To").map(sent.get(0)::header))
        .containsExactly("Alice Åkesson <" + Site.DEV + ">", Site.LIST, Site.LIST);
    assertThat(sent.get(0).header("Message-ID"))
        .matches("<" + text + "\\.4894\\.kombridge\\.\\w+@lyskom\\.example\\.org>");
  }

  @Test
  void filesMultipartsAndMhtmlKeepTheirStructure() throws Exception {
    site.serve();
    String picture = new String(Mails.noise(3000), ISO_8859_1);
    String parts =
        "--b\nContent-Type: text/html; charset=utf-8\n\n"
            + Mails.utf8("<p>å")
            + "\n"
            + "--b\n"
            + "Content-Type: image/png\n"
            + "Content-ID: <p@x>\n"
            + "Content-Transfer-Encoding: binary\n\n"
            + picture
            + "\n--b--";
    site.alice.write(
        site.dev, "image/png; name=\"å.png\"", Mails.bytes("picture\n" + picture), List.of());
    site.alice.write(
        site.dev, "multipart/mixed; boundary=b", Mails.bytes("mixed\n" + parts), List.of());
    site.alice.write(
        site.dev,
        "message/rfc822;x-lyskom-variant=rfc2557",
        Mails.bytes(
            "mhtml\nBcc: victim@example.com\nContent-Type: multipart/related; boundary=b\n\n"
                + parts),
        List.of());
    List<Sink.Sent> sent = site.exported();
    assertThat(sent)
        .hasSize(3)
        .allSatisfy(ExportIT::assertSevenBit)
        .noneMatch(mail -> mail.raw().contains("victim"));
    BodyPart file = ((Multipart) sent.get(0).message().getContent()).getBodyPart(0);
    assertThat(file.getFileName()).isEqualTo("å.png");
    assertThat(content(file)).isEqualTo(Mails.noise(3000));
    assertThat(sent.get(2).header("Content-Type")).startsWith("multipart/related");
    for (Sink.Sent mail : sent.subList(1, 3)) {
      Multipart multipart = (Multipart) mail.message().getContent();
      assertThat(multipart.getBodyPart(0).getContent()).isEqualTo("<p>å");
      assertThat(multipart.getBodyPart(1).getHeader("Content-ID")).containsExactly("<p@x>");
      assertThat(content(multipart.getBodyPart(1))).isEqualTo(Mails.noise(3000));
    }
  }

  @Test
  void nobodyCanSteerHeadersAndAnAnonymousTextStaysSo() throws Exception {
    ConfNo masks = site.served("masks", Person.ALLOW_ANONYMOUS);
    site.set(masks, "list", Site.LIST).set(masks, "footer", "%s in %c").serve();
    site.alice.write(
        site.dev,
        "text/plain;\r\nX-Evil: 1",
        Mails.bytes("a\rBcc: v@example.com\nx"),
        List.of(
            AuxItem.of(AuxTag.MX_AUTHOR, "The Boss"), AuxItem.of(AuxTag.MX_TO, "v@example.com")));
    site.alice.kom.call(
        Call.named("create-anonymous-text", 87)
            .add(Bytes.of("who\nme"))
            .misc(List.of(Misc.recipient(masks)))
            .aux(List.of())
            .done());
    assertThat(site.exported())
        .hasSize(2)
        .allSatisfy(sent -> assertThat(sent.header("Bcc") + sent.header("X-Evil")).isEmpty());
    assertThat(site.sink.await("Bcc").header("From")).contains("Alice");
    assertThat(site.sink.await("who").raw())
        .contains("From: \"Anonymous\"", "-- \r\nAnonymous in masks")
        .doesNotContain("Alice");
  }

  @Test
  void referencesAndCitationsStayInsideTheConference() throws Exception {
    site.set(site.dev, "citation", "some");
    ConfNo board = site.served("board", Person.READ_PROTECTED);
    Text secret =
        site.text(Mails.mail("secret", "classified", "Message-ID: <secret@x>"), Site.at("board"));
    List<Text> question =
        site.imported(
            Mails.mixed(
                "q", List.of(Mails.file("f")), "Message-ID: <q@x>", "In-Reply-To: <secret@x>"));
    TextNo answer =
        site.alice.write(
            site.dev, "answer\nBo wrote:\n> older\nNewer.", Misc.commentTo(question.get(1).no()));
    site.alice.write(site.dev, "footnote\nAlso.", Misc.footnoteTo(answer));
    site.alice.write(
        site.dev,
        "leak\nNo.",
        Misc.commentTo(secret.no()),
        Misc.commentTo(site.alice.write(board, "closed\nclassified")));
    List<Sink.Sent> sent = site.exported();
    assertThat(sent)
        .extracting(mail -> mail.header("References"))
        .containsExactly("<q@x>", "<q@x> " + sent.get(0).header("Message-ID"), "");
    assertThat(sent.get(1).body()).isEqualTo("Alice Åkesson wrote:\n> Newer.\n\nAlso.");
    assertThat(sent.get(2).body()).isEqualTo("No.");
    assertThat(
            site.text(Mails.mail("r", "x", "In-Reply-To: " + sent.get(0).header("Message-ID")))
                .parents())
        .containsExactly(answer);
  }

  @Test
  void aTextThatIsAddedLaterLeavesOnce() throws IOException {
    TextNo text = site.alice.write(site.conference("Elsewhere"), "moved\n");
    site.serve();
    site.alice.kom.call(Calls.addRecipient(text, site.dev));
    site.sink.await("moved");
    site.alice.takeOut(text, site.dev);
    site.alice.kom.call(Calls.addRecipient(text, site.dev));
    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void aClosedConferenceIsFollowedFromTheInvitationOn() throws IOException {
    ConfNo closed = site.conference("Closed", Person.READ_PROTECTED, Person.SECRET);
    site.set(closed, "number", closed).set(closed, "list", Site.LIST).serve();
    site.alice.write(closed, "before\n");
    assertThat(site.exported()).isEmpty();
    site.admin.addMember(closed, site.gateway);
    site.alice.write(closed, "after\n");
    assertThat(site.exported()).extracting(Sink.Sent::subject).containsExactly("after");
  }

  @Test
  void mailWaitsInOrderWhileTheRelayIsDownOrDefers() throws IOException {
    site.serve();
    site.sink.close();
    for (int i = 0; i < 5; i++) {
      site.alice.write(site.dev, "text " + i + "\n");
    }
    site.awaitLog("D1 deferred");
    site.sink.refuse.put(Site.LIST, 451);
    site.sink.start();
    site.awaitLog("451 not for");
    site.sink.refuse.clear();
    assertThat(site.exported())
        .extracting(Sink.Sent::subject)
        .containsExactly("text 0", "text 1", "text 2", "text 3", "text 4");
  }

  @Test
  void aFailedDeliveryIsReportedKeptAndCanBeRetried() throws IOException {
    site.set("relay.retry-for", "500ms").serve();
    site.sink.refuse.put(Site.LIST, 451);
    site.alice.write(site.dev, "unlucky\n");
    site.awaitLog("D1 failed");
    eventually(
        () ->
            assertThat(site.admin.texts())
                .anyMatch(
                    text ->
                        text.recipients().contains(site.admin.no)
                            && text.body().contains("did not reach " + Site.LIST)));
    site.sink.refuse.clear();
    site.run("queue", "retry", "D1").ok();
    assertThat(site.exported()).extracting(Sink.Sent::subject).containsExactly("unlucky");
  }
}
