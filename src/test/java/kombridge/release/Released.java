package kombridge.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The files that say what has been released. Their folder's README tells how they are made. */
public final class Released {
  public static final Path FOLDER = Path.of("src/test/resources/release");

  private Released() {}

  /** The folder with the sample store and the sample backup of a format. */
  public static Path samples(int format) {
    return FOLDER.resolve("format-" + format);
  }

  static List<String> lines(String name) throws IOException {
    return Files.readAllLines(FOLDER.resolve(name));
  }
}
