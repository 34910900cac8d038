package kombridge.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import kombridge.rig.Processes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class PackageIT {
  @TempDir Path folder;

  private static String deb() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("target"))) {
      return files
          .map(Path::toAbsolutePath)
          .map(Path::toString)
          .filter(name -> name.endsWith(".deb"))
          .findFirst()
          .orElseThrow();
    }
  }

  @Test
  void lintianFindsNoError() throws IOException {
    assertThat(Processes.run("lintian", "--allow-root", deb()).ok())
        .doesNotContain("E: ", "codeless-jar");
  }

  @Test
  void thePackageHasSqliteForEachOfDebiansProcessorsAndTheTarballForOtherSystemsToo()
      throws IOException {
    Processes.run("dpkg", "-x", deb(), folder.toString()).ok();
    assertThat(sqliteBuilds(folder.resolve("usr")))
        .contains("Linux/x86_64", "Linux/aarch64", "Linux/armv7")
        .containsExactlyElementsOf(
            sqliteBuilds(Path.of("target/stage")).stream()
                .filter(build -> build.startsWith("Linux/"))
                .toList());
    assertThat(sqliteBuilds(Path.of("target/stage")))
        .contains("FreeBSD/x86_64", "Linux-Musl/x86_64", "Mac/aarch64");
    assertThat(Files.size(Path.of(deb()))).isLessThan(18_000_000);
  }

  private static List<String> sqliteBuilds(Path prefix) throws IOException {
    try (DirectoryStream<Path> found =
            Files.newDirectoryStream(prefix.resolve("share/kombridge/lib"), "sqlite-jdbc-*");
        ZipFile jar = new ZipFile(found.iterator().next().toFile())) {
      return jar.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.matches("org/sqlite/native/.*[^/]"))
          .map(name -> name.replaceAll("org/sqlite/native/|/[^/]*$", ""))
          .toList();
    }
  }

  @Test
  void theUnitIsSandboxedAndLetsAJvmRun() throws IOException {
    assertThat(
            Processes.run(
                    "systemd-analyze",
                    "security",
                    "--offline=true",
                    "--threshold=20",
                    Path.of("systemd/kombridge.service").toAbsolutePath().toString())
                .ok())
        .contains("Overall exposure");
    assertThat(Files.readAllLines(Path.of("systemd/kombridge.service")))
        .contains("RestartPreventExitStatus=78")
        .noneMatch(line -> line.startsWith("MemoryDenyWriteExecute"));
  }

  /** In a mount namespace, where the machine's own folders only seem to change. */
  @Test
  void thePackageInstallsAndItsRemovalKeepsTheState() throws IOException {
    String script =
        """
        set -e
        mount -t tmpfs none $0
        mount -t tmpfs none /run
        for top in etc usr var; do
          mkdir $0/$top $0/$top.work
          mount -t overlay none -o lowerdir=/$top,upperdir=$0/$top,workdir=$0/$top.work /$top
        done
        dpkg -i $1
        stat -c '%U %a' /var/lib/kombridge
        ls /usr/share/kombridge /usr/share/kombridge/native /etc/systemd/system/multi-user.target.wants
        komimportmail --version
        systemd-analyze verify kombridge.service
        touch /var/lib/kombridge/precious
        dpkg -P kombridge
        ls /var/lib/kombridge
        test ! -e /usr/share/kombridge
        """;
    assertThat(
            Processes.run("unshare", "--mount", "sh", "-c", script, folder.toString(), deb()).ok())
        .contains(
            "kombridge 700", "kombridge.jsa", "libsqlitejdbc.so", "kombridge.service", "precious");
  }

  @Test
  void theTarballRunsThroughALinkAndHasItsManualAndCompletion() {
    String script =
        """
        set -e
        mkdir "$0/a b"
        tar -xf target/kombridge-*.tar.gz -C "$0/a b" --strip-components=1
        cd $0
        ln -s "a b/bin/kombridge" link
        ./link --version
        MANWIDTH=200 man -l "a b/share/man/man1/kombridge.1.gz"
        . "a b/share/bash-completion/completions/kombridge" || true
        complete -p kombridge
        """;
    assertThat(Processes.run("bash", "-c", script, folder.toString()).ok())
        .contains("kombridge queue release", "--with-hdr", "_complete_kombridge");
  }
}
