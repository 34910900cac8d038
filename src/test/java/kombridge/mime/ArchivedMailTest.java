package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What archives and converters do to a mail. */
class ArchivedMailTest {
  private static final String RTF = "{\\rtf1\\ansi\\ansicpg1252 See you on l\\'f6rdag.\\par}";

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          ' at ', UTF-8
          ' at', UTF-8
          ' en ', UTF-8
          ' a ', UTF-8
          ' a bildua ', UTF-8
          '  ', UTF-8
          ' w ', UTF-8
          ' tại ', UTF-8
          ' ĉe ', UTF-8
          ' عند ', UTF-8
          ' на ', UTF-8
          ' на ', KOI8-R
          ' στο ', ISO-8859-7
          ' ＠ ', EUC-JP
          在, UTF-8
          در, UTF-8
          """)
  void pipermailIsSplitAndItsAuthorsAreFoundInAnyLanguage(String at, String charset)
      throws IOException {
    String hidden = Mails.in(charset, "ana.b" + at + "example.org");
    String mail =
        "From %s  Tue Mar  3 10:20:00 2026\nFrom: %s (Ana)\n\nHola.\n\n".formatted(hidden, hidden);
    Mbox mbox = new Mbox(new ByteArrayInputStream(Mails.bytes(mail + mail)));
    for (int i = 0; i < 2; i++) {
      Mbox.Item item = mbox.next().orElseThrow();
      assertThat(item.sender()).contains("ana.b@example.org");
      Entity read = Outline.of(Content.of(item.content().readAllBytes()), MailLimits.LOOSE);
      assertThat(read.headers().mailboxes("From"))
          .containsExactly(new Mailbox("Ana", "ana.b@example.org"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Ana en St.Olof",
        "Ana en casa",
        "Ana of example.org",
        "Ana en example.org <a@b.se>"
      })
  void aNameIsNoHiddenAddress(String text) {
    assertThat(HiddenAddress.reveal(text)).isEqualTo(text);
  }

  @Test
  void fingerprintsHaveATranslatedAddressAsAName() throws IOException {
    Headers spanish = Headers.parse("From: ana en example.org (Ana)");
    assertThat(Mailbox.literalAuthors(spanish)).hasToString("[ana en example.org]");
    assertThat(Mailbox.literalAuthors(spanish.withAuthor(new Mailbox("", "b@c.se"))))
        .hasToString("[b@c.se]");
    assertThat(Mailbox.literalAuthors(Headers.parse("From: ana at example.org (Ana)")))
        .hasToString("[Ana <ana@example.org>]");
  }

  private static String file(String type, String name) {
    String content =
        name.endsWith("rtf")
            ? RTF
            : name.endsWith("html") ? "<p>See you on l&ouml;rdag." : "See you on lördag.";
    return Mails.file(type, name, content.getBytes(UTF_8));
  }

  private static Mail of(String... parts) {
    return Mails.read("Subject: x\n" + Mails.multipart("mixed", parts));
  }

  @ParameterizedTest
  @CsvSource({
    "application/rtf, rtf-body.rtf",
    "text/rtf, Minutes.rtf",
    "text/plain, minutes.txt",
    "text/html, minutes.html",
    "application/octet-stream, minutes.txt",
    "application/octet-stream, minutes.rtf"
  })
  void theOnlyPartIsShownIfItCanBeReadAndStaysAsAFile(String type, String name) {
    Mail mail = of(file(type, name));
    assertThat(mail.body()).isEqualTo("See you on lördag.");
    assertThat(mail.parts()).hasSize(1);
    assertThat(of("\nHello.", file(type, name)).body()).isEqualTo("Hello.");
  }

  @Test
  void amongSeveralFilesOnlyOneThatIsNamedAsABodyIsShown() {
    assertThat(of(Mails.file("a.bin"), file("application/rtf", "rtf-body.rtf")).body())
        .isEqualTo("See you on lördag.");
    assertThat(of(file("text/plain", "a.txt"), file("text/plain", "b.txt")).body()).isEmpty();
    assertThat(of(file("application/octet-stream", "a.dat")).body()).isEmpty();
    assertThat(
            of(Mails.file("text/plain", "a.txt", Mails.bytes("log line\n".repeat(20_000)))).body())
        .isEmpty();
  }

  @Test
  void aFileThatAppleMailHasKeptElsewhereIsNoEmptyAttachment() {
    assertThat(of("\nHello.", "Content-Type: image/png\nX-Apple-Content-Length: 24\n\n").parts())
        .isEmpty();
  }
}
