package kombridge.mime;

import static org.assertj.core.api.Assertions.assertThat;

import kombridge.rig.Mails;
import kombridge.wording.Wording;
import org.junit.jupiter.api.Test;

class PatchedBodyTest {
  private final String body =
      Mails.read(Mails.mail("s", "--- a/f\n+++ b/f\n@@ -1 +1 @@\n-one\n+\u001b[2J\n")).body();

  /** The fingerprints that {@code reindex} has stored cover these words. */
  @Test
  void aMailIsReadWithTheReleasedNote() {
    assertThat(body)
        .startsWith(
            "[This text cannot hold the patch exactly. Apply the attached exact.patch.]\n\n-");
  }

  @Test
  void theNoteCanBePutInAnotherLanguageAndBack() {
    String shown = PatchedBody.withNoteIn(new Wording("eo"), body);

    assertThat(shown).startsWith("[Apliku la alkroĉitan exact.patch.]\n\n--- a/f");
    assertThat(PatchedBody.withNoteIn(Wording.ENGLISH, shown)).isEqualTo(body);
  }

  @Test
  void aNoteThatIsOnlyQuotedStays() {
    assertThat(PatchedBody.withNoteIn(new Wording("sv"), "[x]\n" + body)).isEqualTo("[x]\n" + body);
  }
}
