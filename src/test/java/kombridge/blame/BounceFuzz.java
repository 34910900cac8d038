package kombridge.blame;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.mime.Content;
import kombridge.mime.DeliveryReport;
import kombridge.mime.LimitException;
import kombridge.mime.Mail;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListBounce;
import kombridge.mirror.ListNotice;
import kombridge.rig.Repeats;

/**
 * Any mail can be read as a bounce, a complaint and a list's notice. A reason is one short line.
 */
public final class BounceFuzz {
  private BounceFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    Mail mail;
    try {
      mail =
          Mail.read(Content.of(Repeats.expand(data)), Intake.limits(Config.Limits.DEFAULT), false);
    } catch (LimitException e) {
      return;
    }
    Optional<DeliveryReport> report = DeliveryReport.read(mail);
    if (report.isPresent()) {
      assertThat(report.get().words()).hasSizeLessThan(1300).doesNotContainPattern("\\p{Cc}");
      assertThat(Failure.of(report.get())).isNotNull();
    }
    Complaints.evidence(mail);
    ListBounce.read(mail);
    ListNotice.read(mail, "dev-bounces@example.net", ListAddress.of("dev@example.net"));
  }
}
