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
  private static final int MAX_LINE_BYTES = 64 << 20;
  private static final int MAX_TOKENS = 1 << 20;

  private final InputStream in;
  private final byte[] buffer = new byte[32 << 10];
  private int position;
  private int limit;

  WireReader(InputStream in) {
    this.in = in;
  }

  /** Reads the next line that is not empty. The end of the stream is an {@link EOFException}. */
  Tokens line() throws IOException {
    List<Object> tokens = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    long bytes = 0;
    while (true) {
      int c = next();
      if (c == 'H' && isLength(word)) {
        long length = Long.parseLong(word.toString());
        bytes += length;
        if (bytes > MAX_LINE_BYTES) {
          throw new ProtocolException("lyskomd sent a reply of over " + MAX_LINE_BYTES + " bytes");
        }
        tokens.add(string((int) length));
        word.setLength(0);
      } else if (c == ' ' || c == '\n') {
        if (!word.isEmpty()) {
          tokens.add(word.toString());
          word.setLength(0);
        }
        if (c == '\n' && !tokens.isEmpty()) {
          return new Tokens(tokens);
        }
      } else {
        word.append((char) c);
      }
      if (word.length() > MAX_WORD || tokens.size() > MAX_TOKENS) {
        throw new ProtocolException("the server does not speak Protocol A");
      }
    }
  }

  private static boolean isLength(StringBuilder word) {
    return !word.isEmpty()
        && word.length() <= 10
        && word.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  private Bytes string(int length) throws IOException {
    ByteArrayOutputStream data = new ByteArrayOutputStream(Math.min(length, buffer.length));
    while (data.size() < length) {
      fill();
      int count = Math.min(limit - position, length - data.size());
      data.write(buffer, position, count);
      position += count;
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
