package kombridge.store;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** A raw mail: in memory if it is small, else in a file of the spool. */
public final class Blob {
  /** Reads a blob that is a file. */
  public interface FileReader<T> {
    T read(Path file) throws IOException;
  }

  final byte[] data;
  final Optional<Path> file;
  final long size;

  Blob(byte[] data, Optional<Path> file, long size) {
    this.data = data;
    this.file = file;
    this.size = size;
  }

  /** The array must not be changed afterwards. */
  public static Blob of(byte[] data) {
    return new Blob(data, Optional.empty(), data.length);
  }

  public <T> T as(Function<byte[], T> fromBytes, FileReader<T> fromFile) throws IOException {
    return file.isPresent() ? fromFile.read(file.get()) : fromBytes.apply(data);
  }

  public InputStream open() throws IOException {
    return this.<InputStream>as(ByteArrayInputStream::new, Files::newInputStream);
  }

  public long size() {
    return size;
  }

  /** Gives back the space of a blob that no entry has come to use. */
  public void discard() {
    file.ifPresent(path -> path.toFile().delete());
  }
}
