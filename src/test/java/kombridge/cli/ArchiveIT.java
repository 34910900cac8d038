package kombridge.cli;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import kombridge.kom.AuxTag;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveIT extends SiteTest {
  private static String mbox(String... mails) {
    return Stream.of(mails)
        .map(mail -> "From joe@example.com Tue Mar  3 10:20:30 2026\n" + mail + "\n")
        .collect(joining());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGzippedMboxCanBeImportedAgainAndIsNotPassedOn(boolean daemon) throws IOException {
    site.admin.mark(site.dev, AuxTag.MX_REFUSE_IMPORT, "spam");
    site.set(site.dev, "subscribers", List.of(Site.JOE));
    Path file = site.folder.resolve("archive");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(
          Mails.bytes(
              mbox(
                  mail("one"),
                  mail("bare", "x", "Message-ID:", "Date:"),
                  mail("spam", "x", "X-Spam-Flag: YES"),
                  "Received: x\n".repeat(60) + mail("looping"),
                  mail("last"))));
    }
    if (daemon) {
      site.serve();
    }
    assertThat(site.run("import", "--to", "dev", file))
        .satisfies(
            run ->
                assertThat(run.status() + " " + run.out() + run.err())
                    .contains(
                        "65 3 imported, 0 known, 1 held, 1 refused",
                        "mail 4, in",
                        "limits.received"));
    assertThat(site.run("import", "--to", "dev", file).out())
        .startsWith("0 imported, 3 known, 1 held");
    assertThat(site.settle()).extracting(Text::subject).containsExactly("one", "bare", "last");
    assertThat(site.run("status").ok()).contains("1 held");
    assertThat(site.exported())
        .noneMatch(sent -> List.of("one", "bare", "last").contains(sent.subject()));
  }

  @Test
  void aMaildirIsReadInOrderOfArrivalAndAnEmlAsItIs() throws IOException {
    Path maildir = site.folder.resolve("Maildir");
    for (String name : List.of("cur/1000.a:2,S", "new/999.b", "tmp/1.c", "cur/1001.d")) {
      Files.createDirectories(maildir.resolve(name).getParent());
      Files.writeString(maildir.resolve(name), mail(name));
    }
    Path eml =
        Files.writeString(
            site.folder.resolve("one.eml"), mbox(mail("eml", ">From x\n\n" + mbox("y"))));
    assertThat(site.run("import", "--to", Site.DEV, maildir, eml).ok()).startsWith("4 imported");
    assertThat(site.admin.texts())
        .extracting(Text::subject)
        .containsExactly("new/999.b", "cur/1000.a:2,S", "cur/1001.d", "eml");
    assertThat(
            List.of(
                site.run("import", "--to", "dev", "missing").status(),
                site.run("import", "--to", "nobody", eml).status()))
        .containsExactly(66, 67);
  }

  @Test
  void aFolderIsImportedByItsDatesAndWhatIsNoMailIsNamed() throws IOException {
    Path folder = Files.createDirectories(site.folder.resolve("Mail/Lists.sbd")).getParent();
    Files.writeString(
        folder.resolve("April"),
        mbox(
            mail("2", "x", "Date: 2 Apr 2026 10:00 +0000"),
            mail("4", "x", "Date: 9 Apr 2026 10:00 +0000")));
    Files.writeString(
        folder.resolve("Lists.sbd/March"),
        mbox(
            mail("1", "x", "Date: 2 Mar 2026 10:00 +0000"),
            mail("3", "x", "Date: 3 Apr 2026 10:00 +0000")));
    Path index =
        Files.writeString(folder.resolve("April.msf"), "// <!-- <mdb:mork:z v=\"1.4\"/> -->");

    assertThat(site.run("import", "--to", "dev", folder).ok())
        .contains("4 imported", "Not mail, and left out: " + index);
    assertThat(site.admin.texts()).extracting(Text::subject).containsExactly("1", "2", "3", "4");
    assertThat(
            List.of(
                site.run("import", "--to", "dev", index).status(),
                site.run("preview", index).status()))
        .containsOnly(65);
  }

  private Path put(String name, String content) throws IOException {
    Path file = site.folder.resolve("Mail").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, content);
  }

  @Test
  void whatIsLeftOutIsCountedAndCanBeImportedLaterWithoutDoublingTheRest() throws IOException {
    put("A/cur/1.a", mail("top"));
    put("A/.Lists/cur/1.a", mail("below", "x", "Message-ID:", "Date:"));
    Path drafts = put("Drafts", mbox(mail("unsent")));
    put("Inbox", mbox(mail("bare", "x", "Message-ID:", "Date:")));
    put("Inbox.sbd/Trash", mbox(mail("old"), mail("older")));
    assertThat(site.run("import", "--to", "dev", drafts.getParent()).ok())
        .startsWith("2 imported, 0 known, 0 held, 2 in the trash, 1 unsent, 1 in subfolders\n")
        .contains("1 unsent, and left out: " + drafts, "--include trash,drafts,subfolders");
    assertThat(
            site.run("import", "--to", "dev", "--include", "drafts,subfolders", drafts.getParent())
                .ok())
        .startsWith("2 imported, 2 known, 0 held, 2 in the trash\n");
  }

  @Test
  void aPartialMailThatWasImportedWithoutItsAttachmentIsKnownWithIt() throws IOException {
    String mail =
        Mails.mixed(
            "plan", List.of("Content-Type: image/png; name=a.png\nX-Apple-Content-Length: 9\n\n"));
    Path file = put("Messages/7.partial.emlx", mail.length() + "\n" + mail);
    assertThat(site.run("import", "--to", "dev", file).ok())
        .contains("1 imported", "the archive lacks: a.png");
    put("Attachments/7/2/a.png", "a picture");
    assertThat(site.run("import", "--to", "dev", file).ok())
        .isEqualToIgnoringWhitespace("0 imported, 1 known, 0 held");
  }

  @Test
  void aDryRunHasTheRealRunsStatusAndStoresNothing() throws IOException {
    String old = mail("old");
    site.run("import", "--to", "dev", put("first", mbox(old))).ok();
    Path file = put("second", mbox(old, mail("new"), "Received: x\n".repeat(60) + mail("looping")));
    Processes.Result dry = site.run("import", "--to", "dev", "--dry-run", file);
    assertThat(dry.status() + " " + dry.out())
        .startsWith(
            "65 Would import: new <joe@example.com>\n1 would be imported, 1 known, 1 refused");
    assertThat(site.run("import", "--to", "nobody", "--dry-run", file).status()).isEqualTo(67);
    assertThat(site.settle()).extracting(Text::subject).containsExactly("old");
  }

  @Test
  void anImportThatIsKilledIsFinishedByTheNext() throws IOException {
    Path file =
        Files.writeString(
            site.folder.resolve("mbox"),
            mbox(IntStream.range(0, 1500).mapToObj(i -> mail("mail " + i)).toArray(String[]::new)));
    Process first = Processes.start(site.command("import", "--to", "dev", file));
    eventually(() -> assertThat(site.admin.nextText().value()).isGreaterThan(20));
    first.destroyForcibly().onExit().join();
    site.run("import", "--to", "dev", file).ok();
    assertThat(site.admin.texts())
        .extracting(Text::subject)
        .isEqualTo(IntStream.range(0, 1500).mapToObj(i -> "mail " + i).toList());
  }

  @Test
  void previewNeedsNeitherServerNorConfiguration() throws IOException {
    site.server.stop();
    site.environment.putAll(Map.of("KOMBRIDGE_CONFIG", "", "LC_ALL", "C"));
    Path file =
        Files.write(
            site.folder.resolve("m.eml"),
            Mails.bytes(Mails.mixed(Mails.utf8("Snö ☃"), List.of(Mails.file("a.bin")))));
    assertThat(site.run("preview", file).ok())
        .contains(
            "Subject: Snö ☃\n\nSee the files.",
            "Text 2, a comment to text 1",
            "mx-mime-file-name: a.bin",
            "(5 bytes)");
    assertThat(site.run("preview", "--json", file).ok()).contains("\"subject\":\"Snö ☃\"");
  }
}
