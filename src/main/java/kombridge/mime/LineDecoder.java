package kombridge.mime;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/**
 * Undoes quoted-printable, CRLF line ends, or both. A faulty escape stays as it is, where Angus's
 * decoder takes {@code =-1} for the end of the data.
 */
final class LineDecoder extends InputStream {
  private static final int LOOKAHEAD = 80;

  private final InputStream in;
  private final boolean quoted;
  private final boolean toLineFeeds;
  private final byte[] buffer = new byte[2048];
  private int position;
  private int limit;
  private boolean drained;

  LineDecoder(InputStream in, boolean quoted, boolean toLineFeeds) {
    this.in = in;
    this.quoted = quoted;
    this.toLineFeeds = toLineFeeds;
  }

  @Override
  public int read() throws IOException {
    while (fill()) {
      int c = buffer[position++] & 0xff;
      if (c == '=' && quoted) {
        if (position + 1 < limit
            && HexFormat.isHexDigit(buffer[position])
            && HexFormat.isHexDigit(buffer[position + 1])) {
          return HexFormat.fromHexDigit(buffer[position++]) * 16
              + HexFormat.fromHexDigit(buffer[position++]);
        }
        if (!skipSoftBreak()) {
          return c;
        }
      } else if (c != '\r' || !toLineFeeds || position == limit || buffer[position] != '\n') {
        return c;
      }
    }
    return -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    for (int count = 0; count < length; count++) {
      while (count + 1 < length
          && position < limit
          && buffer[position] != '='
          && buffer[position] != '\r') {
        into[offset + count++] = buffer[position++];
      }
      int c = read();
      if (c < 0) {
        return count == 0 ? -1 : count;
      }
      into[offset + count] = (byte) c;
    }
    return length;
  }

  private boolean skipSoftBreak() {
    int i = position;
    while (i < limit && (buffer[i] == ' ' || buffer[i] == '\t' || buffer[i] == '\r')) {
      i++;
    }
    boolean soft = i == limit ? drained : buffer[i] == '\n';
    position = soft ? Math.min(i + 1, limit) : position;
    return soft;
  }

  private boolean fill() throws IOException {
    if (!drained && limit - position < LOOKAHEAD) {
      System.arraycopy(buffer, position, buffer, 0, limit - position);
      limit -= position;
      position = 0;
      limit += in.readNBytes(buffer, limit, buffer.length - limit);
      drained = limit < buffer.length;
    }
    return position < limit;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
