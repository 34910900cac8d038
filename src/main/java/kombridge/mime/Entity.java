package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * A mail or a part of one, located but not decoded.
 *
 * @param type a valid media type in lower case, with the default filled in
 * @param children the parts of a multipart, or the mail in a message; else none
 * @param stray whether this is text from before the first boundary or after the last
 */
public record Entity(
    Headers headers, ContentField type, Content body, List<Entity> children, boolean stray) {
  boolean isMultipart() {
    return type.value().startsWith("multipart/");
  }

  static boolean isMessage(String type) {
    return type.equals("message/rfc822")
        || type.equals("message/global")
        || type.equals("message/news");
  }

  /** Whether this part, or any part inside it, passes the test. */
  @API(status = INTERNAL)
  public boolean anyMatch(Predicate<Entity> test) {
    return test.test(this) || children.stream().anyMatch(child -> child.anyMatch(test));
  }

  /** Whether Apple Mail has kept the content in a file of its own. It may have been put back. */
  @API(status = INTERNAL)
  public boolean wasKeptApart() {
    return children.isEmpty() && headers.has("X-Apple-Content-Length");
  }

  /** Whether the content is kept apart and has not been put back. */
  @API(status = INTERNAL)
  public boolean lacksContent() throws IOException {
    return wasKeptApart() && new String(body.first(100), ISO_8859_1).isBlank();
  }

  /** The body with its transfer encoding undone. */
  @API(status = INTERNAL)
  public Content decoded() throws IOException {
    return Transfer.decode(this).data();
  }

  /** The transfer encoding, with only its letters and digits. */
  String encoding() {
    return encoding(headers);
  }

  static String encoding(Headers headers) {
    String value = headers.firstRaw("Content-Transfer-Encoding").toLowerCase(Locale.ROOT);
    return value.isEmpty() ? "" : AddressParser.withoutComments(value).replaceAll("[^a-z0-9]", "");
  }

  /** The file name without any folder; empty if it has none. */
  @API(status = INTERNAL)
  public String fileName() {
    String name = headers.contentField("Content-Disposition").parameter("filename");
    return baseName(name.isEmpty() ? type.parameter("name") : name);
  }

  static String baseName(String path) {
    String name =
        Plain.line(path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1));
    return name.equals(".") || name.equals("..") ? "" : name;
  }
}
