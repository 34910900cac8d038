package kombridge.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class JavaApiTest {
  private static final Path CLASSES = Path.of("target/classes");

  @Test
  void everyReleasedTypeAndMemberRemains() throws IOException {
    Set<String> gone = new TreeSet<>(Released.lines("java-api.txt"));
    assertThat(gone).filteredOn(line -> line.matches("[\\w.]+")).hasSize(116);
    gone.removeAll(JavaApi.describe(CLASSES, true));
    assertThat(gone).isEmpty();
  }

  @Test
  void whatHasBecomePublicSinceIsMarkedInternalUnlessItIsInKom() throws IOException {
    Set<String> added = JavaApi.describe(CLASSES, false);
    added.removeAll(Set.copyOf(Released.lines("java-api.txt")));
    assertThat(added).filteredOn(line -> !line.startsWith("kom.")).isEmpty();
  }
}
