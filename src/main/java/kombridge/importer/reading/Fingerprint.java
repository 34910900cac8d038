package kombridge.importer.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.Entity;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Part;

/**
 * What all copies of one mail have in common. A mail that has neither a Message-ID nor a Date has
 * none, and is never a duplicate. The index stores these, so none of the forms may change.
 */
public final class Fingerprint {
  private static final int LOOSE_LETTERS = 500;

  private Fingerprint() {}

  /**
   * The fingerprint of the Message-ID, the author, the subject and each part as it came, so that no
   * setting and no way of showing a mail changes it. Empty for a mail that has none.
   *
   * @param archivePlace names a mail that has neither Message-ID nor Date, so that importing its
   *     archive again makes no second text
   */
  static String of(Mail mail, String archivePlace) throws IOException {
    return of(mail, mail.origin().entity().orElseThrow(), archivePlace);
  }

  private static String of(Mail mail, Entity content, String archivePlace) throws IOException {
    String name = name(mail.headers(), archivePlace);
    Hasher hasher =
        new Hasher()
            .add(name)
            .add(Mailbox.literalAuthors(mail.headers()).toString())
            .add(mail.headers().wholeText("Subject"));
    return name.isEmpty() ? "" : "2:" + add(hasher, content).finish();
  }

  /**
   * The fingerprint of one of Apple Mail's partial mails before its attachments were put back in,
   * which is how release 0.2 imported it. Empty for any other mail.
   */
  public static Optional<String> withoutAppleFiles(Mail mail, String archivePlace)
      throws IOException {
    Entity whole = mail.origin().entity().orElseThrow();
    return whole.anyMatch(Entity::wasKeptApart)
        ? Optional.of(of(mail, emptied(whole), archivePlace)).filter(found -> !found.isEmpty())
        : Optional.empty();
  }

  private static Entity emptied(Entity part) {
    return new Entity(
        part.headers(),
        part.type(),
        part.wasKeptApart() ? Content.of(new byte[0]) : part.body(),
        part.children().stream().map(Fingerprint::emptied).toList(),
        part.stray());
  }

  /** What release 0.2 noted for a post of a plain digest, which it cut from the digest's prose. */
  static String inPlainDigest(Mail mail, String archivePlace) throws IOException {
    Content words = Content.of(mail.asProse().body().getBytes(UTF_8));
    return of(
        mail,
        new Entity(Headers.parse(""), ContentField.parse("text/plain"), words, List.of(), false),
        archivePlace);
  }

  private static Hasher add(Hasher hasher, Entity part) throws IOException {
    if (part.children().isEmpty()) {
      return hasher.add(part.fileName()).add(part.decoded(), true);
    }
    for (Entity child : part.children()) {
      add(hasher.add(child.headers().wholeText("Subject")), child);
    }
    return hasher;
  }

  /**
   * The mail's fingerprints of older kinds. The first is the one in a store of format 1, which is
   * of the mail as it is shown. The other three are from {@code reindex}: for a text in which a
   * patch is prose, for one in which it is exact, and for one whose author's hidden address was not
   * read.
   */
  public static List<String> older(Mail mail, String archivePlace) throws IOException {
    String name = name(mail.headers(), archivePlace);
    String from = mail.headers().fromAddress();
    String literal =
        Mailbox.literalAuthors(mail.headers()).stream()
            .map(Mailbox::address)
            .findFirst()
            .orElse("");
    return List.of(
        addShown(new Hasher().add(name), mail).finish(),
        loose(name, from, mail.subject(), mail.asProse().body()),
        loose(name, from, Spelling.in(mail.origin().patchCharset(), mail.subject()), mail.body()),
        loose(name, literal, mail.subject(), mail.asProse().body()));
  }

  public static String name(Headers headers, String fallback) {
    return headers
        .messageId()
        .orElseGet(
            () -> headers.wholeText("Date").isEmpty() ? fallback : headers.wholeText("Date"));
  }

  /** A fingerprint of only those things that {@code reindex} can read from a text on the server. */
  public static String loose(String name, String from, String subject, String body) {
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

  private static Hasher addShown(Hasher digest, Mail exact) throws IOException {
    Mail mail = exact.asProse();
    digest
        .add(Mailbox.literalAuthors(mail.headers()).toString())
        .add(mail.headers().wholeText("Subject"))
        .add(mail.body());
    for (Part part : mail.parts()) {
      if (part instanceof Part.File file) {
        digest.add(file.name()).add(file.content(), false);
      } else {
        addShown(digest, (Mail) part);
      }
    }
    return digest;
  }
}
