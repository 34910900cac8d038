package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.importer.PlannedText;
import kombridge.importer.Planner;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.wording.Wording;

/**
 * Any bytes get a plan that lyskomd takes and a terminal can show, and can leave again as 7-bit
 * mail.
 */
@SuppressWarnings("deprecation")
public final class MailFuzz {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\n\t]]");
  private static final Pattern SEVEN_BIT_LINE = Pattern.compile("[\\x01-\\x7f&&[^\r\n]]{0,998}");

  private MailFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    Mail mail;
    try {
      mail = Mail.read(Content.of(data), Intake.limits(Config.Limits.DEFAULT), false);
    } catch (LimitException e) {
      return;
    }
    assertThat(
            mail.subject()
                + (Patches.isIn(mail.body()) ? mail.body().replaceAll("\f|\r\n", "") : mail.body())
                + mail.headers().mailboxes("From")
                + mail.files().map(Part.File::name).toList())
        .doesNotContainPattern(CONTROL);
    for (PlannedText text :
        Planner.plan(
            mail,
            new Planner.Terms(
                Config.Import.DEFAULT,
                2000,
                Set.of(),
                "",
                true,
                Optional.empty(),
                Integer::toString),
            false,
            Wording.ENGLISH)) {
      assertThat(text.content().length()).isLessThanOrEqualTo(2000);
      assertThat(AuxItem.texts(text.items(), AuxTag.CONTENT_TYPE).get(0)).matches("[^/]+/[^/]+");
      assertThat(AuxItem.texts(text.items(), AuxTag.MX_DATE))
          .allMatch(
              date -> date.matches("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d( [-+]\\d{4})?"));
    }
    Robots.permanentFailure(mail);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new Letter()
        .text("Subject", mail.subject())
        .copy(mail.headers(), "To")
        .writeTo(out, Body.enclosing(Outline.of(Content.of(data), MailLimits.LOOSE)));
    assertThat(out.toString(ISO_8859_1).split("\r\n", -1))
        .allMatch(SEVEN_BIT_LINE.asMatchPredicate());
  }
}
