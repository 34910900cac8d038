package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.util.BASE64DecoderStream;

/**
 * The content of a part with its transfer encoding undone, as far as it can be.
 *
 * @param trailer what follows the encoded data, such as a list's footer
 */
record Transfer(Content data, Content trailer) {
  private static final int SHORTEST_FULL_LINE = 60;
  private static final int LONGEST_SAMPLE = 1 << 20;
  private static final Content NOTHING = Content.of(new byte[0]);
  private static final Pattern WIDE = Pattern.compile("(?i)utf-?(16|32).*");

  static {
    System.setProperty("mail.mime.base64.ignoreerrors", "true");
  }

  static boolean isEncoded(String encoding) {
    return encoding.equals("base64") || encoding.startsWith("quoted") || encoding.contains("uue");
  }

  /** An unknown encoding is none. Text that was sent as lines gets LF between them. */
  static Transfer decode(Entity part) throws IOException {
    String encoding = part.encoding();
    Content body = part.body();
    long end = encoding.equals("base64") ? endOfBase64(body) : 0;
    if (end > 0) {
      // Angus drops the last bytes of data that lacks its padding, and ignores padding too many.
      return new Transfer(
          body.slice(0, end)
              .through(
                  in ->
                      new BASE64DecoderStream(
                          new SequenceInputStream(
                              in, new ByteArrayInputStream(new byte[] {'=', '='})),
                          true)),
          body.slice(end, body.size()));
    }
    if (encoding.contains("uue") && body.size() < 16 << 20) {
      Uuencoded found = Uuencoded.extract(Plain.text(new String(body.bytes(), ISO_8859_1)));
      if (found.files().size() == 1) {
        return new Transfer(
            found.files().get(0).content(), Content.of(found.rest().getBytes(ISO_8859_1)));
      }
    }
    boolean quoted = encoding.startsWith("quoted");
    boolean lines = !encoding.equals("binary") && getsLineFeeds(part, quoted);
    return new Transfer(
        quoted || lines ? body.through(in -> new LineDecoder(in, quoted, lines)) : body, NOTHING);
  }

  /**
   * Whether CRLF only ends the part's lines. That is so for text, and for a patch of any type. But
   * where a patch has come unencoded with LF, as through a pipe, CRLF is a DOS file's own.
   */
  private static boolean getsLineFeeds(Entity part, boolean quoted) throws IOException {
    boolean text =
        part.type().value().startsWith("text/") && !WIDE.matcher(part.type().charset()).matches();
    if ((text && quoted) || part.isMultipart() || Entity.isMessage(part.type().value())) {
      return text;
    }
    int returns = Patches.returnsAtLineEnd(sample(part));
    return returns < 0 ? text : returns > 0;
  }

  /** Whether the part has such a patch, which would lose those CRs if it were sent on unencoded. */
  static boolean hasBareDosPatch(Entity part) throws IOException {
    String sample = isEncoded(part.encoding()) ? "" : sample(part);
    return sample.contains("\r") && Patches.returnsAtLineEnd(sample) == 0;
  }

  private static String sample(Entity part) throws IOException {
    return new String(part.body().first(LONGEST_SAMPLE), ISO_8859_1);
  }

  /** Where the data ends; zero if it is not Base64 at all. A damaged line inside it is data. */
  private static long endOfBase64(Content body) throws IOException {
    long end = 0;
    boolean complete = false;
    try (Lines lines = new Lines(body)) {
      int damaged = 0;
      int previous = 0;
      int longest = 0;
      for (; !lines.done() && damaged < 3; lines.advance()) {
        String line = lines.text().strip();
        if (line.isEmpty()) {
          // Line ends that were converted twice leave an empty line after each full one.
          complete |= end > 0 && previous < Math.max(longest, SHORTEST_FULL_LINE);
        } else if (isBase64(line, complete || damaged > 0, lines.length() > 1000)) {
          end = lines.end();
          complete = line.endsWith("=");
          damaged = 0;
          previous = line.length();
          longest = Math.max(longest, previous);
        } else {
          damaged += complete || end == 0 || lines.start() > end + 2 ? 3 : 1;
        }
      }
    }
    return end;
  }

  private static boolean isBase64(String line, boolean doubtful, boolean cut) {
    int foreign = 0;
    int letters = 0;
    boolean grouped = true;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if ((c >= 'A' && c <= 'Z')
          || (c >= 'a' && c <= 'z')
          || (c >= '/' && c <= '9')
          || c == '+'
          || c == '=') {
        letters++;
      } else {
        foreign++;
        grouped &= letters > 0 && letters % 4 == 0;
      }
    }
    if (doubtful) {
      return foreign == 0 && (cut || letters % 4 == 0) && (letters >= 40 || line.endsWith("="));
    }
    return foreign * 25 <= letters || (grouped && letters % 4 == 0 && letters > 2 * foreign);
  }
}
