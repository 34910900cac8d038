package kombridge.system;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.AuxTag;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The files in conf/ with a real Postfix. The user {@code daemon} stands in for the service's. */
@Tag("system")
class NeighboursIT extends SiteTest {
  private static final List<String> AS_SERVICE =
      List.of("setpriv", "--reuid=daemon", "--regid=daemon", "--clear-groups");

  private String launcher;

  @BeforeEach
  void installForAnotherUser() throws IOException {
    Files.setPosixFilePermissions(site.folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Processes.run("cp", "-r", "target/stage", site.folder.resolve("usr").toString()).ok();
    Processes.run(
            "install", "-d", "-m", "700", "-o", "daemon", "-g", "daemon", site.state.toString())
        .ok();
    launcher = site.folder.resolve("usr/bin/kombridge").toString();
    runAs(AS_SERVICE);
  }

  private void runAs(List<String> user) {
    site.launcher = Stream.concat(user.stream(), Stream.of(launcher)).toList();
  }

  private void giveConfigToService() throws IOException {
    site.writeConfig();
    Processes.run("chown", "daemon", site.config.toString()).ok();
  }

  private String conf(String name) throws IOException {
    return Files.readString(Path.of("conf", name))
        .replace("user=kombridge", "user=daemon")
        .replace("/usr/bin/kombridge deliver", launcher + " deliver --config=" + site.config);
  }

  private List<String> subjects() throws IOException {
    return site.admin.texts().stream().map(Text::subject).toList();
  }

  @Test
  void postfixVerifiesRecipientsCarriesBothWaysAndKeepsMailWhileTheGatewayIsDown()
      throws IOException {
    String lmtp = "127.0.0.1:" + Ports.free();
    try (Postfix postfix =
        new Postfix(site, conf("postfix/lmtp.cf").replace("127.0.0.1:2424", lmtp), "")) {
      site.set("lmtp.listen", lmtp).set("relay.port", postfix.port);
      giveConfigToService();
      site.serve();
      assertThat(postfix.send(mail("x"), Site.at("nobody")))
          .as(postfix::log)
          .startsWith("550")
          .contains("no such recipient");
      assertThat(postfix.send(mail("in", "x", "Message-ID: <in@x>"), Site.DEV)).startsWith("250");
      eventually(() -> assertThat(subjects()).containsExactly("in"));
      site.alice.write(site.dev, "out\nx", Misc.commentTo(new TextNo(1)));
      assertThat(site.sink.await("out").raw())
          .contains("by mx.example.org (Postfix)", "In-Reply-To: <in@x>");
      site.stop();
      assertThat(postfix.send(mail("kept"), Site.DEV)).startsWith("250");
      eventually(() -> assertThat(postfix.log()).contains("status=deferred"));
      site.serve();
      postfix.flush();
      eventually(() -> assertThat(subjects()).containsExactly("in", "out", "kept"));
    }
  }

  @Test
  void checkFindsWhatARealPostfixWouldRefuse() throws IOException {
    try (Postfix postfix =
        new Postfix(site, "mydestination = " + Site.DOMAIN + "\nmynetworks = 192.0.2.0/24\n", "")) {
      site.set("relay.port", postfix.port)
          .environment
          .put("MAIL_CONFIG", site.folder.resolve("postfix").toString());
      runAs(List.of());
      assertThat(site.run("check").out())
          .contains(
              "Relay access denied",
              "relay: it takes mail of 10240000 bytes",
              "raise message_size_limit",
              "is in mydestination");
    }
  }

  @Test
  void thePipeTransportAndTheAliasDeliverAndDefer() throws IOException {
    giveConfigToService();
    Path aliases = Files.writeString(site.folder.resolve("aliases"), conf("aliases"));
    Processes.run("sh", "-c", "postalias hash:$0 && chown daemon $0.db", aliases.toString()).ok();
    try (Postfix postfix =
        new Postfix(
            site,
            conf("postfix/pipe.cf") + "alias_maps = hash:" + aliases + "\n",
            conf("postfix/pipe-master.cf"))) {
      postfix.send(mail("transport"), Site.DEV);
      postfix.send(mail("alias"), "dev@example.org");
      eventually(
          () -> assertThat(postfix.log().split("status=sent", -1)).as(postfix::log).hasSize(3));
      assertThat(site.admin.texts())
          .flatExtracting(text -> text.aux(AuxTag.MX_ENVELOPE_SENDER))
          .containsExactly(Site.JOE, Site.JOE);
      site.server.stop();
      postfix.send(mail("kept"), Site.DEV);
      postfix.send(mail("kept too"), "dev@example.org");
      eventually(() -> assertThat(postfix.log().split("status=deferred", -1)).hasSize(3));
      site.server.start();
      site.reconnect();
      postfix.flush();
      eventually(
          () ->
              assertThat(subjects())
                  .containsExactlyInAnyOrder("transport", "alias", "kept", "kept too"));
    }
  }

  @Test
  void aUserInTheGroupCanDeliverAndDoNothingElse() throws IOException {
    Path run = site.folder.resolve("run");
    Processes.run("install", "-d", "-m", "755", "-o", "daemon", "-g", "daemon", run.toString())
        .ok();
    site.environment.put("RUNTIME_DIRECTORY", run.toString());
    giveConfigToService();
    site.serve();
    Object[] deliver = {"deliver", "--socket", run.resolve("deliver.sock"), "dev"};
    runAs(List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
    assertThat(site.pipe(mail("outsider"), deliver).status()).isEqualTo(75);
    List<String> member =
        List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--groups=daemon");
    runAs(member);
    site.pipe(mail("member"), deliver).ok();
    assertThat(site.run("queue", "list").status()).isEqualTo(78);
    for (Path secret :
        List.of(site.config, site.state.resolve("key"), site.state.resolve("kombridge.db"))) {
      assertThat(
              Processes.run(
                      Stream.concat(member.stream(), Stream.of("cat", secret.toString()))
                          .toArray(String[]::new))
                  .err())
          .contains("Permission denied");
    }
    assertThat(site.settle()).extracting(Text::subject).containsExactly("member");
  }

  @Test
  void whatRootRunsLeavesAStoreThatTheServiceCanUse() throws IOException {
    giveConfigToService();
    runAs(List.of());
    site.deliver(mail("by root", "x\n".repeat(100_000))).ok();
    assertThat(Processes.run("find", site.state.toString(), "-not", "-user", "daemon").ok())
        .isEmpty();
    runAs(AS_SERVICE);
    assertThat(site.imported(mail("by the service"))).hasSize(1);
  }

  @Test
  void aFullDiskDefersMailAndTheGatewayRecoversByItself() throws IOException {
    // The small disk is mounted where only the daemon sees it.
    runAs(
        List.of(
            "unshare",
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs -o size=4m none " + site.state + " && exec \"$0\" \"$@\""));
    site.settle();
    Path filler = Path.of("/proc/" + site.daemon.pid() + "/root" + site.state, "filler");
    assertThatThrownBy(() -> Files.write(filler, new byte[5_000_000]))
        .hasMessageContaining("No space");
    assertThat(List.of(site.send(mail("small")), site.send(mail("large", "x\n".repeat(200_000)))))
        .allMatch(reply -> reply.startsWith("452 4.3.1"));
    Files.delete(filler);
    assertThat(site.send(mail("afterwards"))).startsWith("250");
    assertThat(site.settle()).extracting(Text::subject).containsExactly("afterwards");
  }
}
