package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import kombridge.mime.ChunkedInput;

/** Undoes what editors and old systems do to a file: byte-order marks, UTF-16 and CR line ends. */
final class SavedText {
  private static final int SAMPLE = 4096;

  private SavedText() {}

  /** The stream must support marks, and so does the result. */
  static InputStream plain(InputStream in) throws IOException {
    String start = peek(in, SAMPLE);
    if (start.startsWith("\u00ef\u00bb\u00bf")) {
      in.skipNBytes(3);
    } else if (start.matches("(?s)(\u00ff\u00fe|\u00fe\u00ff|([ -~]\0){4}|(\0[ -~]){4}).*")) {
      Charset charset = start.charAt(1) == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16;
      return plain(new BufferedInputStream(asUtf8(new InputStreamReader(in, charset))));
    }
    return start.indexOf('\n') < 0 && start.chars().filter(c -> c == '\r').count() > 1
        ? new BufferedInputStream(withLineFeeds(in))
        : in;
  }

  /** The next bytes, with a character for each, which are left to be read. */
  static String peek(InputStream in, int count) throws IOException {
    in.mark(count);
    String start = new String(in.readNBytes(count), ISO_8859_1);
    in.reset();
    return start;
  }

  private static InputStream asUtf8(Reader text) {
    return new ChunkedInput() {
      private ByteBuffer ready = ByteBuffer.allocate(0);

      @Override
      protected ByteBuffer unread() throws IOException {
        if (!ready.hasRemaining()) {
          char[] chunk = new char[SAMPLE + 1];
          int count = Math.max(0, text.read(chunk, 0, SAMPLE));
          count +=
              count > 0 && Character.isHighSurrogate(chunk[count - 1])
                  ? Math.max(0, text.read(chunk, count, 1))
                  : 0;
          ready = UTF_8.encode(CharBuffer.wrap(chunk, 0, count));
        }
        return ready;
      }
    };
  }

  private static InputStream withLineFeeds(InputStream in) {
    return new ChunkedInput() {
      private ByteBuffer ready = ByteBuffer.allocate(0);

      @Override
      protected ByteBuffer unread() throws IOException {
        if (!ready.hasRemaining()) {
          ready =
              ISO_8859_1.encode(new String(in.readNBytes(SAMPLE), ISO_8859_1).replace('\r', '\n'));
        }
        return ready;
      }
    };
  }
}
