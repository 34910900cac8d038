package kombridge.importer;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.AuxTag;
import kombridge.rig.Mails;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Test;

class QuotasIT extends SiteTest {
  @Test
  void theOldestHeldMailMakesRoomForTheNewest() throws IOException {
    site.set("keep.held-size", "25kB").admin.mark(site.dev, AuxTag.MX_REFUSE_IMPORT, "spam");
    for (String subject : List.of("first", "second", "third")) {
      site.send(mail(subject, "x".repeat(10_000), "X-Spam-Flag: YES"));
    }
    site.awaitLog("M1 expired while held");
    assertThat(site.run("queue", "list").ok()).contains("second", "third").doesNotContain("first");
  }

  @Test
  void aMailWhoseFilesDoNotFitIsHeldUntilItIsReleased() throws IOException {
    site.set("keep.files-size", "300kB");
    List<String> photo = List.of(Mails.file("image/png", "p", Mails.noise(200_000)));
    assertThat(site.imported(Mails.mixed("fits", photo))).hasSize(2);
    assertThat(site.imported(Mails.mixed("too much", photo))).isEmpty();
    assertThat(site.run("queue", "list").ok()).contains("held", "keep.files-size");

    site.run("queue", "release", "--all").ok();
    assertThat(site.settle()).hasSize(4);
  }
}
