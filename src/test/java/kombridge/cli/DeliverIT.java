package kombridge.cli;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Tap;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeliverIT extends SiteTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theStatusesAreTheSameAloneAndBesideTheDaemon(boolean daemon) throws IOException {
    site.set("mail.max-size", "100kB");
    if (daemon) {
      site.serve();
    }
    site.pipe("From list@example.com  Tue Mar  3 10:20:30 2026\n" + mail("piped"), "deliver", "dev")
        .ok();
    if (!daemon) {
      assertThat(site.admin.texts()).hasSize(1);
    }
    assertThat(
            List.of(
                site.pipe(mail("x"), "deliver"),
                site.pipe("", "deliver", "dev"),
                site.deliver(mail("x", "x".repeat(5_000_000))),
                site.pipe(mail("x"), "deliver", "dev", "nobody"),
                site.pipe(mail("x"), "deliver", "@" + site.config)))
        .allSatisfy(run -> assertThat(run.err()).contains("kombridge: ").doesNotContain("    at "))
        .extracting(Processes.Result::status)
        .containsExactly(64, 65, 65, 67, 67);
    assertThat(site.settle())
        .singleElement()
        .satisfies(
            text ->
                assertThat(text.aux(AuxTag.MX_ENVELOPE_SENDER))
                    .containsExactly("list@example.com"));
  }

  @Test
  void besideTheDaemonThePipeNeedsNoJava() throws IOException {
    site.set("state-dir", "state").serve();
    site.environment.putAll(
        Map.of("JAVA_HOME", "/nonexistent", "PERL_UNICODE", "SDA", "LC_ALL", "xx_XX.UTF-8"));
    byte[] file = Mails.noise(120_000);
    Processes.Result run =
        site.pipe(
            Mails.mixed("perl", List.of(Mails.file("image/png", "p.png", file))),
            "--config",
            site.config,
            "deliver",
            "--sender=",
            "--",
            "dev");

    assertThat(run.status() + run.err()).isEqualTo("0");
    assertThat(site.pipe(mail("x"), "komimportmail", "--with-hdr", Site.JOE, "nobody").status())
        .isEqualTo(67);
    assertThat(site.settle()).hasSize(2).last().extracting(Text::data).isEqualTo(file);
  }

  @Test
  void thePerlClientCompilesAsStrictPerl() {
    Processes.Result run = Processes.run("perl", "-Mstrict", "-wc", "src/main/perl/handover.pl");

    assertThat(run.err()).isEqualTo("src/main/perl/handover.pl syntax OK\n");
  }

  @Test
  void withoutPerlJavaHandsTheMailOver() throws IOException {
    site.serve();
    site.environment.putAll(
        Map.of("JAVA_HOME", System.getProperty("java.home"), "PATH", "/nonexistent"));
    site.deliver(mail("java")).ok();

    assertThat(site.pipe(mail("x"), "deliver", "nobody").status()).isEqualTo(67);
    assertThat(site.settle()).extracting(Text::subject).containsExactly("java");
    assertThat(site.log()).contains("M1 accepted via=pipe");
  }

  @Test
  void aMailServerIsToldToKeepWhatCannotBeTakenNow() throws IOException {
    site.server.stop();
    assertThat(site.deliver(mail("x")).status()).isEqualTo(75);
    site.server.start();
    site.reconnect();
    site.set("mail.acept", "any");
    assertThat(site.deliver(mail("x")))
        .satisfies(
            run -> assertThat(run.status() + run.err()).contains("75", "did you mean accept?"));
    assertThat(site.run("serve").status()).isEqualTo(78);
    assertThat(
            site.pipe(mail("x"), "deliver", "--config", site.folder.resolve("missing"), "dev")
                .status())
        .isEqualTo(75);
    assertThat(site.set("mail.acept", null).settle()).isEmpty();
  }

  @Test
  void manyAtOnceOnANewStoreEachGetOneText() throws Exception {
    site.writeConfig();
    String twin = mail("twin");
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<Processes.Result> run :
        threads.invokeAll(
            IntStream.range(0, 12)
                .<Callable<Processes.Result>>mapToObj(
                    i -> () -> site.deliver(i < 4 ? twin : mail("mail " + i)))
                .toList())) {
      run.get().ok();
    }
    threads.shutdown();
    assertThat(site.admin.texts()).extracting(Text::subject).hasSize(9).doesNotHaveDuplicates();
  }

  @Test
  void theSocketServesSomeoneWithoutTheConfigurationAndTakesNoHalfMail() throws IOException {
    Path socket = site.folder.resolve("shared.sock");
    site.set("socket", socket).serve();
    site.environment.put("KOMBRIDGE_CONFIG", "/nonexistent");
    site.pipe(mail("whole"), "deliver", "--socket", socket, "dev").ok();
    try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      client.write(ByteBuffer.wrap(Mails.bytes("\1\0\0\0\0\0\1\0\3dev\0\0\0\14Subject: x\n\n")));
    }
    assertThat(site.settle()).extracting(Text::subject).containsExactly("whole");
  }

  @Test
  void oldMailExpiresWithoutADaemonToo() throws IOException {
    site.set("keep.raw", "100ms").deliver(mail("old", "x\n".repeat(100_000))).ok();
    site.deliver(mail("new")).ok();
    assertThat(site.state.resolve("spool")).isEmptyDirectory();
  }

  @Test
  void theOldCommandLineWorks() throws IOException {
    site.launcher =
        List.of(
            Files.createSymbolicLink(
                    site.folder.resolve("old"), Path.of("bin/komimportmail").toAbsolutePath())
                .toString());
    site.pipe(
            mail("x", "Body", "Message-ID: <k@x>", "In-Reply-To: <p@x>"),
            "--with-hdr",
            "--log-level=WARNING",
            "",
            "p" + site.dev)
        .ok();
    assertThat(site.admin.texts())
        .extracting(Text::body)
        .containsExactly(
            "From: Joe Public <joe@example.com>\nTo: "
                + Site.DEV
                + "\nCc: \nMessage-ID: <k@x>\n\nBody");
    assertThat(site.run("--dump").ok()).isEqualTo("<k@x> --> 1\n<p@x> <== [1]\n");
    site.admin.kom.call(Calls.deleteText(new TextNo(1)));
    assertThat(site.run("--gc").ok() + site.run("--dump").ok()).isEmpty();
    assertThat(site.run(Site.JOE).status()).isEqualTo(64);
  }

  @Test
  void theProcmailRecipeDeliversAndDefers() throws IOException {
    String recipe =
        Files.readString(Path.of("conf/procmailrc"))
            .replace("/usr/bin/kombridge", site.launcher.get(0));
    Path mailbox = site.folder.resolve("mailbox");
    site.launcher =
        List.of(
            "procmail",
            "-m",
            "KOMBRIDGE_CONFIG=" + site.config,
            "DEFAULT=" + mailbox,
            "PATH=" + System.getenv("PATH"),
            "ORGMAIL=" + mailbox,
            Files.writeString(site.folder.resolve("rc"), recipe).toString());
    String from = "From bounces@example.net  Tue Mar  3 10:20:30 2026\n";
    site.pipe(from + mail("listed", "From here.", "List-Id: <dev.lists.example.net>")).ok();
    assertThat(site.admin.texts())
        .singleElement()
        .satisfies(
            text ->
                assertThat(text.body() + text.aux(AuxTag.MX_ENVELOPE_SENDER))
                    .isEqualTo("From here.[bounces@example.net]"));
    site.server.stop();
    assertThat(site.pipe(from + mail("later", "x", "List-Id: <dev.lists.example.net>")).status())
        .isEqualTo(75);
    assertThat(mailbox).doesNotExist();
  }

  @Test
  void theTextLimitIsAskedForOnceForEachBootOfTheServer() throws IOException {
    try (Tap tap = new Tap(site.server.port)) {
      site.set("lyskom.port", tap.port).deliver(mail("first")).ok();
      // The question is a create-text that the server refuses.
      tap.cutAt(2, Set.of(86), Tap.Cut.BEFORE, () -> {});
      site.deliver(mail("second")).ok();
      assertThat(tap.disarm()).as("a second create-text for one mail").isFalse();

      site.server.stop();
      site.server.configure("Max text length: 1000");
      site.server.start();
      site.reconnect();
      site.deliver(mail("long", "word ".repeat(300))).ok();
      assertThat(site.admin.texts())
          .extracting(Text::subject)
          .containsExactly("first", "second", "long", "long (2/2)");
    }
  }
}
