package kombridge.smtp;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import kombridge.mime.ChunkedInput;

/**
 * The mail that follows DATA, without its dot-stuffing. Only CRLF, a dot and CRLF ends it, and
 * nothing after that is read. A connection that ends first is an {@link EOFException}.
 */
final class DataStream extends ChunkedInput {
  private enum State {
    LINE_START,
    IN_LINE,
    AFTER_CR,
    AFTER_DOT,
    AFTER_DOT_CR,
    ENDED
  }

  private final InputStream in;
  private final byte[] raw = new byte[4096];
  private final ByteBuffer ready = ByteBuffer.allocate(raw.length + 1).limit(0);
  private State state = State.LINE_START;

  /** The stream must support marks. */
  DataStream(InputStream in) {
    this.in = in;
  }

  /**
   * Reads on to the end, so that no line of a refused mail runs as a command. False if it is too
   * far.
   */
  boolean drain(long most) throws IOException {
    for (long left = most; unread().hasRemaining(); ready.position(ready.limit())) {
      left -= ready.remaining();
      if (left < 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected ByteBuffer unread() throws IOException {
    while (!ready.hasRemaining() && state != State.ENDED) {
      in.mark(raw.length);
      int count = in.read(raw);
      if (count < 0) {
        throw new EOFException("the connection ended in the middle of a mail");
      }
      ready.clear();
      int used = 0;
      while (used < count && state != State.ENDED) {
        take(raw[used++]);
      }
      ready.flip();
      in.reset();
      in.skipNBytes(used);
    }
    return ready;
  }

  private void take(byte b) {
    if (state == State.LINE_START && b == '.') {
      state = State.AFTER_DOT;
    } else if (state == State.AFTER_DOT && b == '\r') {
      state = State.AFTER_DOT_CR;
    } else if (state == State.AFTER_DOT_CR && b == '\n') {
      state = State.ENDED;
    } else {
      if (state == State.AFTER_DOT_CR) {
        ready.put((byte) '\r');
      }
      ready.put(b);
      state =
          b == '\r'
              ? State.AFTER_CR
              : b == '\n' && state == State.AFTER_CR ? State.LINE_START : State.IN_LINE;
    }
  }
}
