package kombridge.importer.reading;

import java.io.IOException;
import kombridge.config.Config;
import kombridge.mime.Content;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.MailLimits;
import kombridge.mime.Outline;
import kombridge.mime.Plain;
import kombridge.store.Blob;
import kombridge.store.Entry;

/** Reads a mail that is in the store. */
public final class StoredMail {
  private StoredMail() {}

  /** The parser's limits under a configuration. */
  public static MailLimits limits(Config.Limits limits) {
    return new MailLimits(
        limits.headers(), limits.nesting(), limits.parts(), limits.received(), limits.body());
  }

  public static Mail read(Blob raw, Config config) throws IOException {
    return Mail.read(
        raw.as(Content::of, Content::of), limits(config.limits()), config.importing().keepHtml());
  }

  /** Locates the parts of a mail that has passed the limits once already. */
  public static Entity outline(Blob raw) throws IOException {
    return Outline.of(raw.as(Content::of, Content::of), MailLimits.LOOSE);
  }

  public static Entry.Summary summary(Headers headers) {
    return new Entry.Summary(
        headers.messageId().orElse(""),
        Plain.shorten(headers.fromAddress(), 320),
        Plain.shorten(headers.text("Subject"), 200));
  }
}
