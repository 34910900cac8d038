package kombridge.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * SQLite's native library. The driver unpacks it into a temporary folder at each start, which is
 * slow and fails where that folder may hold no programs, unless there is a copy beside the program.
 */
public final class NativeLibrary {
  private NativeLibrary() {}

  static void preferUnpacked() {
    folder()
        .filter(Files::isDirectory)
        .ifPresent(folder -> System.setProperty("org.sqlite.lib.path", folder.toString()));
  }

  /** Makes the copy. A daemon that has the old one loaded keeps it. */
  public static void unpack() throws IOException {
    String name = LibraryLoaderUtil.getNativeLibName();
    try (InputStream in =
        LibraryLoaderUtil.class.getResourceAsStream(
            LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
      if (in != null) {
        Files.copy(
            in,
            Files.createDirectories(folder().orElseThrow()).resolve(name),
            StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private static Optional<Path> folder() {
    return Optional.ofNullable(System.getProperty("kombridge.home"))
        .map(home -> Path.of(home, "native"));
  }
}
