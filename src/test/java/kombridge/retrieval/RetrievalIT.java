package kombridge.retrieval;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static kombridge.rig.Mails.file;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Mails.mixed;
import static kombridge.rig.Mails.noise;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.KomError;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.mime.Mbox;
import kombridge.mime.Part;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.Text;
import kombridge.store.Store;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetrievalIT {
  private final Site site = new Site();

  RetrievalIT() throws IOException {}

  @AfterEach
  void close() throws IOException {
    site.close();
  }

  /** The mails of an export, less the rig's markers. */
  private List<String> export(Object... words) throws IOException {
    Processes.Result result =
        site.run(Stream.concat(Stream.of("export"), Stream.of(words)).toArray());
    assertThat(result.status()).as(result.err()).isZero();
    Mbox mbox = new Mbox(new ByteArrayInputStream(result.bytes().toArray()));
    List<String> mails = new ArrayList<>();
    for (Optional<Mbox.Item> item = mbox.next(); item.isPresent(); item = mbox.next()) {
      mails.add(new String(item.get().content().readAllBytes(), ISO_8859_1));
    }
    return mails.stream().filter(mail -> !mail.contains("Subject: marker")).toList();
  }

  private List<String> subjects(Object... words) throws IOException {
    return export(words).stream().map(mail -> Mails.read(mail).subject()).toList();
  }

  @Test
  void anOriginalLosesOnlyItsSecretsAlsoAfterItHasBeenCompressed() throws IOException {
    site.set("keep.originals", "1GB").set("keep.raw", "1s");
    String mail = mail("hello", "From here on\n>From there\nå", "Received: by mx.example.com");
    site.imported(
        "Bcc: hidden@example.com\nReturn-Path: <signed@example.com>\nDelivered-To: x@example.com\n"
            + "Received: by mx\n for <hidden@example.com>\n"
            + mail);
    assertThat(export("dev"))
        .singleElement()
        .asString()
        .endsWith(mail)
        .doesNotContain("hidden@", "signed@", "x@");
    List<String> before = export("dev");
    eventually(() -> assertThat(site.count("inbox")).isZero());
    assertThat(export("dev")).isEqualTo(before);
  }

  @Test
  void aRebuiltMailHasItsLongBodyItsFilesAndTheMailInIt() throws IOException {
    String body = "A line of a long body.\n\n".repeat(20_000) + "word ".repeat(60_000) + "end";
    String inner = mixed("inner", List.of(file("in.bin")));
    site.imported(
        mail(
            "whole",
            "--b\n\n"
                + body
                + "\n--b\n"
                + file("video/mp4", "large.mp4", noise(400_000))
                + "\n--b\nContent-Type: message/rfc822\n\n"
                + inner
                + "\n--b--",
            "Content-Type: multipart/mixed; boundary=b"));
    List<String> mails = export("dev");
    assertThat(mails).hasSize(1);
    Mail read = Mails.read(mails.get(0));
    assertThat(read.body().equals(body)).isTrue();
    assertThat(read.files().map(Part.File::name)).containsExactly("large.mp4", "in.bin");
    assertThat(((Part.File) read.parts().get(0)).content().bytes()).isEqualTo(noise(400_000));
    assertThat(((Mail) read.parts().get(1)).subject()).isEqualTo("inner");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void gitAppliesAnImportedPatch(boolean original) throws IOException {
    site.set("keep.originals", original ? "1GB" : null).set("import.tidy", true);
    String patch =
        "Why.\n---\ndiff --git a/f b/f\nnew file mode 100644\n--- /dev/null\n+++ b/f\n"
            + "@@ -0,0 +1,2 @@\n+From å \n+\tend\n-- \n2.39.5";
    Text text =
        site.text(
            mail("[PATCH] Add f", Mails.utf8(patch), "Content-Type: text/plain; charset=utf-8"));
    Path mbox = site.folder.resolve("out.mbox");
    site.run("export", "dev", "--thread", text.no(), "--output", mbox).ok();
    String repository = site.folder.resolve("git").toString();
    Processes.run("git", "init", "-q", repository).ok();
    Processes.run(
            "git",
            "-C",
            repository,
            "-c",
            "user.name=A",
            "-c",
            "user.email=a@example.com",
            "am",
            mbox.toString())
        .ok();
    assertThat(Path.of(repository, "f")).hasBinaryContent("From å \n\tend\n".getBytes(UTF_8));
  }

  @Test
  void aReaderGetsTheOriginalButNoPartThatIsBarredOrTakenAway() throws IOException {
    site.set("keep.originals", "1GB");
    List<Text> texts =
        site.imported(
            mixed("files", List.of(file("a.bin"), file("b.bin")), "Bcc: hidden@example.com"));
    assertThat(ask(texts.get(2).no())).doesNotContain("rebuilt");
    assertThat(site.sink.await("Fwd: files").raw())
        .contains("The original of text " + texts.get(0).no(), "message/rfc822", "a.bin", "b.bin")
        .doesNotContain("hidden@");
    site.admin.takeOut(texts.get(1).no(), site.dev);
    assertThat(ask(texts.get(0).no())).contains("rebuilt");
    assertThat(site.sink.await("Fwd: files", 2).get(1).raw())
        .contains("rebuilt", "b.bin")
        .doesNotContain("a.bin");

    site.admin.mark(site.dev, AuxTag.ALLOWED_CONTENT_TYPE, "1 text/plain");
    assertThat(ask(site.text(mixed("barred", List.of(file("c.bin")))).no())).contains("rebuilt");
    assertThat(site.sink.await("Fwd: barred").raw()).doesNotContain("filename");
  }

  private String ask(TextNo text) throws IOException {
    return site.alice.ask(site.gateway, "> " + text + " alice@example.org");
  }

  @Test
  void aWrappedPostIsItsOwnOriginal() throws IOException {
    site.set("keep.originals", "1GB");
    String post = mail("wrapped", "Hello.");
    site.importedFrom(
        "dev-bounces@lists.example.net",
        mail(
            "wrapped",
            post,
            "From: Joe Public via Dev <" + Site.LIST + ">",
            "Reply-To: Joe Public <joe@example.com>",
            "Content-Type: message/rfc822"));
    assertThat(export("dev")).singleElement().asString().startsWith(post);
    assertThat(site.count("original WHERE author = 'joe@example.com'")).isEqualTo(2);
  }

  @Test
  void nothingOutsideTheConferenceIsNamed() throws IOException {
    site.set("import.tidy", true);
    ConfNo board = site.served("board", Person.READ_PROTECTED);
    String words =
        "The first line of the plan.\nThe second line of the plan.\nThe last line of it.";
    Text moved = site.text(mail("plan", words, "Message-ID: <moved@example.com>"));
    Text reply =
        site.text(
            mail(
                "Re: plan",
                "Yes.\n\n" + words.replaceAll("(?m)^", "> "),
                "In-Reply-To: <moved@example.com>"));
    assertThat(export("dev").get(1)).contains("[Quote of text " + moved.no() + "]", "<moved@");
    site.admin.kom.call(Calls.addRecipient(moved.no(), board));
    site.admin.takeOut(moved.no(), site.dev);
    site.alice.write(site.dev, "comment\nx", Misc.commentTo(moved.no()));
    site.alice.kom.callUnless(
        Calls.addAuxItems(
            reply.no(), List.of(AuxItem.of(AuxTag.MX_MIME_PART_IN, moved.no().toString()))),
        KomError.AUX_ITEM_PERMISSION);
    assertThat(String.join("", export("dev")))
        .contains("[Quote of text ?]", "Subject: comment")
        .doesNotContain("<moved@", "board", "first line");
  }

  @Test
  void anotherSiteGetsTheSameThreadsAlsoFromMailWithoutAnId() throws IOException {
    List<Text> first = site.imported(mixed("one", List.of(file("a.bin")), "Message-ID:"));
    TextNo comment = site.alice.write(site.dev, "two\nx", Misc.commentTo(first.get(1).no()));
    String id = site.sink.await("two").header("Message-ID");
    site.imported(mail("three", "x", "In-Reply-To: " + id));
    Path file = site.folder.resolve("out.mbox");
    Files.writeString(file, "old");
    assertThat(site.run("export", "dev", "--thread", comment, "--output", file).ok())
        .startsWith("3 exported: 1 written in LysKOM, 0 as they came, 2 rebuilt")
        .contains("parts of those mails: 1");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(Files.readString(file)).contains("Message-ID: " + id);
    try (Site other = new Site()) {
      other.set("mail.domain", "kom.example.net").run("import", "--to", "dev", file).ok();
      assertThat(threads(other, other.dev))
          .containsExactlyInAnyOrder("one", "two below one", "three below two");
    }
  }

  @Test
  void aTextThatIsDeletedWhileTheDaemonIsStoppedLosesItsOriginal() throws IOException {
    site.set("keep.originals", "1GB").set("keep.raw", "1s");
    TextNo text = site.text(mail("gone")).no();
    eventually(() -> assertThat(site.count("inbox")).isZero());
    site.stop();
    site.admin.kom.call(Calls.deleteText(text));
    site.serve();
    eventually(() -> assertThat(site.count("original WHERE text_no = " + text)).isZero());
    assertThat(site.count("original")).isOne();
  }

  /** Each mail's subject with its parent's, which must be in the same conference. */
  static List<String> threads(Site site, ConfNo conference) throws IOException {
    List<Text> texts =
        site.admin.texts().stream().filter(text -> text.recipients().contains(conference)).toList();
    return texts.stream()
        .filter(text -> !text.isPart())
        .map(
            text ->
                text.subject()
                    + texts.stream()
                        .filter(parent -> text.parents().contains(parent.no()))
                        .map(parent -> " below " + parent.subject())
                        .findFirst()
                        .orElse(""))
        .toList();
  }

  @Test
  void whatIsLeftOutIsCounted() throws IOException {
    ConfNo old = site.conference("Old times");
    site.alice.write(old, "kept\nx");
    site.alice.write(old, "x-kom/user-area", "area\nx".getBytes(UTF_8), List.of());
    try (Store store = site.openStore()) {
      store.inbox().addNotice(site.dev, "notice", "a token");
    }
    site.imported(mail("early", "x", "Date: Tue, 03 Mar 2020 10:20:30 +0100"));
    site.imported(mail("late"));
    assertThat(subjects("Old times")).containsExactly("kept");
    assertThat(site.run("export", old).err()).contains("must not leave the server: 1");
    assertThat(subjects("dev", "--since", "2021-01-01")).containsExactly("late");
    assertThat(site.run("export", "dev", "--since", "2021-01-01").err())
        .contains("--since: 1", "own letters: 1");
  }

  @Test
  void aMistakeIsNamedAndLeavesTheFileAlone() throws IOException {
    ConfNo closed = site.conference("Closed", Person.READ_PROTECTED);
    TextNo hidden = site.alice.write(closed, "hidden\nx");
    Path file = Files.writeString(site.folder.resolve("out.mbox"), "old");
    assertThat(
            List.of(
                site.run("export", closed, "--output", file),
                site.run("export", "nowhere", "--output", file),
                site.run("export", "dev", "--thread", hidden, "--output", file),
                site.run("export", "dev", "--since", "May", "--output", file),
                site.run("export", "dev", "--output", site.folder)))
        .extracting(Processes.Result::status)
        .containsExactly(77, 67, 66, 64, 73);
    assertThat(file).hasContent("old");
  }
}
