package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  private static final Secrets SECRETS = new Secrets(List.of("kom.example.org"));
  private static final String LEAVE = "https://groups.example/g/dev/leave/44444/5555555555";
  private static final String HEADER = "List-Unsubscribe: <" + LEAVE + "/plugh>";

  /** All that the texts would have, and all that would be passed on, decoded. */
  private static List<String> shownAndPassedOn(String raw) throws IOException {
    Mail mail = Mails.read(raw);
    Entity entity = SECRETS.hideIn(Outline.of(Content.of(Mails.bytes(raw)), MailLimits.LOOSE));
    byte[] passed = new Letter().toBytes(Body.withFooter(entity, ""));
    return List.of(
        all(SECRETS.hideIn(mail, mail.headers())), all(Mails.read(new String(passed, ISO_8859_1))));
  }

  private static String all(Mail mail) throws IOException {
    StringBuilder all =
        new StringBuilder(new String(mail.headers().written(), ISO_8859_1) + "\n" + mail.body());
    for (Part part : mail.parts()) {
      all.append('\n')
          .append(
              part instanceof Mail inner
                  ? all(inner)
                  : new String(((Part.File) part).content().bytes(), ISO_8859_1));
    }
    return all.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Bcc", "BCC", "Resent-Bcc", "Approved", "Approve", "X-Approved"})
  void aSecretFieldGoesAlsoFromAnEnclosedMail(String name) throws IOException {
    String field = name + ": lawyer@example.com,\n spouse@example.com";
    List<String> parts =
        List.of(
            "\nWords.",
            "Content-Type: message/rfc822\n\n" + mail("inner", "More.", field),
            "Content-Type: text/rfc822-headers; name=h\n\nTo: bo@example.net\n"
                + field
                + "\nSubject: last\n");
    assertThat(shownAndPassedOn(Mails.mixed("outer", parts, field)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .doesNotContain("lawyer", "spouse")
                    .contains("Words.", "More.", "Subject: last"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          https://groups.example/g/dev/leave/44444/5555555555/plugh | https://groups.example/g/dev/leave/44444/5555555555/xyzzy. | https://groups.example/g/dev/leave/.../.../xyzzy.
          mailto:dev+unsubscribe-a1b2c3d4@lists.example             | dev+unsubscribe-a1b2c3d4@lists.example                      | dev+unsubscribe-...@lists.example
          https://us12.example/u?id=7f3a9c1                         | http://us12.example/u?id=7f3a9c1&c=2                        | http://us12.example/u?id=...&c=2
          https://one.example/AbCdEfGhIjKlMnOpQr                    | https://two.example/optout/AbCdEfGhIjKlMnOpQr               | https://two.example/optout/...
          mailto:dev+leave+plugh@lists.example                      | dev+leave+plugh@lists.example                               | dev+leave+...@lists.example
          https://lists.example/one-click/a1b2c3d4                  | https://lists.example/dev/unsubscribe?t=7f3a9c1             | https://lists.example/dev/unsubscribe?t=...
          mailto:dev-leave@lists.example                            | https://www.lists.example/g/dev/leave/5555555555            | https://www.lists.example/g/dev/leave/...
          mailto:dev-leave@a.example                                | http://b.example/options/dev/dev%40kom.example.org?pw=x&unsub=1 | http://b.example/options/dev/...
          mailto:dev-leave@lists.example                            | club+unsubscribe-7-0f3a9c0f3a9c0f3a@kom.example.org         | club+unsubscribe-7-...@kom.example.org
          """)
  void aPersonalLinkLosesItsKeys(String inHeader, String inBody, String shown) throws IOException {
    assertThat(
            shownAndPassedOn(
                mail("s", "Leave at " + inBody + " today", "List-Unsubscribe: <" + inHeader + ">")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("Leave at " + shown + " today")
                    .doesNotContain("5555555555", "a1b2c3d4", "7f3a9c1", "AbCdEf"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mailto:python3dev-leave@lists.example       | python3dev-leave@lists.example
          https://lists.example/options/python3dev    | https://lists.example/options/python3dev
          https://news.example/unsubscribe?e=7f3a9c1  | https://news.example/click?e=7f3a9c1&to=story
          https://news.example/unsubscribe?e=7f3a9c1  | https://other.example/unsubscribe?e=1234567
          https://news.example/unsubscribe?e=7f3a9c1  | 7f3a9c1
          https://git.example/unsubscribe/7f3a9c1     | https://git.example/leave-manager/pull/12345
          https://lists.example/signoff/python3dev    | https://lists.example/signoff/python3dev
          mailto:dev-leave@lists.example              | https://kom.example.org/docs/unsubscribe/rfc8058
          """)
  void anyOtherLinkStays(String inHeader, String inBody) throws IOException {
    String raw =
        mail(
            "s",
            inBody,
            "List-Id: <python3dev.lists.example>",
            "List-Unsubscribe: <" + inHeader + ">");
    assertThat(shownAndPassedOn(raw)).allSatisfy(text -> assertThat(text).contains("\n" + inBody));
  }

  @ParameterizedTest
  @ValueSource(strings = {"base64", "quoted-printable"})
  void theLinkIsFoundInEveryEncodedPartAndHeader(String encoding) throws IOException {
    String head = "\nContent-Transfer-Encoding: " + encoding + "\n\n";
    String words = "x".repeat(50) + " <a href=\"" + LEAVE + "/xyzzy\">Leave</a>";
    List<String> parts =
        List.of(
            "Content-Type: text/html" + head + Mails.encoded(words, encoding),
            "Content-Type: text/html; name=a.html\nContent-Disposition: attachment"
                + head
                + Mails.encoded(words, encoding));
    assertThat(shownAndPassedOn(Mails.mixed("s", parts, HEADER, "X-Unsubscribe-Web: " + LEAVE)))
        .allSatisfy(
            text ->
                assertThat(text)
                    .doesNotContain("5555555555")
                    .contains("leave/.../.../xyzzy\">Leave"));
  }

  @Test
  void aSignedPartWithoutASecretStaysBesideAFooterWithOne() throws IOException {
    String signed =
        Mails.multipart(
            "signed",
            "Content-Type:  text/plain\n\nSigned. ",
            "Content-Type: application/pgp-signature\n\nSIG");
    Entity entity =
        SECRETS.hideIn(
            Outline.of(
                Content.of(Mails.bytes(Mails.mixed("s", List.of(signed, "\n" + LEAVE), HEADER))),
                MailLimits.LOOSE));
    assertThat(new String(new Letter().toBytes(Body.withFooter(entity, "")), ISO_8859_1))
        .contains("multipart/signed", "Content-Type:  text/plain\r\n\r\nSigned. ")
        .doesNotContain("5555555555");
  }
}
