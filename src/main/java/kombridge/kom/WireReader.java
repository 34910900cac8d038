package kombridge.kom;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;

/** Splits what a server sends into lines of tokens. A line feed inside a string ends no line. */
final class WireReader {
  private static final int MAX_WORD = 256;
  private static final int MAX_LINE_BYTES = 32 << 20;
  private static final int MAX_TOKENS = 1 << 20;

  private final InputStream in;
  private final byte[] buffer = new byte[32 << 10];
  private int position;
  private int limit;

  WireReader(InputStream in) {
    this.in = in;
  }

  /**
   * Reads the next line that is not empty. The end of the stream is an {@link EOFException}. Of a
   * line that is too large only the start is kept, since anyone can heap aux-items on a text.
   */
  Tokens line() throws IOException {
    List<Object> tokens = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    long bytes = 0;
    boolean cut = false;
    while (true) {
      int c = next();
      if (c == 'H' && isLength(word)) {
        long length = Long.parseLong(word.toString());
        if (length > Integer.MAX_VALUE) {
          throw new ProtocolException("the server does not speak Protocol A");
        }
        bytes += length;
        cut |= bytes > MAX_LINE_BYTES;
        Bytes string = string((int) length, !cut);
        if (!cut) {
          tokens.add(string);
        }
        word.setLength(0);
      } else if (c == ' ' || c == '\n') {
        cut |= tokens.size() > MAX_TOKENS;
        if (!word.isEmpty() && !cut) {
          tokens.add(word.toString());
        }
        word.setLength(0);
        if (c == '\n' && !tokens.isEmpty()) {
          return new Tokens(tokens, cut);
        }
      } else {
        word.append((char) c);
      }
      if (word.length() > MAX_WORD) {
        throw new ProtocolException("the server does not speak Protocol A");
      }
    }
  }

  private static boolean isLength(StringBuilder word) {
    return !word.isEmpty()
        && word.length() <= 10
        && word.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  private Bytes string(int length, boolean keep) throws IOException {
    ByteArrayOutputStream data = new ByteArrayOutputStream(Math.min(length, buffer.length));
    for (int left = length; left > 0; ) {
      fill();
      int count = Math.min(limit - position, left);
      data.write(buffer, position, keep ? count : 0);
      position += count;
      left -= count;
    }
    return new Bytes(data.toByteArray());
  }

  private int next() throws IOException {
    fill();
    return buffer[position++] & 0xff;
  }

  private void fill() throws IOException {
    while (position == limit) {
      int count = in.read(buffer);
      if (count < 0) {
        throw new EOFException("lyskomd closed the connection");
      }
      position = 0;
      limit = count;
    }
  }
}
