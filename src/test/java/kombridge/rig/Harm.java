package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Damages the files of a store that nobody has open. */
public final class Harm {
  private static final int PAGE = 4096;

  private Harm() {}

  /**
   * Zeroes the nth of the database's pages that hold the words; a negative n counts from the end.
   */
  public static void zeroPage(Path state, String words, int nth) throws IOException {
    Path file = state.resolve("kombridge.db");
    byte[] data = Files.readAllBytes(file);
    int[] pages =
        IntStream.iterate(0, at -> at < data.length, at -> at + PAGE)
            .filter(at -> new String(data, at, PAGE, ISO_8859_1).contains(words))
            .toArray();
    int start = pages[Math.floorMod(nth, pages.length)];
    Arrays.fill(data, start, start + PAGE, (byte) 0);
    Files.write(file, data);
  }

  /** Changes the length of the one file in the folder. */
  public static void resize(Path folder, int by) throws IOException {
    Path file = onlyFile(folder);
    byte[] data = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(data, data.length + by));
  }

  public static Path onlyFile(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.findFirst().orElseThrow();
    }
  }
}
