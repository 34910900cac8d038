package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * Walks through lines that end in LF or CRLF, and knows where each begins and ends. Of a line, it
 * holds only the first 1,024 bytes, as Latin-1, so a line may be of any length.
 */
final class Lines implements Closeable {
  private final InputStream in;
  private final byte[] buffer;
  private final byte[] head = new byte[1024];
  private int position;
  private int limit;
  private int held;
  private long start;
  private long end;
  private long next;
  private long previousEnd;

  Lines(Content content) throws IOException {
    in = content.open();
    buffer = new byte[(int) Math.min(content.size() + 1, 32 << 10)];
    advance();
  }

  void advance() throws IOException {
    previousEnd = end;
    start = next;
    held = 0;
    byte last = 0;
    while (fill()) {
      int from = position;
      while (position < limit && buffer[position] != '\n') {
        position++;
      }
      int kept = Math.min(position - from, head.length - held);
      System.arraycopy(buffer, from, head, held, kept);
      held += kept;
      next += position - from;
      last = position > from ? buffer[position - 1] : last;
      if (position < limit) {
        position++;
        end = last == '\r' ? next - 1 : next;
        next++;
        held = (int) Math.min(held, length());
        return;
      }
    }
    end = next;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
    }
    return position < limit;
  }

  /** Whether the last line has been passed. */
  boolean done() {
    return start == next;
  }

  long start() {
    return start;
  }

  /** Where this line ends, before its line break. */
  long end() {
    return end;
  }

  /** Where the line before this one ends, before its line break. */
  long previousEnd() {
    return previousEnd;
  }

  long length() {
    return end - start;
  }

  boolean startsWithDashes() {
    return held >= 2 && head[0] == '-' && head[1] == '-';
  }

  String text() {
    return new String(head, 0, held, ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
