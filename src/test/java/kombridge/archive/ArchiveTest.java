package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import kombridge.mime.Mail;
import kombridge.mime.Mbox;
import kombridge.mime.Part;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
  private static final String SEPARATOR = "From joe@example.com Tue Mar  3 10:20:30 2026\n";

  @TempDir Path top = Path.of("");

  private void put(String name, String content) throws IOException {
    Files.createDirectories(top.resolve(name).getParent());
    Files.write(top.resolve(name), Mails.bytes(content));
  }

  /** The subject and the files of each mail, or why it was left out. */
  private static List<String> read(Path path, LeftOut... included) throws Exception {
    List<String> seen = new ArrayList<>();
    new Archive(path, Set.of(included))
        .forEach(
            bytes -> {},
            new MailFile.Visitor() {
              @Override
              public void mail(Source file, Mbox.Item item) throws IOException {
                Mail mail = Mails.read(new String(item.content().readAllBytes(), ISO_8859_1));
                seen.add(mail.subject());
                for (Part part : mail.parts()) {
                  Part.File found = (Part.File) part;
                  seen.add(found.name() + ": " + new String(found.content().bytes(), ISO_8859_1));
                }
              }

              @Override
              public void leftOut(Source file, LeftOut reason) {
                seen.add(reason.toString());
              }

              @Override
              public void notMail(Source file) {
                if (file.isExpected()) {
                  seen.add("not mail");
                }
              }

              @Override
              public void missing(Source file, String attachment) {
                seen.add("missing " + attachment);
              }
            });
    return seen;
  }

  private Path zipped(Path folder) throws IOException {
    Path zip = top.resolve("all.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip));
        Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
    return zip;
  }

  @ParameterizedTest
  @CsvSource({
    "Inbox.sbd/Lists, kept",
    "spam.eml, kept",
    "Spam filters, kept",
    "cur/1.a!2;S, kept",
    "Trash-1, trash",
    "Trash.sbd/Old, trash",
    "[Gmail].sbd/Papperskorgen, trash",
    "Deleted Messages.mbox/mbox, trash",
    "Outlook/Junk E-mail/mbox, junk",
    "INBOX.Spam, junk",
    "Unsent Messages, drafts",
    ".Entw&APw-rfe/cur/1.a, drafts",
    ".Lists.Junk/new/1.a, junk",
    "cur/1.a:2;DS, drafts",
    "cur/1.a:2;ST, deleted",
    ".Lists.dev/cur/1.a, subfolders",
    ".old, hidden"
  })
  void aPathSaysWhyItsMailIsLeftOutInAFolderAndInAZipFile(String path, String seen)
      throws Exception {
    put("mail/" + path.replace(';', ','), SEPARATOR + Mails.mail("kept"));
    assertThat(read(top.resolve("mail"))).containsExactly(seen);
    assertThat(read(zipped(top.resolve("mail")))).containsExactly(seen);
    assertThat(read(top.resolve("mail"), LeftOut.values())).containsExactly("kept");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          X-Gmail-Labels: Inbox,Lists/Spam,"Trash, maybe"            | kept
          X-Gmail-Labels: Opened,[Imap]/Trash                        | trash
          X-Gmail-Labels: =?UTF-8?Q?Skr=C3=A4ppost,Ol=C3=A4st?=      | junk
          X-Gmail-Labels: Entwürfe                                   | drafts
          X-Mozilla-Keys: nonjunk                                    | kept
          X-Keywords: $label1 $Junk                                  | junk
          X-Status: AT                                               | drafts
          X-Status: D                                                | deleted
          X-Unsent: 1                                                | drafts
          X-Mozilla-Draft-Info: internal/draft                       | drafts
          X-Mozilla-Draft-Info: internal/draft~Received: by a.se     | kept
          """)
  void aHeaderSaysWhyItsMailIsLeftOut(String headers, String seen) throws Exception {
    String mail = SEPARATOR + Mails.mail("kept", "Hello.", Mails.utf8(headers).split("~", -1));
    for (String lineEnd : List.of("\n", "\r\n")) {
      put("box", mail.replace("\n", lineEnd));
      assertThat(read(top.resolve("box"))).containsExactly(seen);
    }
  }

  @Test
  void aFolderThatIsNamedIsImportedWithTheMarksThatGoWithItsName() throws Exception {
    put(".Drafts/cur/1.a:2,D", Mails.mail("draft", "x", "X-Mozilla-Draft-Info: internal/draft"));
    put(".Drafts/cur/2.a:2,T", Mails.mail("gone"));
    put("Trash.mbox", SEPARATOR + Mails.mail("old", "x", "X-Gmail-Labels: Trash"));
    assertThat(read(top.resolve(".Drafts"))).containsExactly("draft", "deleted");
    assertThat(read(top.resolve("Trash.mbox"))).containsExactly("old");
  }

  @Test
  void aMaildirsOtherFoldersAreNamedAndItsOwnFilesAreNot() throws Exception {
    put("cur/1.a", Mails.mail("top"));
    put("Lists/cur/1.a", Mails.mail("below"));
    put("tmp/2.a", Mails.mail("half"));
    put("dovecot-uidlist", "3 V1 N2");
    assertThat(read(top)).containsExactly("top", "subfolders");
    assertThat(read(top, LeftOut.SUBFOLDERS)).containsExactly("top", "below");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void aPartialMailOfAppleMailsGetsItsAttachmentsBack(String lineEnd) throws Exception {
    String apart =
        """
        Content-Type: application/pdf; name=NAME
        Content-Transfer-Encoding: quoted-printable
        X-Apple-Content-Length: 9

        """;
    String mail =
        Mails.mixed(
            "plans",
            List.of(
                apart.replace("NAME", "a.pdf"),
                Mails.multipart(
                    "mixed", apart.replace("NAME", "b.pdf"), apart.replace("NAME", "c.pdf")),
                apart.replace("NAME", "d.pdf")));
    put(
        "Data/Messages/7.partial.emlx",
        (mail.length() + "\n" + mail + "<?xml version=\"1.0\"?>\n<plist></plist>\n")
            .replace("\n", lineEnd));
    put(
        "Data/Attachments/7/2/a.pdf",
        Mails.mail("looks like mail", "x", "Message-ID:", "Date:", "To:", "From:"));
    put("Data/Attachments/7/3.2/Mail Attachment.pdf", "=41");
    put("Data/Messages/7.4.emlxpart", "=41");
    List<String> whole =
        List.of(
            "missing b.pdf",
            "plans",
            "a.pdf: Subject: looks like mail\n\nx\n",
            "c.pdf: =41",
            "d.pdf: A");
    assertThat(read(top.resolve("Data"))).isEqualTo(whole);
    assertThat(read(top.resolve("Data/Messages/7.partial.emlx"))).isEqualTo(whole);
    assertThat(read(zipped(top.resolve("Data")))).isEqualTo(whole);
  }
}
