package kombridge.importer;

import static kombridge.rig.Mails.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import kombridge.rig.Change;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Git applies what a client saves of an imported patch, which is the text's bytes. */
class PatchesIT {
  private static final String FOOTER = "_".repeat(47) + "\nDev mailing list\n" + Site.LIST + "\n";

  @AutoClose private final Site site = new Site();

  PatchesIT() throws IOException {}

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPatchInTheBodyIsOneTextThatApplies(boolean tidy) throws IOException {
    site.set("import.tidy", tidy);
    for (Change change : Change.SHOWN) {
      String body = "Why.\n---\n" + change.patch();
      for (String mail :
          List.of(
              change.mail(Mails.utf8("Snö ☃"), body, "base64"),
              change.mail("signed", body + "-- \n2.39.5\n\n", "quoted-printable"),
              change.mail("with a footer", body + FOOTER, "quoted-printable"),
              change.mail("canonical", body.replace("\n", "\r\n"), "base64"))) {
        change.isMadeBy("apply", site.text(mail).data());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPatchThatNoTextCanShowIsAttached(boolean tidy) throws IOException {
    site.set("import.tidy", tidy);
    for (Change change : Change.NOT_SHOWN) {
      List<Text> texts = site.imported(change.mail("odd", change.patch(), "base64"));
      assertThat(texts).hasSize(2);
      assertThat(texts.get(0).body()).contains("exact.patch").doesNotContain("\u001b", "\u0007");
      change.isMadeBy("apply", texts.get(1).data());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTextsOfALongPatchApplyWhenPutTogether(boolean tidy) throws IOException {
    site.set("import.tidy", tidy);
    Change change = new Change("long", "iso-8859-1", "å \n\n".repeat(30_000), "\f\n".repeat(9_000));
    List<Text> texts = site.imported(change.mail("long", change.patch(), "8bit"));
    assertThat(texts).hasSize(2);
    ByteArrayOutputStream saved = new ByteArrayOutputStream();
    texts.forEach(text -> saved.writeBytes(text.data()));
    change.isMadeBy("apply", saved.toByteArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"text/x-patch", "application/octet-stream"})
  void anAttachedPatchAppliesWhateverItsType(String type) throws IOException {
    for (Change change : List.of(Change.WHITE_SPACE, Change.LATIN_1, Change.DOS)) {
      String patch = change.patch();
      String encoding = change.equals(Change.DOS) ? "quoted-printable" : "8bit";
      String asLines =
          "Content-Type: %s; name=a\nContent-Transfer-Encoding: %s\n\n%s\n"
              .formatted(type, encoding, Mails.encoded(patch, encoding));
      List<Text> texts =
          site.imported(
              Mails.mixed("files", List.of(asLines, Mails.file(type, "b", bytes(patch)))));
      change.isMadeBy("apply", texts.get(1).data());
      change.isMadeBy("apply", texts.get(2).data());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDosPatchSurvivesAPipeUnencoded(boolean tidy) throws IOException {
    site.set("import.tidy", tidy);
    site.deliver(Change.DOS.mail("DOS", Change.DOS.patch(), "8bit")).ok();
    Change.DOS.isMadeBy("apply", site.admin.texts().get(site.admin.texts().size() - 1).data());
  }
}
