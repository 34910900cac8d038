package kombridge.importer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import kombridge.importer.triage.CommandWords;
import kombridge.mime.Mail;
import org.apiguardian.api.API;

/** Reads the words by which people ask a list for something, as the name of a {@link Request}. */
@API(status = INTERNAL)
public final class MailCommands {
  private MailCommands() {}

  /** The command in the subject or the first line of a mail to the {@code -request} address. */
  public static Optional<String> in(Mail mail) {
    return CommandWords.in(mail);
  }
}
