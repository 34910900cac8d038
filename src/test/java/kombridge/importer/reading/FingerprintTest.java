package kombridge.importer.reading;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.importer.PlannerPropertiesTest;
import kombridge.mime.Mail;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;

/** The values here were printed by the releases themselves, and stores are full of their like. */
class FingerprintTest {
  private static final String HEAD =
      "From: joe@example.com\nSubject: uno\nMessage-ID: <p@example.com>\n";
  private static final String PATCH =
      "Why.\n--- a/a\n+++ b/a\n@@ -1,3 +1,3 @@\n \f\n-one\n+tv\u00e5\n \n";
  private static final String DOS = PATCH.replace("one", "one\r");
  private static final String ESCAPE = PATCH.replace("one", "\u001b[1mone");
  private static final String ATTACHED =
      "Content-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: application/x-patch\n\n"
          + PATCH
          + "--b\nContent-Type: message/rfc822\n\nSubject: inner\n\n"
          + ESCAPE
          + "--b--\n";

  private static void isKnownAs(String raw, String of02, String of01, String ofReindex)
      throws IOException {
    Mail mail = Mails.read(raw);
    assertThat(Fingerprint.of(mail, "")).isEqualTo(of02);
    assertThat(Fingerprint.older(mail, "")).containsAll(List.of(of01, ofReindex));
  }

  @Test
  void mailWithAPatchIsKnownByWhatReleases01And02Stored() throws IOException {
    isKnownAs(
        HEAD + "\n" + PATCH,
        "2:5af9e166b5b88e8a29c6d1a0dbc79bef",
        "16762c14d9143b034f137a08db03b069",
        "9b8cc20a41ca28de0f9ae41b2721ec6c");
    isKnownAs(
        HEAD + "\n" + DOS,
        "2:5af9e166b5b88e8a29c6d1a0dbc79bef",
        "16762c14d9143b034f137a08db03b069",
        "9b8cc20a41ca28de0f9ae41b2721ec6c");
    isKnownAs(
        HEAD + "\n" + ESCAPE,
        "2:4290594b73bcfb74a57c88c846a31863",
        "16762c14d9143b034f137a08db03b069",
        "9b8cc20a41ca28de0f9ae41b2721ec6c");
    isKnownAs(
        (HEAD + ATTACHED).replace("\n", "\r\n"),
        "2:451c997b8d918569b88558b7a41dccf0",
        "e8eb45c576beefa49e03237d24560c44",
        "303effb6f02f60164c77b8e77b495055");
  }

  @Test
  void aPatchFromAPlainDigestIsKnownByWhatRelease02Stored() throws IOException {
    assertThat(Fingerprint.inPlainDigest(Mails.read(HEAD + "\n" + PATCH), ""))
        .isEqualTo("2:4f7fe2acb4683b6437c6b58317342949");
  }

  @Test
  void aPatchIsKnownByWhatReindexMakesOfItsExactText() throws IOException {
    String raw = HEAD.replace("uno", Mails.utf8("Привет")) + "\n" + PATCH;
    String[] text = PlannerPropertiesTest.plan(raw, 1000).get(0).content().text().split("\n", 2);
    assertThat(text).containsExactly("Privet", PATCH);
    assertThat(Fingerprint.older(Mails.read(raw), ""))
        .contains(Fingerprint.loose("<p@example.com>", "joe@example.com", text[0], text[1]));
  }
}
