package kombridge.system;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.Wire;

/**
 * A Postfix of its own on loopback, which can deliver only to the gateway and to the site's sink.
 */
final class Postfix implements AutoCloseable {
  final int port = Ports.free();
  private final Path folder;
  private final Process master;

  /** The texts are added to main.cf and master.cf. */
  Postfix(Site site, String main, String services) throws IOException {
    folder = Files.createDirectories(site.folder.resolve("postfix"));
    Files.createDirectories(folder.resolve("queue"));
    Files.writeString(
        folder.resolve("main.cf"),
        """
        compatibility_level = 3.6
        queue_directory = %1$s/queue
        data_directory = %1$s/data
        myhostname = mx.example.org
        mydestination = example.org
        inet_interfaces = 127.0.0.1
        inet_protocols = ipv4
        mynetworks = 127.0.0.0/8
        relayhost = [127.0.0.1]:%2$d
        smtp_dns_support_level = disabled
        smtpd_peername_lookup = no
        alias_maps =
        alias_database =
        biff = no
        maillog_file_prefixes = %1$s
        maillog_file = %1$s/log
        address_verify_poll_delay = 1s
        address_verify_poll_count = 20
        """
                .formatted(folder, site.sink.port)
            + main);
    String standard =
        """
        pickup unix n - n 60 1 pickup
        cleanup unix n - n - 0 cleanup
        qmgr unix n - n 300 1 qmgr
        rewrite unix - - n - - trivial-rewrite
        bounce unix - - n - 0 bounce
        defer unix - - n - 0 bounce
        trace unix - - n - 0 bounce
        verify unix - - n - 1 verify
        flush unix n - n - 0 flush
        proxymap unix - - n - - proxymap
        smtp unix - - n - - smtp
        lmtp unix - - n - - lmtp
        local unix - n n - - local
        error unix - - n - - error
        retry unix - - n - - error
        anvil unix - - n - 1 anvil
        scache unix - - n - 1 scache
        postlog unix-dgram n - n - 1 postlogd
        127.0.0.1:%d inet n - n - - smtpd
        """
            .formatted(port);
    Files.writeString(folder.resolve("master.cf"), standard + services);
    master =
        Processes.start(
            new ProcessBuilder("postfix", "-c", folder.toString(), "start-fg")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile()));
    eventually(
        () -> {
          assertThat(master.isAlive()).as(this::log).isTrue();
          new Wire(port).close();
        });
  }

  String send(String mail, String recipient) throws IOException {
    try (Wire wire = new Wire(port)) {
      wire.say("EHLO client.example.com");
      return wire.send(Site.JOE, mail, recipient);
    }
  }

  void flush() {
    Processes.run("postqueue", "-c", folder.toString(), "-f").ok();
  }

  String log() {
    return Processes.text(folder.resolve("output")) + Processes.text(folder.resolve("log"));
  }

  @Override
  public void close() {
    Processes.run("postfix", "-c", folder.toString(), "stop");
    master.onExit().orTimeout(1, TimeUnit.MINUTES).join();
  }
}
