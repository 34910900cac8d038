package kombridge.cli;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import kombridge.daemon.Login;
import kombridge.kom.AuxTag;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;

/** What real servers, mail servers and service managers do. */
class RealServersIT extends SiteTest {
  @Test
  void aWholeNameWinsAndADotMayBeADot() throws IOException {
    Map<String, ConfNo> wanted =
        Map.of(
            "comp.lang.c",
            site.conference("comp.lang.c"),
            "emacs",
            site.conference("Emacs (the editor)"),
            "emacs.lisp",
            site.conference("Emacs Lisp"),
            "st._olof",
            site.conference("St. Olof"),
            "comp.lang.c.mod",
            site.conference("comp.lang.c.moderated"));
    site.set("mail.accept", "any");
    for (Map.Entry<String, ConfNo> name : wanted.entrySet()) {
      assertThat(site.text(mail("x"), Site.at(name.getKey())).recipients())
          .as(name.getKey())
          .containsExactly(name.getValue());
    }
  }

  @Test
  void everyFormOfSenderIsTaken() throws IOException {
    for (String sender :
        List.of("\"joe\\\"s <pub>\"@example.com", "joe@[IPv6:2001:db8::1]", "joe@[x-tag:a>b]")) {
      assertThat(site.importedFrom(sender, mail("x")))
          .flatExtracting(text -> text.aux(AuxTag.MX_ENVELOPE_SENDER))
          .containsExactly(sender);
    }
  }

  @Test
  void aSlowLoginGetsTheWholeTimeOut() throws Exception {
    site.server.signal("STOP");
    CompletableFuture<Void> resumed =
        CompletableFuture.runAsync(
            () -> site.server.signal("CONT"),
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));
    try (Store store = site.openStore();
        Connection kom = Login.open(store, Duration.ofMillis(100), true)) {
      assertThat(kom.isOpen()).isTrue();
    }
    resumed.get();
  }

  @Test
  void aJavaThatCannotStartIsTryLater() throws IOException {
    site.environment.put("KOMBRIDGE_JAVA_OPTS", "-Xmx1k");
    assertThat(site.deliver(mail("kept")).status()).isEqualTo(75);
  }

  @Test
  void theUnitsReloadRightAfterTheStartStopsNothing() throws IOException {
    Path runtime = Files.createDirectories(site.folder.resolve("run/kombridge"));
    site.environment.put("RUNTIME_DIRECTORY", runtime.toString());
    String reload =
        find(
            "ExecReload=/bin/sh -c '(.*)'", Files.readString(Path.of("systemd/kombridge.service")));
    site.daemon =
        Processes.start(site.command("serve").redirectError(site.folder.resolve("log").toFile()));
    Processes.run(
            "sh",
            "-c",
            reload
                .replace("%t", runtime.getParent().toString())
                .replace("$MAINPID", Long.toString(site.daemon.pid())))
        .ok();

    site.awaitLog("configuration reloaded");
    assertThat(site.imported(mail("alive"))).hasSize(1);
  }
}
