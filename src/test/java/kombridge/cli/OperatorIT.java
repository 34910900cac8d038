package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigFile;
import kombridge.config.OffList;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Ports;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import kombridge.rig.Wire;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class OperatorIT extends SiteTest {
  @Test
  void initCreatesAPersonAndAConfigurationThatCheckPasses() throws Exception {
    Path file = site.folder.resolve("etc/new.toml");
    String answers =
        String.join(
            "\n",
            "127.0.0.1",
            String.valueOf(site.server.port),
            "Postbrygga",
            Site.DOMAIN,
            "dev",
            "dev",
            Site.LIST,
            "127.0.0.1:" + site.sink.port,
            "sv");
    Object[] init = {"init", "--config", file, "--state-dir", site.state};
    assertThat(site.pipe(answers.replace(Site.LIST, "no address"), init))
        .satisfies(
            run ->
                assertThat(run.status() + run.err()).contains("64", "conference.list: expected"));
    assertThat(site.pipe(answers, init).ok())
        .contains("Created Postbrygga", "That is conference " + site.dev + ", dev.");
    Config written = ConfigFile.read(file);
    assertThat(written.lists().wording().code()).isEqualTo("sv");
    assertThat(written.relay().port()).isEqualTo(site.sink.port);
    assertThat(written.keep().heldSize()).isPresent();
    assertThat(written.keep().filesSize()).isPresent();
    assertThat(Files.readString(file)).contains("[import]\ntidy = true\n").doesNotContain("\n ");
    assertThat(written.conferences().get(0).offList()).isEqualTo(OffList.AUTHOR);
    assertThat(Files.getPosixFilePermissions(file))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(site.run("--config", file, "check").ok())
        .contains("will be joined", "expire after 77 days")
        .doesNotContain("FAILED", "supervisor");
    assertThat(site.state).doesNotExist();
    assertThat(site.sink.got).isEmpty();
    ConfNo person = ConfigFile.read(file).lyskom().person();
    assertThat(site.admin.kom.call(Calls.getConfStat(person)).aux(AuxTag.SEND_COMMENTS_TO))
        .containsExactly("0");
    Files.writeString(
        file, Files.readString(file).replace("personal-mail = false", "personal-mail = true"));
    site.run("init", "--config", file).ok();
    assertThat(site.admin.kom.call(Calls.getConfStat(person)).aux(AuxTag.SEND_COMMENTS_TO))
        .containsExactly(person.toString());
  }

  @Test
  void initTakesFlagsAndAnExistingPerson() throws Exception {
    Path file = site.folder.resolve("new.toml");
    Path password = Files.writeString(site.folder.resolve("password"), "wrong");
    Object[] init = {
      "init",
      "--config",
      file,
      "--host",
      "127.0.0.1",
      "--port",
      site.server.port,
      "--person",
      "mail gateway",
      "--password-file",
      password,
      "--domain",
      Site.DOMAIN
    };
    assertThat(site.run(init).status()).isEqualTo(77);
    Files.writeString(password, Site.PASSWORD + "\n");
    site.run(init).ok();
    assertThat(ConfigFile.read(file).lyskom().person()).isEqualTo(site.gateway);
    assertThat(site.run(init).status()).isEqualTo(73);
  }

  @Test
  void checkSaysHowToMendEachFailure() throws IOException {
    ConfNo closed = site.conference("Closed", Person.READ_PROTECTED);
    site.admin.permitOnly(site.dev, site.admin.no);
    site.set(closed, "number", closed)
        .set(new ConfNo(999), "number", 999)
        .set("relay.port", Ports.free())
        .set("state-dir", site.config.resolve("below-a-file"));
    Processes.Result run = site.run("check");
    assertThat(run.status()).isEqualTo(69);
    assertThat(run.out().lines().filter(line -> line.startsWith("FAILED")))
        .hasSize(5)
        .allMatch(line -> line.contains("; "));
    assertThat(site.set("lyskom.password", "wrong").run("check", "--json").out())
        .contains("{\"result\":\"failed\",\"what\":\"login\"");
    assertThat(site.set("lyskom.hots", "x").run("check").status()).isEqualTo(78);
  }

  @Test
  void statusQueueAndTraceTellWhereMailWent() throws IOException {
    site.admin.mark(site.dev, AuxTag.MX_REFUSE_IMPORT, "spam");
    String spam = mail("spam", "x", "X-Spam-Flag: YES", "Message-ID: <spam@x>");
    site.send(spam);
    List<Text> texts =
        site.imported(Mails.mixed("in", List.of(Mails.file("f")), "Message-ID: <in@x>"));
    TextNo out = site.alice.write(site.dev, "out\n");
    site.awaitLog("D1 sent");
    for (Object term : List.of("<in@x>", "in@x", texts.get(1).no(), Site.JOE, "M2")) {
      assertThat(site.run("trace", term).ok())
          .containsPattern("(?s)M2.*done.*text: +" + texts.get(0).no());
    }
    for (Object term : List.of(out, Site.LIST, site.sink.await("out").header("Message-ID"))) {
      assertThat(site.run("trace", term).ok()).contains("D1", "sent", "250 kept");
    }
    assertThat(site.run("trace", "<never@x>").status()).isEqualTo(66);
    assertThat(JSON.std.listFrom(site.run("queue", "list", "--json").ok()))
        .singleElement()
        .asString()
        .contains("id=M1", "state=held", "refuses spam");
    assertThat(site.run("queue", "show", "--raw", "M1").ok()).isEqualTo(Wire.onWire(spam));
    site.stop();
    site.alice.write(site.dev, "lagging\n");
    assertThat(JSON.std.mapFrom(site.run("status", "--json").ok()))
        .containsEntry("daemon", false)
        .asString()
        .contains("connected=true", "held=1", "lag=1");
    assertThat(site.run("queue", "drop", "M1", "M2"))
        .satisfies(
            run ->
                assertThat(run.out() + run.err())
                    .contains("M1 dropped", "M2 cannot be dropped: it is done"));
    assertThat(site.run("queue", "list").ok()).isEqualTo("The queue is empty.\n");
  }

  @Test
  void aBackupOfARunningDaemonRestoresThreadsFilesKeyAndHeldMail() throws Exception {
    site.withWeb();
    site.admin.mark(site.dev, AuxTag.MX_REFUSE_IMPORT, "spam");
    site.send(mail("held", "x\n".repeat(100_000), "X-Spam-Flag: YES"));
    List<Text> texts =
        site.imported(
            Mails.mixed(
                "big",
                List.of(Mails.file("image/png", "p", Mails.noise(200_000))),
                "Message-ID: <big@x>"));
    TextNo exported =
        site.alice.write(site.conference("Elsewhere"), "out\n", Misc.recipient(site.dev));
    site.awaitLog("D1 sent");
    Path backup = site.folder.resolve("backup.zip");
    site.run("backup", backup).ok();
    assertThat(site.run("restore", backup).status()).isEqualTo(73);
    site.kill();
    site.set("state-dir", site.folder.resolve("restored")).run("restore", backup).ok();
    site.serve();
    assertThat(http("GET", find("(http://\\S+)", texts.get(1).body())).body())
        .isEqualTo(Mails.noise(200_000));
    assertThat(site.text(mail("r", "x", "In-Reply-To: <big@x>")).parents())
        .containsExactly(texts.get(0).no());
    assertThat(site.run("trace", site.sink.await("out").header("Message-ID")).ok())
        .contains("written in LysKOM", exported.toString());
    site.run("queue", "release", "M1").ok();
    site.awaitLog("M1 imported");
    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void aReloadTakesUpAConferenceAndABadFileChangesNothing() throws IOException {
    try (Wire lasting = site.smtp()) {
      ConfNo news = site.served("news");
      site.set(news, "list", "news@example.net").writeConfig();
      site.reload();
      site.alice.write(news, "fresh\n");
      Files.writeString(site.config, "nonsense");
      assertThat(site.reload()).contains("not reloaded", "line 1");
      assertThat(lasting.send(Site.JOE, mail("x"), Site.at("news"))).startsWith("250");
      assertThat(site.sink.await("fresh").recipient()).isEqualTo("news@example.net");
    }
  }

  @Test
  void metricsAndHealthFollowTheServerAndHaveAllThatTheAlertsUse() throws Exception {
    String address = "127.0.0.1:" + Ports.free();
    site.set("metrics.listen", address).settle();
    String metrics = new String(http("GET", "http://" + address + "/metrics").body(), UTF_8);
    assertThat(metrics)
        .contains(
            "kombridge_mails_total{event=\"imported\"} 1",
            "kombridge_lyskom_connected 1",
            "kombridge_conference_lag_texts{conference=\"" + site.dev + "\"}");
    for (String file : List.of("conf/alerts.yml", "docs/monitoring.md")) {
      assertThat(
              Pattern.compile("kombridge_\\w+").matcher(Files.readString(Path.of(file))).results())
          .isNotEmpty()
          .allSatisfy(name -> assertThat(metrics).contains("\n" + name.group()));
    }
    assertThat(http("GET", "http://" + address + "/healthz").statusCode()).isEqualTo(200);
    site.server.stop();
    eventually(
        () ->
            assertThat(http("GET", "http://" + address + "/healthz").statusCode()).isEqualTo(503));
  }

  @Test
  void theStateIsPrivateAndHasOneDaemon() throws IOException {
    site.imported(Mails.mixed("big", List.of(Mails.file("image/png", "p", Mails.noise(200_000)))));
    assertThat(site.run("serve"))
        .satisfies(run -> assertThat(run.status() + run.err()).contains("75", "another daemon"));
    try (Stream<Path> paths = Files.walk(site.state)) {
      assertThat(paths.filter(path -> !path.toString().endsWith(".sock")))
          .hasSizeGreaterThan(8)
          .allSatisfy(
              path ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                      .as("%s", path)
                      .endsWith("------"));
    }
  }

  @Test
  void aStoreThatCannotBeWrittenDefersMailAndRecoversByItself() throws Exception {
    String metrics = "127.0.0.1:" + Ports.free();
    site.set("metrics.listen", metrics).settle();
    String pid = Long.toString(site.daemon.pid());
    // The daemon may then write nothing past a file's first bytes, as on a full disk.
    Processes.run("prlimit", "--pid", pid, "--fsize=20000:").ok();
    assertThat(site.send(mail("small"))).startsWith("452 4.3.1");
    assertThat(site.send(mail("large", "x\n".repeat(200_000)))).startsWith("452 4.3.1");
    assertThat(site.deliver(mail("piped")).status()).isEqualTo(75);
    assertThat(new String(http("GET", "http://" + metrics + "/healthz").body(), UTF_8))
        .contains("cannot write the store");
    site.alice.write(site.dev, "meanwhile\n");
    site.awaitLog("export waits");
    Processes.run("prlimit", "--pid", pid, "--fsize=unlimited:").ok();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("meanwhile");
    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void theDaemonLetsOldMailExpireButKeepsItsThreads() throws IOException {
    site.set("keep.raw", "1s");
    List<Text> texts = site.imported(mail("old", "x\n".repeat(100_000), "Message-ID: <old@x>"));
    eventually(() -> assertThat(site.state.resolve("spool")).isEmptyDirectory());
    assertThat(site.run("queue", "show", "M1").status()).isEqualTo(66);
    assertThat(site.text(mail("r", "x", "In-Reply-To: <old@x>")).parents())
        .containsExactly(texts.get(0).no());
  }

  @Test
  void everyCommandHasHelpAndIsInTheManual() throws IOException {
    String manual = Files.readString(Path.of("docs/commands.md"));
    assertThat(site.run("--version").ok()).matches("kombridge \\d+\\.\\d+\\.\\d+\n");
    assertThat(
            List.of(site.run().status(), site.run("queue").status(), site.run("statsu").status()))
        .containsOnly(64);
    // The program builds the command line of deliver apart from that of the others.
    assertThat(site.run("deliver", "--help").ok()).contains("Usage: kombridge deliver");
    assertThat(site.run("status", "--help").ok()).contains("Usage: kombridge status");
    CommandLine line = new CommandLine(new Kombridge());
    for (String command : line.getSubcommands().keySet()) {
      StringWriter help = new StringWriter();
      assertThat(line.setOut(new PrintWriter(help)).execute(command, "--help")).isZero();
      assertThat(help.toString()).contains("Usage: kombridge " + command);
      assertThat(manual).contains("`" + command);
    }
  }
}
