package kombridge.mime;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A part that would cost too much stays a file, and the rest of its mail is read. */
class BudgetTest {
  private static final String HTML = "Content-Type: text/html\n\n";
  private static final String FONT =
      "<p><font style=\"" + "a".repeat(20_000) + "\">" + "<p>x".repeat(20_000);

  static Stream<Arguments> costlyParts() throws IOException {
    String attributes = IntStream.range(0, 400).mapToObj(i -> "a" + i).collect(joining(" "));
    return Stream.of(
        row("an unclosed font", HTML + FONT, "text/html"),
        row(
            "many attributes",
            HTML + "<p><b " + attributes + ">" + "<p>x".repeat(20_000),
            "text/html"),
        row("an unclosed link", HTML + FONT.replace("font style=\"", "a href=\"x:"), "text/html"),
        row("deep exponents", HTML + "<sup>".repeat(500) + "x ".repeat(600_000), "text/html"),
        row("wide spans", HTML + "<table><tr>" + "<td colspan=50>x".repeat(20_000), "text/html"),
        row(
            "wide margins",
            HTML + "<ol start=99999><li>".repeat(20) + "<pre>" + "x\n".repeat(90_000),
            "text/html"),
        row(
            "a patch of a million lines",
            "\n@@ -1 +1 @@\n" + "+\n".repeat(1_000_000),
            "text/plain"),
        row(
            "a table in winmail.dat",
            Winmail.withHtml(Mails.bytes("<table>" + "<tr><td>1<td>2".repeat(50_000))),
            "text/html"),
        row(
            "RTF that unpacks to 20 MB",
            Winmail.withRtf("LZFu", Mails.bytes(("\u00ff" + "\0\u000f".repeat(8)).repeat(150_000))),
            "application/ms-tnef"),
        row(
            "a property with 200,000 values",
            Winmail.withProperties(
                Winmail.bytes(800_012).putInt(1).putInt(0x51003).putInt(200_000).array()),
            "application/ms-tnef"),
        row(
            "PGP that unpacks to 20 MB",
            Mails.file("application/pgp", "m", bomb()),
            "application/pgp"));
  }

  private static Arguments row(String what, String part, String type) {
    return Arguments.argumentSet(what, part, type);
  }

  private static byte[] bomb() throws IOException {
    ByteArrayOutputStream packets = new ByteArrayOutputStream();
    // A packet that is compressed with ZLIB, and in it the head of a literal one (RFC 9580).
    packets.write(HexFormat.of().parseHex("a302"));
    try (OutputStream zip = new DeflaterOutputStream(packets)) {
      zip.write(HexFormat.of().parseHex("af740000000000"));
      zip.write(new byte[20_000_000]);
    }
    return packets.toByteArray();
  }

  private static Mail between(String part) {
    return Mails.read(Mails.mixed("costly", List.of(part, "\nThe list's footer.")));
  }

  @ParameterizedTest
  @MethodSource("costlyParts")
  void aCostlyPartStaysAFileAndLeavesNothingForTidying(String part, String type) {
    Mail mail = between(part);
    assertThat(mail.body()).isEqualTo("See the files.\n\nThe list's footer.");
    assertThat(mail.files()).extracting(Part.File::type).containsExactly(type);
    assertThat(mail.origin().stepsLeft()).isZero();
  }

  @Test
  void partsThatFailHaveStillDrawnOnTheBudget() {
    String half = HTML + "<sup>".repeat(400) + "x ".repeat(300_000);
    assertThat(between(half).parts()).isEmpty();
    assertThat(Mails.read(Mails.mixed("costly", List.of(HTML + FONT, half))).parts()).hasSize(2);
  }

  @Test
  void lengthsThatAreOnlyClaimedAreNotAllocated() {
    Mail rtf = between(Winmail.withRtf("MELA", Mails.bytes("{\\rtf1 Hi{\\bin2000000000 x}}")));
    assertThat(rtf.files()).extracting(Part.File::name).containsExactly("message.rtf");
    byte[] signature = Mails.bytes("\u00c2\u0010\6\0\1\b\u007f\u00ff\u00ff\0abcdefgh");
    assertThat(between(Mails.file("application/pgp", "m", signature)).files()).hasSize(1);
  }

  @Test
  void aClearSignatureWithoutAnEndIsShownAsItIs() {
    String signed =
        "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA1\n\nhi"
            + "\n-----BEGIN PGP SIGNATURE-----".repeat(100_000);
    assertThat(Mails.read("Content-Type: application/pgp\n\n" + signed).body()).isEqualTo(signed);
  }

  @Test
  void aMailWhosePartsHaveMegabytesOfAddressesStaysInOnePiece() {
    String inner = "Content-Type: message/rfc822\n\nTo: " + "a@b.c,\n ".repeat(60_000) + "\n\nHi.";
    Mail mail = Mails.read(Mails.mixed("costly", Collections.nCopies(4, inner)));
    assertThat(mail.parts()).isEmpty();
    assertThat(mail.body()).contains("See the files.", inner);
  }

  @Test
  void aHugeSubjectOrNameIsCutForThePatternsButNotForTheFingerprint() {
    String words = "x".repeat(100_000);
    Headers headers = Mails.read(Mails.mail(words, "", "From: " + words + " <a@x.se>")).headers();
    assertThat(headers.text("Subject")).hasSize(4003);
    assertThat(headers.mailboxes("From").get(0).name()).hasSize(1003);
    assertThat(headers.wholeText("Subject")).isEqualTo(words);
    assertThat(headers.wholeMailboxes("From")).containsExactly(new Mailbox(words, "a@x.se"));
  }

  @Test
  void aFlowedLineUnderAHugeMarginIsNotBroken() {
    String line = ">".repeat(10_000) + " x".repeat(10_000);
    assertThat(Mails.read("Content-Type: text/plain; format=flowed\n\n" + line + " \n").body())
        .isEqualTo(line);
  }

  @Test
  void costlyHtmlInATextLeavesWithoutAPlainRendering() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Body.html(FONT).writeTo(out);
    assertThat(Outline.of(Content.of(out.toByteArray()), MailLimits.LOOSE).type().value())
        .isEqualTo("text/html");
  }
}
