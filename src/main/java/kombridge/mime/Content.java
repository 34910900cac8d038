package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/** Bytes that can be read any number of times, without having to fit in memory. */
public final class Content {
  /** Opens the bytes at an offset. */
  interface Source {
    InputStream open(long offset) throws IOException;
  }

  private final Source source;
  private final long start;
  private final long size;

  private Content(Source source, long start, long size) {
    this.source = source;
    this.start = start;
    this.size = size;
  }

  /** The array must not be changed afterwards. */
  public static Content of(byte[] data) {
    return new Content(
        offset -> new ByteArrayInputStream(data, (int) offset, data.length), 0, data.length);
  }

  public static Content of(Path file) throws IOException {
    return new Content(
        offset -> {
          InputStream in = new FileInputStream(file.toFile());
          in.skipNBytes(offset);
          return in;
        },
        0,
        Files.size(file));
  }

  /** These bytes as they come out of a decoder, which runs again at each reading. */
  Content through(UnaryOperator<InputStream> decoder) throws IOException {
    Source decoded =
        offset -> {
          InputStream in = decoder.apply(open());
          in.skipNBytes(offset);
          return in;
        };
    try (InputStream in = decoded.open(0)) {
      if (size > 1 << 18) {
        return new Content(decoded, 0, in.transferTo(OutputStream.nullOutputStream()));
      }
      byte[] start = new byte[(int) size + 1];
      int count = in.readNBytes(start, 0, start.length);
      if (count < start.length) {
        return of(start).slice(0, count);
      }
      return of(new SequenceInputStream(new ByteArrayInputStream(start), in).readAllBytes());
    }
  }

  Content slice(long from, long to) {
    return new Content(source, start + from, Math.max(0, to - from));
  }

  public long size() {
    return size;
  }

  public InputStream open() throws IOException {
    InputStream in = source.open(start);
    return new InputStream() {
      private long left = size;

      @Override
      public int read() throws IOException {
        return left-- > 0 ? in.read() : -1;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = left <= 0 ? -1 : in.read(buffer, offset, (int) Math.min(length, left));
        left -= Math.max(count, 0);
        return count;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  public byte[] bytes() throws IOException {
    return first(Math.toIntExact(size));
  }

  /** At most so many bytes from the start. */
  @API(status = INTERNAL)
  public byte[] first(int count) throws IOException {
    try (InputStream in = open()) {
      byte[] data = new byte[(int) Math.min(count, size)];
      in.readNBytes(data, 0, data.length);
      return data;
    }
  }

  @API(status = INTERNAL)
  public boolean hasSameBytes(Content other) throws IOException {
    if (size != other.size) {
      return false;
    }
    try (InputStream ours = open();
        InputStream theirs = other.open()) {
      for (byte[] block = ours.readNBytes(8192); block.length > 0; block = ours.readNBytes(8192)) {
        if (!Arrays.equals(block, theirs.readNBytes(block.length))) {
          return false;
        }
      }
      return true;
    }
  }

  public void writeTo(OutputStream out) throws IOException {
    try (InputStream in = open()) {
      in.transferTo(out);
    }
  }
}
