package kombridge.store;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;

/**
 * All making of files. They are for their owner alone. Those of the store belong to the owner of
 * their folder, so that a command run by root leaves nothing that the service cannot use.
 */
public final class PrivateFiles {
  /** Writes a file's content. */
  public interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  private PrivateFiles() {}

  /** Makes the folder, and any above it, unless it is there. */
  static void folder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder.resolveSibling(""));
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      adopt(folder);
      sync(folder.resolveSibling(""));
    }
  }

  /** Opens a file of the store for writing, and makes it if it is not there. */
  static FileChannel open(Path file) throws IOException {
    return open(file, true);
  }

  private static FileChannel open(Path file, boolean inStore) throws IOException {
    FileChannel channel =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    try {
      if (inStore) {
        adopt(file);
      }
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Replaces the file, wholly or not at all. The file and its folder are on disk on return. */
  public static void write(Path target, Writer content) throws IOException {
    write(target, content, false);
  }

  static void writeInStore(Path target, Writer content) throws IOException {
    write(target, content, true);
  }

  private static void write(Path target, Writer content, boolean inStore) throws IOException {
    Path file = target.toAbsolutePath();
    Path partial = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID() + ".part");
    try (FileChannel channel = open(partial, inStore)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
      content.writeTo(out);
      out.flush();
      channel.force(true);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      sync(file.resolveSibling(""));
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  static void sync(Path folder) throws IOException {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    }
  }

  private static void adopt(Path path) throws IOException {
    Path folder = path.resolveSibling("");
    if (System.getProperty("user.name").equals("root")
        && !Files.getOwner(path).equals(Files.getOwner(folder))) {
      Files.getFileAttributeView(path, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setOwner(Files.getOwner(folder));
    }
  }
}
