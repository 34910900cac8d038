package kombridge.blame;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.audience.CommandWords;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.mime.Content;
import kombridge.mime.DeliveryReport;
import kombridge.mime.LimitException;
import kombridge.mime.Mail;
import kombridge.mime.Secrets;
import kombridge.mime.Subjects;
import kombridge.mirror.Digests;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListBounce;
import kombridge.mirror.ListNotice;
import kombridge.mirror.Mentions;
import kombridge.mirror.Post;
import kombridge.rig.Repeats;

/**
 * Any mail can be read as a bounce, a complaint, a command and a list's notice or digest. A reason
 * is one short line.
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
    ListAddress list = ListAddress.of("dev@example.net");
    ListNotice.read(mail, "dev-bounces@example.net", list)
        .ifPresent(notice -> notice.maySpillSecret(mail));
    Mentions.ids(mail);
    CommandWords.in(mail);
    CommandWords.of(mail);
    new Secrets(List.of("example.org")).hideIn(mail, mail.headers());
    Post.restore(mail, list);
    Digests.posts(mail.origin().entity().orElseThrow(), mail, list);
    assertThat(Subjects.prefixed(Subjects.reply(mail.subject()), "[dev]")).startsWith("Re: [dev]");
    Subjects.prefixed(mail.subject(), "[dev]");
  }
}
