package kombridge.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.apiguardian.api.API;

/**
 * Builds the headers of an outgoing mail, and writes it. Whatever it is given, what it writes is
 * 7-bit with lines of at most 998 bytes, and no value can start another header.
 */
public final class Letter {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE, d MMM uuuu HH:mm:ss xx", Locale.US);

  private final StringBuilder head = new StringBuilder();

  /** Adds a header of free text, such as a subject. */
  public Letter text(String name, String text) {
    head.append(textField(name, text));
    return this;
  }

  /** Adds a header whose value has a syntax of its own, in ASCII. */
  public Letter header(String name, String value) {
    head.append(field(name, value));
    return this;
  }

  public Letter mailbox(String name, Mailbox mailbox) {
    return mailboxes(name, List.of(mailbox));
  }

  /** Adds a List-Id, with the list's name for people before its ID. */
  @API(status = INTERNAL)
  public Letter listId(String name, String id) {
    return header("List-Id", name.isEmpty() ? "<" + id + ">" : new Mailbox(name, id).encoded());
  }

  /** Adds a list of addresses, unless it is empty. They must be valid ASCII ones. */
  public Letter mailboxes(String name, List<Mailbox> mailboxes) {
    return mailboxes.isEmpty()
        ? this
        : header(name, mailboxes.stream().map(Mailbox::encoded).collect(joining(", ")));
  }

  /** Adds those of the IDs that can be written, if there are any. */
  public Letter ids(String name, List<String> ids) {
    String value = ids.stream().filter(MessageIds::isWritable).collect(joining(" "));
    return value.isEmpty() ? this : header(name, value);
  }

  public Letter date(Instant date) {
    return date(date.atOffset(ZoneOffset.UTC));
  }

  public Letter date(OffsetDateTime date) {
    return header("Date", DATE.format(date));
  }

  /** Adds the fields of this name from another mail, encoded where they are not 7-bit. */
  public Letter copy(Headers from, String name) {
    from.fields(name).stream()
        .filter(field -> field.name().equalsIgnoreCase(name))
        .limit(1)
        .forEach(field -> head.append(SevenBit.field(field, from)));
    return this;
  }

  /** The header lines so far, each ending in CRLF. */
  public String headers() {
    return head.toString();
  }

  public void writeTo(OutputStream out, Body body) throws IOException {
    out.write((head + "MIME-Version: 1.0\r\n").getBytes(US_ASCII));
    body.writeTo(out);
  }

  /** The whole mail, for one that is small. */
  @API(status = INTERNAL)
  public byte[] toBytes(Body body) {
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    try {
      writeTo(raw, body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return raw.toByteArray();
  }

  static String textField(String name, String text) {
    String line = Plain.line(text);
    return field(name, EncodedWords.isPlain(line) ? line : EncodedWords.encode(line));
  }

  /** Folds at spaces. */
  static String field(String name, String value) {
    StringBuilder field = new StringBuilder(name).append(':');
    int lineStart = 0;
    for (String word : value.replaceAll("[^ -~]", "?").split(" ", -1)) {
      if (field.length() - lineStart + word.length() > 76
          && !word.isEmpty()
          && field.length() > name.length() + 1) {
        lineStart = field.append("\r\n").length();
      }
      field.append(' ').append(word, 0, Math.min(word.length(), 910));
    }
    return field.append("\r\n").toString();
  }
}
