package kombridge.mirror;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.mime.Content;
import kombridge.mime.Mail;
import kombridge.mime.MailLimits;
import kombridge.mime.Mailbox;
import kombridge.mime.Outline;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UndoTest {
  private static final ListAddress DEV = ListAddress.of(Site.LIST);
  private static final String REWRITTEN = "From: Joe Public via Dev <" + Site.LIST + ">";
  private static final String SEPARATOR = "-".repeat(30);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Joe via Dev <LIST> | Reply-To: desk@example.com, Joe <joe@example.com> | | Joe <joe@example.com>
          Joe via Dev <LIST> | Reply-To: LIST | Cc: Joe <joe@example.com>, bo@example.com | Joe <joe@example.com>
          Joe via Dev <LIST> | Reply-To: desk@example.com, joe@example.com | | Joe <joe@example.com>
          joe--- via Dev <LIST> | Reply-To: joe@example.com | | joe@example.com
          "'Joe' via Dev" <LIST> | X-Original-From: Joe <joe@example.com> | | Joe <joe@example.com>
          "'Joe' via Dev" <LIST> | X-Original-Sender: joe@example.com | | Joe <joe@example.com>
          Joe <joe=40example.com@dmarc.example.net> | X-Original-From: joe@example.com | | Joe <joe@example.com>
          Joe <joe@example.com.INVALID> | | | Joe <joe@example.com>
          "Joe" (via dev Mailing List) <noreply@lists.example.net> | X-Original-From: Joe <joe@example.com> | | Joe <joe@example.com>
          joe <noreply@example.net> | X-Original-From: joe@example.com | | joe <joe@example.com>
          "dev Mailing List" (on behalf of Joe) <lists@example.org> | X-Original-From: Joe <joe@example.com> | | Joe <joe@example.com>
          Joe via Dev <LIST> | X-Original-From: Bo <bo@example.com> | X-Original-From: Joe <joe@example.com> | Joe <joe@example.com>
          Joe por Dev <LIST> | Reply-To: LIST | Cc: Joe <joe@example.com> | Joe <joe@example.com>
          Joe via lists.example.net <joe=example.com@lists.example.net> | Reply-To: LIST | | Joe <joe@example.com>
          Joe <joe=example.com@lists.example.net> | Resent-From: joe@example.com | | Joe <joe@example.com>
          Joe <0000012a-dmarc-request@lists.example.net> | Reply-To: Joe <joe@example.com> | | Joe <joe@example.com>
          Joe via Docs <joe=example.com@example.org> | | |
          Bo <bo@lists.example.net> | X-Original-From: Joe <joe@example.com> | |
          Joe via Dev <LIST> | Reply-To: LIST | Cc: Bo <bo@example.com> |
          Dev <LIST> | Reply-To: desk@example.com | |
          Joe via Docs <share@example.com> | Reply-To: Joe <joe@example.com> | |
          Bo <bo@example.com> | X-Original-From: boss@example.com | |
          """)
  void theAuthorIsFoundWhereTheListPutItAndNeverGuessed(
      String from, String one, String other, String author) {
    String[] headers =
        Stream.of("From: " + from, one, other)
            .filter(Objects::nonNull)
            .map(line -> line.replace("LIST", Site.LIST))
            .toArray(String[]::new);
    assertThat(
            RewrittenFrom.author(Mails.read(mail("x", "x", headers)).headers(), DEV)
                .map(Mailbox::toString))
        .isEqualTo(Optional.ofNullable(author));
  }

  private static Optional<Mail> unwrap(String subject, String inner) {
    return Wrapping.post(
        Mails.read(
            Mails.mixed(subject, List.of("Content-Type: message/rfc822\n\n" + inner), REWRITTEN)),
        DEV);
  }

  @Test
  void aWrapperIsToldFromAForward() {
    String listId = "List-Id: <dev.lists.example.net>";
    assertThat(unwrap("[dev] plan", mail("plan", "The words.", listId)).map(Mail::body))
        .contains("The words.");
    assertThat(unwrap("Fwd: plan", mail("plan", "x", listId))).isEmpty();
    assertThat(unwrap("plan", mail("plan", "x", listId, "From: bo@example.com"))).isEmpty();
    assertThat(unwrap("plan", mail("plan", "x"))).isEmpty();
  }

  @Test
  void mailman2sWrapperIsKnownByItsMessageIdOrByTheFooterAfterThePost() {
    String post = "Content-Type: message/rfc822\n\n" + mail("plan", "x", "To: " + Site.LIST);
    String id = "Message-ID: <mailman.0.1772529660.123.dev@lists.example.net>";
    assertThat(
            Stream.of(
                    REWRITTEN
                        + "\nSubject: [dev] plan\n"
                        + Mails.multipart("mixed", post, "\nThe footer."),
                    Mails.mixed("Dev: plan", List.of("\nIt is wrapped.", post), REWRITTEN, id),
                    Mails.mixed("[dev] plan", List.of("\nHere it is again.", post), REWRITTEN))
                .map(outer -> Wrapping.post(Mails.read(outer), DEV).isPresent()))
        .containsExactly(true, true, false);
  }

  private static List<Mail> posts(String digest) throws IOException {
    List<Mail> posts = new ArrayList<>();
    for (Content post :
        Digests.posts(
            Outline.of(Content.of(Mails.bytes(digest)), MailLimits.LOOSE),
            Mails.read(digest),
            DEV)) {
      posts.add(Mail.read(post, MailLimits.LOOSE, false));
    }
    return posts;
  }

  @Test
  void aMimeDigestGivesItsPostsOnlyIfItIsTheListsOwn() throws IOException {
    List<String> parts =
        List.of(
            Mails.multipart(
                "digest", "\n" + mail("one"), "\n" + Mails.mixed("two", List.of(Mails.file("f")))));
    assertThat(posts(Mails.mixed("Dev Digest", parts, "From: dev-request@lists.example.net")))
        .extracting(post -> post.subject() + post.parts().size())
        .containsExactly("one0", "two1");
    assertThat(posts(Mails.mixed("Dev Digest", parts))).isEmpty();
    assertThat(posts(Mails.mixed("Dev Digest", parts, REWRITTEN))).isEmpty();
  }

  @Test
  void aPatchInAPlainDigestKeepsItsBytes() throws IOException {
    String patch = "@@ -1,3 +1,3 @@\n \f\n-a\n+å\n \n";
    String body =
        String.join(
            "\n\n", "-".repeat(70), "From: bo@x\nMessage-ID: <1@x>", patch, SEPARATOR, "End of it");
    Mail post = posts(Mails.mail("Dev Digest", body, "From: dev-request@lists.example.net")).get(0);
    assertThat(post.body()).isEqualTo(patch);
    assertThat(post.origin().patchCharset()).contains(ISO_8859_1);
  }

  @Test
  void aPlainDigestIsCutOnlyWhereAPostStarts() throws IOException {
    String body =
        String.join(
            "\n\n",
            "Today's topics",
            "-".repeat(70),
            """
            Message: 1
            Date: Tue, 3 Mar 2026 10:20:30 +0100
            From: Åsa <asa@example.com>
            Subject: one
            \tline\
            """,
            "Above.",
            SEPARATOR,
            "From: here on, below.",
            SEPARATOR,
            """
            Message: 2
            From: bo@example.com
            Subject: two
            Message-ID: <two@x>
            Content-Transfer-Encoding: quoted-printable\
            """,
            "a=3Db ☃",
            SEPARATOR,
            "Bo's signature",
            SEPARATOR,
            "Subject: Digest Footer",
            "The footer.",
            SEPARATOR,
            "End of Dev Digest\n*****************");
    List<Mail> posts =
        posts(mail("Dev Digest, Vol 1", Mails.utf8(body), "From: dev-request@lists.example.net"));

    assertThat(posts).extracting(Mail::subject).containsExactly("one line", "two");
    assertThat(posts.get(0).headers().mailboxes("From"))
        .containsExactly(new Mailbox("Åsa", "asa@example.com"));
    assertThat(posts)
        .extracting(Mail::body)
        .containsExactly(
            "Above.\n\n" + SEPARATOR + "\n\nFrom: here on, below.",
            "a=3Db ☃\n\n" + SEPARATOR + "\n\nBo's signature");
  }
}
