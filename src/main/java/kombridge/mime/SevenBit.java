package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.util.CRLFOutputStream;
import org.eclipse.angus.mail.util.QPEncoderStream;

/**
 * Writes MIME that any relay takes: ASCII, CRLF and short lines. What is so already stays as it is.
 * Only on request does a signed part keep its 8-bit data.
 */
final class SevenBit {
  private static final int LONGEST_LINE = 998;
  private static final Pattern TOKEN = Pattern.compile("[\\w-]+");
  private static final Pattern ADDRESS_FIELD = Pattern.compile("(?i)from|to|cc|reply-to|sender");
  private static final String BASE64 = "Content-Transfer-Encoding: base64\r\n\r\n";

  static final String EIGHT_BIT = "Content-Transfer-Encoding: 8bit\r\n";

  private SevenBit() {}

  /** Writes UTF-8 text of a type such as {@code text/plain}, which may have parameters. */
  static void writeText(String type, String text, OutputStream out) throws IOException {
    writeText(type, text.getBytes(UTF_8), UTF_8, out);
  }

  /**
   * Writes plain text that has a patch. Base64 keeps a DOS file's carriage returns apart from the
   * mail's, and hides a line at which {@code git am} would see the next mail begin.
   */
  static void writePatch(byte[] text, Charset charset, OutputStream out) throws IOException {
    String bytes = new String(text, ISO_8859_1);
    if (bytes.contains("\r") || bytes.lines().anyMatch(Mbox::isSeparator)) {
      write(out, contentType("text/plain", charset));
      writeBase64(Content.of(text), out);
    } else {
      writeText("text/plain", text, charset, out);
    }
  }

  private static String contentType(String type, Charset charset) {
    String label = Charsets.label(charset).toUpperCase(Locale.ROOT);
    return "Content-Type: " + type + "; charset=" + label + "\r\n";
  }

  private static void writeText(String type, byte[] text, Charset charset, OutputStream out)
      throws IOException {
    Content content = Content.of(text);
    boolean clean = isClean(content, true, false);
    write(
        out,
        contentType(type, charset)
            + "Content-Transfer-Encoding: "
            + (clean ? "7bit" : "quoted-printable")
            + "\r\n\r\n");
    OutputStream encoder = clean ? new CRLFOutputStream(out) : new QPEncoderStream(out);
    content.writeTo(encoder);
    encoder.flush();
  }

  static void writeFile(ContentField type, String name, Content data, OutputStream out)
      throws IOException {
    // Base64 is not allowed for these.
    boolean composite =
        !type.value().contains("/")
            || type.value().startsWith("multipart/")
            || type.value().startsWith("message/");
    write(
        out,
        field("Content-Type", composite ? ContentField.parse("application/octet-stream") : type));
    write(
        out,
        field(
            "Content-Disposition",
            new ContentField(
                type.value().startsWith("image/") ? "inline" : "attachment",
                name.isEmpty() ? Map.of() : Map.of("filename", name))));
    writeBase64(data, out);
  }

  /** With {@code eightBit}, the parts are said to have 8-bit data. */
  static void writeMultipart(
      ContentField type, List<Body> parts, boolean eightBit, OutputStream out) throws IOException {
    String boundary = "=_" + UUID.randomUUID();
    Map<String, String> parameters = new LinkedHashMap<>(type.parameters());
    parameters.put("boundary", boundary);
    write(
        out,
        field("Content-Type", new ContentField(type.value(), parameters))
            + (eightBit ? EIGHT_BIT : ""));
    for (Body part : parts) {
      write(out, "\r\n--" + boundary + "\r\n");
      part.writeTo(out);
    }
    write(out, "\r\n--" + boundary + "--\r\n");
  }

  /** Whether the entity has a signed part that only a relay with 8BITMIME takes unchanged. */
  static boolean hasSigned8Bit(Entity entity) throws IOException {
    if (isSigned(entity) && isClean(entity.body(), true, true)) {
      return !isClean(entity.body(), true, false);
    }
    for (Entity child : entity.children()) {
      if (hasSigned8Bit(child)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isSigned(Entity entity) {
    return !entity.children().isEmpty() && entity.type().value().equals("multipart/signed");
  }

  /**
   * Writes the entity with its Content headers, or with all of them if it is an enclosed mail.
   *
   * @param keepSigned whether a signed part stays as it is even if it has 8-bit data
   */
  static void writeEntity(Entity entity, boolean allHeaders, boolean keepSigned, OutputStream out)
      throws IOException {
    boolean eightBit = keepSigned && hasSigned8Bit(entity);
    Headers headers = entity.headers();
    boolean leaf = entity.children().isEmpty();
    boolean lines =
        Transfer.isEncoded(entity.encoding())
            || entity.type().value().matches("(text|message|multipart)/.*|application/pgp-.*");
    // A signature holds only if what it signs stays the same to the byte.
    boolean verbatim =
        (leaf ? !entity.isMultipart() : isSigned(entity))
            && !entity.encoding().equals("binary")
            && isClean(entity.body(), lines, eightBit)
            && !(leaf && Transfer.hasBareDosPatch(entity));
    for (Headers.Field field : headers.fields(allHeaders ? "" : "Content-")) {
      if (!field.name().matches("(?i)Content-(Type|Transfer-Encoding|Length)")) {
        write(out, field(field, headers));
      }
    }
    if (verbatim) {
      write(
          out,
          field("Content-Type", entity.type())
              + (Transfer.isEncoded(entity.encoding())
                  ? Letter.field(
                      "Content-Transfer-Encoding", headers.text("Content-Transfer-Encoding"))
                  : eightBit ? EIGHT_BIT : "")
              + "\r\n");
      entity.body().writeTo(new CRLFOutputStream(out));
    } else if (leaf) {
      write(
          out,
          field(
              "Content-Type",
              entity.isMultipart()
                  ? ContentField.parse("text/plain; charset=UTF-8")
                  : entity.type()));
      writeBase64(Transfer.decode(entity).data(), out);
    } else if (entity.isMultipart()) {
      List<Body> parts =
          entity.children().stream()
              .<Body>map(child -> to -> writeEntity(child, false, eightBit, to))
              .toList();
      writeMultipart(entity.type(), parts, eightBit, out);
    } else {
      write(out, "Content-Type: message/rfc822\r\n" + (eightBit ? EIGHT_BIT : "") + "\r\n");
      writeEntity(entity.children().get(0), true, eightBit, out);
    }
  }

  /** The field as it was written if that is safe, else encoded anew. */
  static String field(Headers.Field field, Headers headers) {
    String name = field.name();
    if (name.length() > 76) {
      return "";
    }
    boolean safe =
        field.written().chars().allMatch(c -> c == '\n' || c == '\t' || (c >= ' ' && c < 127))
            && field.written().startsWith(name + ":")
            && field
                .written()
                .lines()
                .allMatch(line -> line.length() <= LONGEST_LINE && !line.isBlank())
            && field
                .written()
                .lines()
                .skip(1)
                .allMatch(line -> line.startsWith(" ") || line.startsWith("\t"));
    if (safe) {
      return field.written().replace("\n", "\r\n") + "\r\n";
    }
    if (ADDRESS_FIELD.matcher(name).matches()) {
      return new Letter()
          .mailboxes(
              name,
              AddressParser.parse(headers.characters(field.value())).stream()
                  .filter(mailbox -> mailbox.address().matches("[!-~]{1,64}@[!-~]{1,255}"))
                  .toList())
          .headers();
    }
    return name.equalsIgnoreCase("Content-Disposition")
        ? field(name, ContentField.parse(field.value(), headers))
        : Letter.textField(name, headers.decode(field.value()));
  }

  private static String field(String name, ContentField content) {
    StringBuilder field =
        new StringBuilder(
            name + ": " + (content.value().isEmpty() ? "attachment" : content.value()));
    content
        .parameters()
        .forEach(
            (key, value) -> {
              String line = Plain.line(value);
              if (TOKEN.matcher(line).matches() && line.length() <= 200) {
                field.append(";\r\n ").append(key).append('=').append(line);
              } else if (line.length() <= 200 && line.chars().allMatch(c -> c < 127)) {
                field.append(";\r\n ").append(key).append('=').append(Mailbox.quoted(line));
              } else {
                field.append(extended(key, line));
              }
            });
    return field.append("\r\n").toString();
  }

  /** RFC 2231, in pieces of whole characters. */
  private static String extended(String key, String value) {
    int[] characters = value.codePoints().limit(1000).toArray();
    int perPiece = 60;
    StringBuilder pieces = new StringBuilder();
    for (int from = 0; from < characters.length; from += perPiece) {
      String piece = new String(characters, from, Math.min(perPiece, characters.length - from));
      pieces
          .append(";\r\n ")
          .append(key)
          .append(characters.length > perPiece ? "*" + from / perPiece : "")
          .append(from == 0 ? "*=UTF-8''" : "*=")
          .append(URLEncoder.encode(piece, UTF_8).replace("+", "%20").replace("*", "%2A"));
    }
    return pieces.toString();
  }

  private static void writeBase64(Content data, OutputStream out) throws IOException {
    write(out, BASE64);
    try (InputStream in = data.open()) {
      for (byte[] block = in.readNBytes(57 * 256);
          block.length > 0;
          block = in.readNBytes(57 * 256)) {
        out.write(Base64.getMimeEncoder().encode(block));
        write(out, "\r\n");
      }
    }
  }

  /** Whether the bytes pass a relay unchanged, but for LF becoming CRLF if they are lines. */
  private static boolean isClean(Content content, boolean lines, boolean eightBit)
      throws IOException {
    try (InputStream in = content.open()) {
      int length = 0;
      byte previous = 0;
      for (byte[] block = in.readNBytes(8192); block.length > 0; block = in.readNBytes(8192)) {
        for (byte b : block) {
          length = b == '\n' || b == '\r' ? 0 : length + 1;
          if ((eightBit ? b == 0 : b <= 0)
              || length > LONGEST_LINE
              || (previous == '\r' ? b != '\n' : b == '\n' && !lines)) {
            return false;
          }
          previous = b;
        }
      }
      return previous != '\r';
    }
  }

  private static void write(OutputStream out, String ascii) throws IOException {
    out.write(ascii.getBytes(US_ASCII));
  }
}
