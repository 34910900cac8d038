package kombridge.forget;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import kombridge.daemon.Login;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.kom.Misc;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.Text;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;

class ForgetIT {
  private static final String ANN = "ann@example.com";

  private static String fromAnn(String subject, String... parts) {
    return Mails.mixed(subject, List.of(parts), "From: Ann <Ann@example.com>");
  }

  private static void assertGone(Site site) throws IOException {
    try (Stream<Path> files = Files.walk(site.state)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readString(file, ISO_8859_1).toLowerCase(Locale.ROOT).contains(ANN))
            .as("the address in %s", file)
            .isFalse();
      }
    }
  }

  private static List<String> subjects(Site site) throws IOException {
    return site.settle().stream().map(Text::subject).toList();
  }

  @Test
  void aPersonIsErasedBesideTheDaemonAndACrashBringsNoTextBack() throws Exception {
    try (Site site = new Site()) {
      ConfNo club = site.served("club");
      site.run("subscribers", "add", "club", ANN, "bo@example.com").ok();
      List<Text> hers =
          site.importedFrom(
              ANN,
              fromAnn(
                  "hers",
                  "\n" + "long line\n".repeat(20_000),
                  Mails.file("a.bin"),
                  Mails.file("application/pdf", "large.pdf", Mails.noise(300_000))),
              Site.at("club"));
      site.sink.await("hers", 2);
      site.text(Mails.mail("joann's", "hello", "From: joann@example.org"));
      site.alice.kom.call(
          Calls.createText(
              Bytes.of("forged\n"),
              List.of(Misc.recipient(site.dev)),
              List.of(AuxItem.of(AuxTag.MX_FROM, ANN))));
      site.alice.write(club, "reply\n", Misc.commentTo(hers.get(0).no()));
      site.sink.await("reply", 2);
      site.admin.save();
      site.importedFrom(ANN, fromAnn("unsaved", "\nhello"));

      String foretold = site.run("forget", ANN, "--texts", "--dry-run").ok();
      assertThat(foretold)
          .contains("texts: " + (hers.size() + 1), "kept files: 1", "subscriptions: 1");
      assertThat(foretold).startsWith(site.run("forget", ANN, "--texts").ok());
      assertGone(site);
      assertThat(site.run("trace", ANN).status()).isEqualTo(66);
      assertThat(subjects(site)).containsExactly("joann's", "forged", "reply");

      site.server.kill();
      site.server.start();
      site.reconnect();
      assertThat(subjects(site)).containsExactly("joann's", "forged", "reply");
      assertGone(site);
    }
  }

  @Test
  void oldTextsAndFilesAreFoundOnTheServerAndWithoutItNothingIsErased() throws Exception {
    try (Site site = new Site()) {
      ConfNo club = site.served("club");
      site.set(club, "subscribers", List.of(ANN));
      String large = Mails.file("application/pdf", "large.pdf", Mails.noise(300_000));
      site.imported(fromAnn("old", "\nhello", large));
      site.imported(
          Mails.mixed(
              "forward",
              List.of(
                  "\nsee",
                  "Content-Type: message/rfc822\n\nFrom: " + ANN + "\nSubject: inner\n\nhi")));
      site.stop();
      try (Store store = site.openStore(Duration.ofDays(100))) {
        store.expire(true);
      }
      assertThat(site.count("inbox")).isZero();

      site.server.stop();
      assertThat(site.run("forget", ANN, "--texts").status()).isEqualTo(69);
      assertThat(site.count("subscriber")).isOne();
      site.server.start();
      site.reconnect();

      Path utf16 =
          Files.writeString(
              site.folder.resolve("utf16.toml"),
              Files.readString(site.config),
              StandardCharsets.UTF_16);
      assertThat(site.run("forget", ANN, "--dry-run", "--config", utf16).ok())
          .contains("which names the address");
      assertThat(site.run("forget", ANN).ok())
          .contains("kept files: 1", "comes back", "--texts deletes");
      assertThat(site.run("forget", ANN, "--texts").ok())
          .contains("texts: 2", "forwarded it: texts");
      assertThat(
              site.admin.texts().stream()
                  .map(Text::subject)
                  .filter(subject -> !subject.equals("marker")))
          .containsExactly("forward", "inner");
      assertGone(site);
      assertThat(site.run("forget", "ann").status()).isEqualTo(65);
    }
  }

  @Test
  void mailThatIsBeingPostedLeavesNoHalf() throws Exception {
    try (Site site = new Site()) {
      site.serve();
      site.server.signal("STOP");
      for (int i = 0; i < 60; i++) {
        String mail = fromAnn("hers " + i, "\nhello", Mails.file("a.bin"), Mails.file("b.bin"));
        assertThat(site.sendFrom(ANN, mail)).startsWith("250");
      }
      Process forget = Processes.start(site.command("forget", ANN, "--texts"));
      site.server.signal("CONT");
      assertThat(forget.waitFor()).isZero();
      assertThat(subjects(site)).isEmpty();
      assertGone(site);
    }
  }

  @Test
  void aLargeStoreIsNotRewrittenBesideTheDaemonButIsSearched() throws Exception {
    try (Site site = new Site()) {
      site.importedFrom(ANN, fromAnn("hers", "\n" + ("I am " + ANN + "\n").repeat(2000)));
      assertThat(forgetAsIfLarge(site).doubts()).isEmpty();
      assertGone(site);
      site.imported(Mails.mail("mention", "Ask " + ANN));
      assertThat(forgetAsIfLarge(site).doubts())
          .singleElement()
          .asString()
          .contains("stop the daemon");
      site.stop();
      assertThat(forgetAsIfLarge(site).doubts()).isEmpty();
    }
  }

  private static Report forgetAsIfLarge(Site site) throws Exception {
    try (Store store = site.openStore();
        Link link = new Link(() -> Login.open(store))) {
      return new Forgetting(
              store, link, new Forgetting.Terms(Address.parse(ANN).orElseThrow(), false, false, 0))
          .run();
    }
  }
}
