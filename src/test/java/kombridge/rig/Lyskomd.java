package kombridge.rig;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.Call;
import kombridge.kom.ConfNo;

/** A real lyskomd on loopback with a new database. Person 5 is its administrator. */
public final class Lyskomd implements AutoCloseable {
  private static final Path ROOT =
      Path.of(
              requireNonNullElse(
                  System.getenv("LYSKOMD_ROOT"),
                  Files.exists(Path.of("/usr/sbin/lyskomd")) ? "/" : ".cache/debian"))
          .toAbsolutePath();
  private static final List<String> FILES =
      List.of(
          "Data file",
          "Backup file",
          "Backup file 2",
          "Lock file",
          "Text file",
          "Number file",
          "Number temp file",
          "Connection status file",
          "Connection status temp file",
          "Log file",
          "Log statistics",
          "Memory usage file",
          "Pid file",
          "Status file",
          "Nologin file");

  public final int port = Ports.free();
  private final Path folder;
  private Process process;

  /** The settings are further lines of lyskomd.conf. */
  public Lyskomd(Path folder, String... settings) throws IOException {
    if (!Files.exists(ROOT.resolve("usr/sbin/lyskomd"))) {
      throw new IOException(
          "no lyskomd under " + ROOT + "; scripts/test gets one, or set LYSKOMD_ROOT");
    }
    this.folder = Files.createDirectories(folder);
    Path defaults = ROOT.resolve("usr/share/lyskom-server/default");
    Files.copy(defaults.resolve("lyskomd-data-en"), folder.resolve("Data-file"));
    Files.copy(defaults.resolve("lyskomd-texts"), folder.resolve("Text-file"));
    Files.copy(defaults.resolve("number.txt"), folder.resolve("Number-file"));
    configure(settings);
    start();
  }

  /** Takes effect at the next start. */
  public void configure(String... settings) throws IOException {
    // Where IPv6 is there, lyskomd makes an IPv6 socket and cannot bind it to an IPv4 address.
    String host = Files.exists(Path.of("/proc/net/if_inet6")) ? "::ffff:127.0.0.1" : "127.0.0.1";
    List<String> lines =
        new ArrayList<>(
            List.of(
                "Prefix: " + folder,
                "Client host: " + host,
                "Client port: " + port,
                "Core directory: .",
                "Garb: off",
                "Ident-authentication: off",
                "Force ISO 8859-1: yes",
                "Max conferences: 4000",
                "Aux-item definition file: " + ROOT.resolve("etc/lyskom-server/aux-items.conf")));
    FILES.forEach(name -> lines.add(name + ": " + name.replace(' ', '-')));
    lines.addAll(List.of(settings));
    if (lines.stream().noneMatch(line -> line.startsWith("Max texts"))) {
      lines.add("Max texts: 1000000");
    }
    Files.write(folder.resolve("lyskomd.conf"), lines);
  }

  public void start() throws IOException {
    // Now and then lyskomd misreads the lock that a killed one has left, and will not start.
    Files.deleteIfExists(folder.resolve("Lock-file"));
    ProcessBuilder builder =
        new ProcessBuilder(
                ROOT.resolve("usr/sbin/lyskomd").toString(),
                "-f",
                folder.resolve("lyskomd.conf").toString())
            .directory(folder.toFile())
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("output").toFile()));
    if (ROOT.getNameCount() > 0) {
      try (Stream<Path> libraries =
          Files.find(
              ROOT,
              4,
              (path, attributes) ->
                  path.getFileName().toString().matches("lib(oop|adns).*\\.so.*"))) {
        builder
            .environment()
            .put(
                "LD_LIBRARY_PATH",
                libraries
                    .map(path -> path.getParent().toString())
                    .distinct()
                    .collect(joining(":")));
      }
    }
    process = Processes.start(builder);
    eventually(
        () -> {
          assertThat(process.isAlive())
              .as(() -> "lyskomd runs: " + Processes.text(folder.resolve("output")))
              .isTrue();
          new Socket(InetAddress.getLoopbackAddress(), port).close();
        });
  }

  /** Saves the database and stops. */
  public void stop() {
    Processes.signal(process, "TERM").onExit().join();
  }

  /** Loses all since the last save. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  public void signal(String name) {
    Processes.signal(process, name);
  }

  public Person admin() throws IOException {
    Person admin = new Person(port, new ConfNo(5), "gazonk");
    admin.kom.call(Call.named("enable", 42).add(255).done());
    return admin;
  }

  @Override
  public void close() {
    kill();
  }
}
