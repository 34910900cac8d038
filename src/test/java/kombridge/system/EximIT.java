package kombridge.system;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.IntStream;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import kombridge.rig.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The files in conf/exim with Debian's Exim. It cannot be installed beside Postfix, so
 * scripts/test-system unpacks it.
 */
@Tag("system")
class EximIT extends SiteTest {
  private static final Path ROOT = Path.of(".cache/debian").toAbsolutePath();

  private final int port = Ports.free();
  private Process exim;

  @BeforeEach
  void startExim() throws IOException {
    int lmtp = Ports.free();
    site.set("lmtp.listen", "127.0.0.1:" + lmtp).set("relay.port", port);
    Files.setPosixFilePermissions(site.folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path folder = site.folder.resolve("exim");
    Processes.run("install", "-d", "-o", "daemon", "-g", "daemon", folder.toString()).ok();
    Files.copy(ROOT.resolve("usr/sbin/exim4"), folder.resolve("exim4"));
    Processes.run(
            "sh",
            "-c",
            "cp $0/usr/lib/*/libidn.so* $0/usr/lib/*/libgnutls-dane.so* $1 && chmod 755 $1/exim4",
            ROOT.toString(),
            folder.toString())
        .ok();
    Files.writeString(
        folder.resolve("exim4.conf"),
        """
        primary_hostname = mx.example.org
        exim_path = %1$s/exim4
        spool_directory = %1$s/spool
        log_file_path = %1$s/%%slog
        keep_environment = LD_LIBRARY_PATH
        local_interfaces = 127.0.0.1
        daemon_smtp_ports = %2$d
        tls_advertise_hosts =
        acl_smtp_rcpt = check
        begin acl
        check:
        %3$s
          accept
        begin routers
        %4$s
        outside:
          driver = manualroute
          route_list = * 127.0.0.1
          self = send
          transport = sink
        begin transports
        %5$s
        sink:
          driver = smtp
          port = %6$d
          allow_localhost
        """
            .formatted(
                folder,
                port,
                conf("acl"),
                conf("router"),
                conf("transport").replace("2424", Integer.toString(lmtp)),
                site.sink.port));
    // The name of its user is compiled in, so that user is made where only Exim sees it.
    String script =
        """
        for file in passwd group; do
          sed 's/^daemon:/Debian-exim:/' /etc/$file >$0/$file && mount --bind $0/$file /etc/$file
        done
        exec $0/exim4 -C $0/exim4.conf -bdf
        """;
    ProcessBuilder builder =
        new ProcessBuilder("unshare", "--mount", "sh", "-c", script, folder.toString());
    builder.environment().put("LD_LIBRARY_PATH", folder.toString());
    exim =
        Processes.start(
            builder.redirectErrorStream(true).redirectOutput(folder.resolve("output").toFile()));
    eventually(
        () -> {
          assertThat(exim.isAlive()).as(this::log).isTrue();
          new Wire(port).close();
        });
  }

  @AfterEach
  void stopExim() {
    exim.destroy();
    exim.onExit().join();
  }

  private static String conf(String name) throws IOException {
    return Files.readString(Path.of("conf/exim", name));
  }

  private String log() {
    return Processes.text(site.folder.resolve("exim/output"))
        + Processes.text(site.folder.resolve("exim/mainlog"));
  }

  private String send(String mail, String recipient) throws IOException {
    try (Wire wire = new Wire(port)) {
      wire.say("EHLO client.example.com");
      return wire.send(Site.JOE, mail, recipient);
    }
  }

  @Test
  void eximVerifiesRecipientsAndRelaysAWholeListWithNoQueueRun() throws IOException {
    site.set(
            site.dev,
            "subscribers",
            IntStream.range(0, 24).mapToObj(i -> "s" + i + "@example.com").toList())
        .serve();
    assertThat(send(mail("x"), Site.at("nobody"))).as(this::log).startsWith("550");
    assertThat(send(mail("in"), Site.DEV)).as(this::log).startsWith("250");
    eventually(
        () ->
            assertThat(site.admin.texts())
                .as(this::log)
                .extracting(Text::subject)
                .containsExactly("in"));

    site.alice.write(site.dev, "out\nx");
    eventually(() -> assertThat(site.sink.about("out")).as(this::log).hasSize(25));
  }
}
