package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apiguardian.api.API;

/** A raw mail: in memory if it is small, else in a file of the spool. */
public final class Blob {
  /** Reads a blob that is a file. */
  public interface FileReader<T> {
    T read(Path file) throws IOException;
  }

  final byte[] data;
  final Optional<Path> file;
  final long size;

  /** The CRC-32C that it was written with, if that is known. */
  final Optional<Long> checksum;

  private volatile boolean verified;

  private Blob(
      byte[] data, Optional<Path> file, long size, Optional<Long> checksum, boolean verified) {
    this.data = data;
    this.file = file;
    this.size = size;
    this.checksum = checksum;
    this.verified = verified;
  }

  /** The array must not be changed afterwards. */
  public static Blob of(byte[] data) {
    CRC32C sum = new CRC32C();
    sum.update(data);
    return written(data, Optional.empty(), data.length, sum.getValue());
  }

  static Blob written(byte[] data, Optional<Path> file, long size, long checksum) {
    return new Blob(data, file, size, Optional.of(checksum), true);
  }

  /** A blob that has lain in the store, and so is verified before it is read. */
  static Blob stored(byte[] data, Optional<Path> file, long size, Optional<Long> checksum) {
    return new Blob(data, file, size, checksum, false);
  }

  /** Stands for a row that cannot be read. No bytes have its checksum. */
  static Blob lost() {
    return stored(new byte[0], Optional.empty(), 0, Optional.of(-1L));
  }

  /**
   * Every way of reading does this first.
   *
   * @throws PermanentFailure if the bytes are not those that were stored
   */
  @API(status = INTERNAL)
  public void verify() throws IOException {
    if (verified) {
      return;
    }
    CRC32C sum = new CRC32C();
    sum.update(data);
    if (file.isPresent()) {
      PermanentFailure.unlessLengthIs(size, file.get());
      try (InputStream in = new CheckedInputStream(Files.newInputStream(file.get()), sum)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    if (checksum.filter(written -> written != sum.getValue()).isPresent()) {
      throw new PermanentFailure(
          "damaged: the mail in "
              + file.map(Path::toString).orElse(Store.DATABASE)
              + " has changed since it was stored");
    }
    verified = true;
  }

  public <T> T as(Function<byte[], T> fromBytes, FileReader<T> fromFile) throws IOException {
    verify();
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
