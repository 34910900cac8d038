package kombridge.mime;

import static kombridge.mime.Winmail.ATTACHMENT;
import static kombridge.mime.Winmail.MESSAGE;
import static kombridge.mime.Winmail.attribute;
import static kombridge.mime.Winmail.bytes;
import static kombridge.mime.Winmail.property;
import static kombridge.mime.Winmail.winmail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Words in forms that no LysKOM reader could open. */
class HiddenWordsTest {
  /** What OpenSSL and GnuPG made of {@link #WORDS}, with keys that were then thrown away. */
  static final Path PACKED = Path.of("src/test/resources/kombridge/mime/packed");

  static final String WORDS = "The hall is booked for lördag.";
  private static final String PLAIN = "Content-Type: text/plain; charset=iso-8859-1\n\n";

  private static Mail mixed(String... parts) {
    return Mails.read(Mails.multipart("mixed", parts));
  }

  private static List<String> names(Mail mail) {
    return mail.files().map(Part.File::name).toList();
  }

  @Test
  void opaqueSmimeIsReadAndKept() throws IOException {
    byte[] signed = Files.readAllBytes(PACKED.resolve("signed-rsa.p7m"));
    Mail mail = mixed(Mails.file("application/pkcs7-mime", "smime.p7m", signed));
    assertThat(mail.body()).isEqualTo(WORDS);
    assertThat(mail.origin().unpacked()).isEqualTo(mail.parts()).hasSize(1);
    assertThat(
            mixed(Mails.file("application/pkcs7-mime", "smime.p7m", Mails.noise(99)))
                .origin()
                .unpacked())
        .isEmpty();
  }

  @Test
  void theOldPgpTypesAreReadUnlessEncrypted() throws IOException {
    String clear =
        String.join(
            "\n",
            "-----BEGIN PGP SIGNED MESSAGE-----",
            "Hash: SHA1",
            "",
            WORDS,
            "- -- ",
            "-----BEGIN PGP SIGNATURE-----",
            "abc",
            "-----END PGP SIGNATURE-----");
    assertThat(Mails.read("Content-Type: application/pgp; format=text\n\n" + clear).body())
        .isEqualTo(WORDS + "\n--");

    byte[] packets = Files.readAllBytes(PACKED.resolve("signed-zip.pgp"));
    assertThat(mixed(Mails.file("application/pgp", "msg.pgp", packets)).body()).isEqualTo(WORDS);
    assertThat(mixed(Mails.file("application/pgp", "msg.pgp", Mails.noise(99))).body()).isEmpty();
  }

  @Test
  void aBodyOrAForwardThatIsLabelledAsAFileIsShown() {
    assertThat(mixed(Mails.file("text/plain", "message.txt", Mails.bytes(WORDS))).body())
        .isEqualTo(WORDS);
    assertThat(Mails.read("Content-Type: application/octet-stream\n\n" + WORDS).body())
        .isEqualTo(WORDS);

    Mail forward =
        mixed(
            PLAIN + "See this.",
            Mails.file(
                "application/octet-stream", "fwd.eml", Mails.bytes(Mails.mail("inner", WORDS))));
    assertThat(((Mail) forward.parts().get(0)).body()).isEqualTo(WORDS);
    assertThat(names(forward)).containsExactly("fwd.eml");
  }

  @Test
  void aStubGivesWayToTheHtmlAndFurtherRenderingsGo() {
    String html = "Content-Type: text/html; charset=iso-8859-1\n\n" + (WORDS + " ").repeat(9);
    Mail mail =
        Mails.read(
            Mails.multipart(
                "alternative",
                PLAIN + "Your reader cannot show HTML.",
                "Content-Type: text/x-amp-html\n\nx",
                html));
    assertThat(mail.body()).startsWith(WORDS);
    assertThat(mail.parts()).isEmpty();
    assertThat(Mails.read(Mails.multipart("alternative", PLAIN + "Call Bo.", html)).body())
        .startsWith("Call Bo.\n\n" + WORDS);
    assertThat(
            Mails.read(
                    Mails.multipart(
                        "alternative",
                        PLAIN + "*" + WORDS + "*",
                        "Content-Type: text/html\n\n<b>" + WORDS))
                .body())
        .isEqualTo("*" + WORDS + "*");
  }

  @Test
  void aPictureInTheHtmlBecomesAFile() throws IOException {
    Mail mail =
        Mails.read("Content-Type: text/html\n\n<img alt=Error src='data:image/png;base64,aGVq'>");
    assertThat(mail.body()).isEqualTo("[Error]");
    assertThat(mail.files().findFirst().orElseThrow().content().bytes())
        .isEqualTo(Mails.bytes("hej"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          <table><tr><th>Name<th>Mon<th>Tue<tr><td><p>Ann<td><td><p>yes<p>late</table> # Name | Mon | Tue¶Ann |  | yes / late
          <table><tr><td rowspan=2>a<td>b<td>c<tr><td colspan=2>d</table> # a | b | c¶| d
          On <s>Monday </s>Tuesday, 10<sup>6</sup> or x<sub>n+1</sub>, the 1<sup>st</sup> # On ~~Monday~~ Tuesday, 10^6 or x_(n+1), the 1st
          <ol type=a start=26><li>z<li>aa</ol><ol reversed type=I><li>x<li value=9>y</ol> # z. z¶aa. aa¶¶II. x¶IX. y
          <span style='font-family:Wingdings'>J</span> <font face=Symbol>m</font>m # ☺ μm
          a<img src=https://x.se/t width=1 height=1> <img src=https://x.se/p> # a [image] <https://x.se/p>
          """)
  void htmlKeepsItsMeaning(String html, String text) {
    assertThat(HtmlText.render(html, new Budget(MailLimits.LOOSE)))
        .isEqualTo(text.replace('¶', '\n'));
  }

  @Test
  void winmailGivesItsRichTextOnceAndItsFilesInItsOwnCharset() {
    byte[] rtf =
        Mails.bytes(
            "{\\r"
                + "tf1\\ansi\\ansicpg1252{\\fonttbl{\\f0 Arial;}}{\\*\\generator x;}The hall is"
                + " booked for l\\'f6rdag.\\par}");
    byte[] stored =
        bytes(rtf.length + 16)
            .putInt(rtf.length + 12)
            .putInt(rtf.length)
            .put(Mails.bytes("MELA"))
            .putInt(0)
            .put(rtf)
            .array();
    String winmail =
        winmail(
            attribute(MESSAGE, 0x69007, bytes(8).putInt(1251).array()),
            attribute(MESSAGE, 0x69003, property(0x102, 0x1009, stored)),
            attribute(ATTACHMENT, 0x69002, new byte[14]),
            attribute(ATTACHMENT, 0x18010, Mails.bytes(Mails.in("windows-1251", "план.pdf\0"))),
            attribute(ATTACHMENT, 0x69005, property(0x102, 0x3701, Mails.bytes("%PDF"))));

    for (Mail mail :
        List.of(mixed(winmail), mixed(PLAIN + WORDS, winmail), mixed(winmail, PLAIN + WORDS))) {
      assertThat(mail.body()).isEqualTo(WORDS);
      assertThat(names(mail)).containsExactly("план.pdf");
    }
  }

  @Test
  void winmailWithADamagedEndIsReadAndKept() {
    Mail mail =
        mixed(
            winmail(
                attribute(MESSAGE, 0x2800c, Mails.bytes("Hello.\0")),
                Mails.bytes("not an attribute")));
    assertThat(mail.body()).isEqualTo("Hello.");
    assertThat(names(mail)).containsExactly("winmail.dat");
  }
}
