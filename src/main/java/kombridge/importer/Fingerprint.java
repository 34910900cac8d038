package kombridge.importer;

import java.io.IOException;
import java.util.Locale;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Part;

/**
 * What all copies of one mail have in common. Both forms are empty for a mail that has neither a
 * Message-ID nor a Date, which is never a duplicate. The index stores them, so they must not
 * change.
 *
 * @param whole of the Message-ID, the author, the subject and all content
 * @param loose of as much as can be told from a text on the server, for an index that was rebuilt
 */
record Fingerprint(String whole, String loose) {
  static final Fingerprint NONE = new Fingerprint("", "");

  private static final int LOOSE_LETTERS = 500;

  /** The place in an archive stands in for both headers, so that an import can be repeated. */
  static Fingerprint of(Mail mail, String archivePlace) throws IOException {
    String name = name(mail.headers(), archivePlace);
    return name.isEmpty()
        ? NONE
        : new Fingerprint(
            add(new Hasher().add(name), mail).finish(),
            loose(name, mail.headers().fromAddress(), mail.subject(), mail.body()));
  }

  static String name(Headers headers, String fallback) {
    return headers
        .messageId()
        .orElseGet(() -> headers.text("Date").isEmpty() ? fallback : headers.text("Date"));
  }

  static String loose(String name, String from, String subject, String body) {
    return new Hasher()
        .add(name)
        .add(from.toLowerCase(Locale.ROOT))
        .add(letters(subject))
        .add(letters(body))
        .finish();
  }

  private static String letters(String text) {
    char[] letters = new char[Math.min(text.length(), LOOSE_LETTERS)];
    int count = 0;
    for (int i = 0; i < text.length() && count < letters.length; i++) {
      if (text.charAt(i) > ' ') {
        letters[count++] = text.charAt(i);
      }
    }
    return new String(letters, 0, count);
  }

  private static Hasher add(Hasher digest, Mail mail) throws IOException {
    digest.add(mail.headers().mailboxes("From").toString()).add(mail.subject()).add(mail.body());
    for (Part part : mail.parts()) {
      if (part instanceof Part.File file) {
        digest.add(file.name()).add(file.content());
      } else {
        add(digest, (Mail) part);
      }
    }
    return digest;
  }
}
