package kombridge.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import kombridge.mime.Mbox;
import org.apiguardian.api.API;

/** The mails in an mbox, a gzipped mbox, a Maildir, a folder of such files, or a single mail. */
@API(status = INTERNAL)
public final class Archive {
  /** Takes one mail, which it must have read when it returns. */
  interface Reader {
    void read(Path file, Mbox.Item mail) throws IOException, InterruptedException;
  }

  private final List<Path> files;
  private final boolean maildir;

  public Archive(Path path) throws IOException {
    maildir = Files.isDirectory(path.resolve("cur")) || Files.isDirectory(path.resolve("new"));
    List<Path> found = new ArrayList<>(Files.isDirectory(path) ? List.of() : List.of(path));
    for (Path folder :
        (maildir ? Stream.of(path.resolve("cur"), path.resolve("new")) : Stream.of(path))
            .filter(Files::isDirectory)
            .toList()) {
      try (Stream<Path> listed = Files.list(folder)) {
        listed
            .filter(file -> Files.isRegularFile(file) && !name(file).startsWith("."))
            .forEach(found::add);
      }
    }
    // A Maildir's names start with the time of arrival, in seconds.
    found.sort(
        Comparator.comparing((Path file) -> name(file).replaceFirst("(?s)\\D.*", "").length())
            .thenComparing(Archive::name));
    files = found;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  public long size() {
    return files.stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /** Reads each mail as a stream, and tells how many bytes of the files each step has taken. */
  void forEach(LongConsumer progress, Reader reader) throws IOException, InterruptedException {
    for (Path file : files) {
      try (InputStream in = open(file, progress)) {
        if (maildir || name(file).toLowerCase(Locale.ROOT).endsWith(".eml")) {
          reader.read(file, Mbox.single(in));
          continue;
        }
        Mbox mbox = new Mbox(in);
        for (Optional<Mbox.Item> mail = mbox.next(); mail.isPresent(); mail = mbox.next()) {
          reader.read(file, mail.get());
        }
      } catch (ZipException | EOFException e) {
        throw new ZipException(file + " is damaged: " + e.getMessage());
      }
    }
  }

  private static InputStream open(Path file, LongConsumer progress) throws IOException {
    PushbackInputStream in =
        new PushbackInputStream(
            new FileInputStream(file.toFile()) {
              @Override
              public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                progress.accept(Math.max(count, 0));
                return count;
              }
            },
            2);
    byte[] magic = in.readNBytes(2);
    in.unread(magic);
    return Arrays.equals(magic, new byte[] {0x1f, (byte) 0x8b})
        ? new GZIPInputStream(in, 1 << 16)
        : in;
  }
}
