package kombridge.importer;

import java.io.IOException;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.store.Entry;

/** A mail in the inbox, with the names by which replies and copies of it are recognised. */
record ParsedMail(Entry entry, Mail mail, ThreadNames names, Fingerprint fingerprint) {
  static ParsedMail of(Entry entry, Mail mail) throws IOException {
    return new ParsedMail(
        entry,
        mail,
        ThreadNames.of(mail.headers()),
        Fingerprint.of(mail, entry.envelope().request()));
  }

  Headers headers() {
    return mail.headers();
  }
}
