package kombridge.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import kombridge.kom.Bytes;

/** Starts programs, none of which outlives this JVM. */
public final class Processes {
  /** How a program ended, and what it printed. */
  public record Result(int status, Bytes bytes, String err) {
    public String out() {
      return bytes.text();
    }

    /** The output of a run that must have succeeded. */
    public String ok() {
      assertThat(status).as("the exit status, after: %s%s", out(), err).isZero();
      return out();
    }
  }

  private static final Set<Process> STARTED = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> STARTED.forEach(Process::destroyForcibly)));
  }

  private Processes() {}

  public static Process start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    STARTED.removeIf(earlier -> !earlier.isAlive());
    STARTED.add(process);
    return process;
  }

  public static Result run(String... command) {
    return run(new ProcessBuilder(command), new byte[0]);
  }

  public static Result run(ProcessBuilder builder, byte[] input) {
    try {
      Path folder = Files.createTempDirectory("kombridge-run");
      try {
        Process process =
            start(
                builder
                    .redirectInput(Files.write(folder.resolve("in"), input).toFile())
                    .redirectOutput(folder.resolve("out").toFile())
                    .redirectError(folder.resolve("err").toFile()));
        int status = process.onExit().orTimeout(20, TimeUnit.MINUTES).join().exitValue();
        return new Result(
            status,
            Bytes.copyOf(Files.readAllBytes(folder.resolve("out"))),
            text(folder.resolve("err")));
      } finally {
        deleteTree(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Process signal(Process process, String name) {
    run("sh", "-c", "kill -" + name + " " + process.pid()).ok();
    return process;
  }

  /** The file's text; empty if it is not there. */
  public static String text(Path file) {
    try {
      return Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void deleteTree(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
