package kombridge.mime;

import static java.util.Objects.requireNonNullElse;

import java.net.URLConnection;
import java.nio.charset.Charset;
import java.util.Optional;

/** What a mail holds besides its body: a file, or another {@link Mail}. */
public sealed interface Part permits Part.File, Mail {
  /**
   * A decoded file.
   *
   * @param type a valid media type, without parameters
   * @param charset for text: one in which ASCII is ASCII, and that fits the bytes
   * @param name without any folder; empty if the file has none
   */
  record File(String type, Optional<Charset> charset, String name, Headers headers, Content content)
      implements Part {
    private static final String BINARY = "application/octet-stream";

    /** A file of plain text. */
    public static File text(String name, byte[] data) {
      return of("text/plain", "", name, Headers.NONE, Content.of(data), data);
    }

    /** The type, with the charset under the name that others know it by. */
    public String contentType() {
      return type + charset.map(found -> ";charset=" + Charsets.label(found)).orElse("");
    }

    /** A file that came with a name and nothing else. */
    static File named(String name, byte[] data) {
      return of(
          requireNonNullElse(URLConnection.guessContentTypeFromName(name), BINARY),
          "",
          name,
          Headers.NONE,
          Content.of(data),
          data);
    }

    /** Checks the type and the label against a sample of the content. */
    static File of(
        String type, String label, String name, Headers headers, Content content, byte[] sample) {
      if (!type.startsWith("text/")) {
        return new File(type, Optional.empty(), name, headers, content);
      }
      Optional<Charset> charset = Charsets.identify(sample, label);
      // A client finds the subject's end by one line feed byte, which UTF-16 and UTF-32 lack.
      boolean wide = charset.filter(Charsets::isWide).isPresent();
      return new File(
          wide ? BINARY : type,
          charset.filter(found -> !wide && found.canEncode()),
          name,
          headers,
          content);
    }
  }
}
