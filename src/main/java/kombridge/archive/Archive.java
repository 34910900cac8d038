package kombridge.archive;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongConsumer;

/** A file of mail, or a folder of such files. */
public final class Archive {
  private final Path path;
  private final List<Path> files;

  public Archive(Path path) throws IOException {
    this.path = path;
    this.files = Files.isDirectory(path) ? Folders.files(path) : List.of(path);
  }

  public long size() {
    return files.stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /** Whether it is one file that the operator has named, and not all that a folder holds. */
  boolean isFile(String name) {
    return path.toString().equals(name);
  }

  /** Whether its mails come in an order of their own, as in one mbox. */
  boolean isInOrder() {
    return !Files.isDirectory(path) && !path.toString().matches("(?is).*\\.zip");
  }

  /** Reads each mail as a stream, and tells how many bytes of the files each step has taken. */
  public void forEach(LongConsumer progress, MailFile.Visitor visitor)
      throws IOException, InterruptedException {
    for (Path file : files) {
      try (InputStream in =
          new FileInputStream(file.toFile()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              int count = super.read(buffer, offset, length);
              progress.accept(Math.max(count, 0));
              return count;
            }
          }) {
        MailFile.read(file.toString(), in, Folders.holdsOneMail(file.toString()), visitor);
      }
    }
  }
}
