package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apiguardian.api.API;

/** A stream whose bytes are made ready a chunk at a time. */
@API(status = INTERNAL)
public abstract class ChunkedInput extends InputStream {
  protected ChunkedInput() {}

  /** The bytes that have not been read, or else the next chunk. It is empty only at the end. */
  protected abstract ByteBuffer unread() throws IOException;

  @Override
  public final int read() throws IOException {
    ByteBuffer chunk = unread();
    return chunk.hasRemaining() ? chunk.get() & 0xff : -1;
  }

  @Override
  public final int read(byte[] buffer, int offset, int length) throws IOException {
    ByteBuffer chunk = unread();
    if (!chunk.hasRemaining()) {
      return -1;
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(buffer, offset, count);
    return count;
  }
}
