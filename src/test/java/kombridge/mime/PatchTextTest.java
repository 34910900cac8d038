package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.encoded;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Mails.read;
import static kombridge.rig.Mails.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;

class PatchTextTest {
  private static final String HEAD = "--- a/a\n+++ b/a\n@@ -1,4 +1,4 @@\n";
  private static final String PATCH = HEAD + " \f\n-one\n+uno \n two\n \n";
  private static final String BASE64 = "Content-Transfer-Encoding: base64";

  private static String flowed(String body) {
    return read(mail("s", body, "Content-Type: text/plain; format=flowed")).body();
  }

  @Test
  void theProseAroundAPatchIsCleanedAsEver() {
    assertThat(read(mail("s", "a\fb\u001b[1m\n" + PATCH + "c\u0007\n \n")).body())
        .isEqualTo("a\nb\n" + PATCH + "c");
  }

  @Test
  void aPatchThatComesLastEndsItsLine() {
    assertThat(read("Subject: s\n\n" + HEAD + " a\n-b\n+c\n d\n e").body()).endsWith(" e\n");
    assertThat(read(mail("s", PATCH + "\n\n")).body()).isEqualTo(PATCH);
  }

  @Test
  void aContextDiffStaysExact() {
    String half = "  \f\n! a\t\n  \n";
    String diff =
        "***************\n*** 1,3 ****\n" + half + "--- 1,3 ----\n" + half.replace('a', 'b');
    assertThat(read(mail("s", diff)).body()).isEqualTo(diff);
  }

  @Test
  void aFooterInAnotherPartFollowsAfterOneEmptyLine() {
    assertThat(read("Subject: s\n" + Mails.multipart("mixed", "\n" + PATCH, "\nFooter")).body())
        .isEqualTo(PATCH + "\nFooter");
  }

  @Test
  void flowedProseIsJoinedAndTheSpaceThatEndsAPatchLineStays() {
    assertThat(flowed("Two \nwords\n" + HEAD + "  \f\n-one\n+a long \nline \n  two\n  \n-- \nJoe"))
        .isEqualTo("Two words\n" + HEAD + " \f\n-one\n+a long line \n two\n \n-- \nJoe");
  }

  @Test
  void aFlowedLineMayContinueWithWhatLooksLikeAMark() {
    assertThat(flowed("@@ -1,2 +1,2 @@\n-a\n+a \n+ b\n  c"))
        .isEqualTo("@@ -1,2 +1,2 @@\n-a\n+a + b\n c\n");
  }

  @Test
  void aPatchThatIsOnlyCalledFlowedStaysAsItCame() {
    assertThat(flowed(PATCH)).isEqualTo(PATCH);
  }

  @Test
  void aPatchInUtf16BecomesUtf8() {
    String patch = PATCH.replace("uno", "tré");
    Mail mail = read(mail("s", encoded(Mails.in("UTF-16", patch), "base64"), BASE64));
    assertThat(mail.body()).isEqualTo(patch);
    assertThat(mail.origin().patchCharset()).contains(UTF_8);
  }

  @Test
  void anAsciiPatchLeavesTheCharsetFree() {
    assertThat(read(mail("s", utf8("Smörgås\n") + PATCH)).origin().patchCharset()).isEmpty();
  }

  @Test
  void aPatchIsAttachedIfItsCharsetCannotSpellTheRestOfTheBody() throws IOException {
    String patch = PATCH.replace("uno", "tré");
    Mail mail = read("Subject: s\n" + Mails.multipart("mixed", "\n" + patch, utf8("\nSnow ☃")));
    assertThat(mail.body()).contains("exact.patch", patch, "Snow ☃");
    assertThat(mail.files().toList().get(0).content().bytes()).isEqualTo(Mails.bytes(patch));
  }

  @Test
  void aPatchWithAnEscapeSequenceIsAttachedAsAFileThatNoClientShows() {
    for (String control : List.of("\u001b[2J", utf8("\u009b2J"), "\b", "\r", "\u007f")) {
      Mail mail = read(mail("s", encoded(PATCH.replace("uno", control), "base64"), BASE64));
      assertThat(mail.body()).doesNotContainPattern("[\\p{Cc}&&[^\n\f]]");
      assertThat(mail.files()).map(Part.File::type).containsExactly("application/octet-stream");
    }
  }
}
