package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import kombridge.mime.Mail;
import kombridge.mime.Mbox;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;

class MailFileTest {
  private static final String SEPARATOR = "From joe@example.com Tue Mar  3 10:20:30 2026\n";
  private static final String TWO =
      SEPARATOR + Mails.mail("one", "Hej då.") + "\n" + SEPARATOR + Mails.mail("two");

  /** The subject and the body of each mail, and what was left out. */
  private static List<String> read(byte[] file) throws Exception {
    List<String> seen = new ArrayList<>();
    MailFile.read(
        "f",
        new ByteArrayInputStream(file),
        Set.of(),
        new MailFile.Visitor() {
          @Override
          public void mail(Source file, Mbox.Item item) throws IOException {
            Mail mail = Mails.read(new String(item.content().readAllBytes(), ISO_8859_1));
            seen.add(mail.subject() + ": " + mail.body());
          }

          @Override
          public void leftOut(Source file, LeftOut reason) {
            seen.add(reason.toString());
          }

          @Override
          public void missing(Source file, String attachment) {
            seen.add("missing " + attachment);
          }

          @Override
          public void notMail(Source file) {
            seen.add("not mail: " + file.name());
          }
        });
    return seen;
  }

  private static byte[] gzip(byte[] data) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(data);
    }
    return bytes.toByteArray();
  }

  @Test
  void aCompressedFileThatEndsEarlyIsCalledCutShort() throws IOException {
    byte[] whole = gzip(Mails.bytes(TWO));
    for (int length : List.of(5, whole.length / 2, whole.length - 3)) {
      assertThatThrownBy(() -> read(Arrays.copyOf(whole, length)))
          .hasMessage("f is damaged: it is cut short");
    }
  }

  @Test
  void anMboxReadsTheSameHoweverItWasSaved() throws Exception {
    for (byte[] file :
        List.of(
            Mails.bytes(TWO),
            ("\ufeff" + TWO).getBytes(UTF_8),
            TWO.getBytes(StandardCharsets.UTF_16),
            TWO.getBytes(StandardCharsets.UTF_16LE),
            Mails.bytes(TWO.replace('\n', '\r')),
            Mails.bytes(TWO.replace("\n", "\r\n")),
            Mails.bytes(TWO.replace(SEPARATOR, "From joe@example.com\n")),
            gzip(gzip(Mails.bytes(TWO))))) {
      assertThat(read(file)).containsExactly("one: Hej då.", "two: Hello.");
    }
  }

  @Test
  void aZipArchiveGivesItsMailAndNamesTheRest() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (String name :
          List.of("index.html", "Mail/list.mbox.gz", "Mail/Trash", "__MACOSX/._list")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(name.endsWith("html") ? Mails.bytes("<html>") : gzip(Mails.bytes(TWO)));
      }
    }
    assertThat(read(bytes.toByteArray()))
        .containsExactly(
            "not mail: f:index.html",
            "one: Hej då.",
            "two: Hello.",
            "trash",
            "trash",
            "hidden",
            "hidden");
    assertThat(read(Mails.bytes("From here on, it is prose.\nReally.")))
        .containsExactly("not mail: f");
  }

  @Test
  void deletedMailStaysDeleted() throws Exception {
    assertThat(
            read(
                Mails.bytes(
                    SEPARATOR
                        + "X-Mozilla-Status: 0009\n"
                        + Mails.mail("x")
                        + "\n"
                        + SEPARATOR
                        + "X-Mozilla-Status: 0001\n"
                        + Mails.mail("kept"))))
        .containsExactly("deleted", "kept: Hello.");
    String mail = Mails.mail("apple");
    String emlx =
        mail.length() + "  \n" + mail + "<plist><key>flags</key><integer>%d</integer></plist>";
    assertThat(read(Mails.bytes(emlx.replace("%d", "1")))).containsExactly("apple: Hello.");
    assertThat(read(Mails.bytes(emlx.replace("%d", "3")))).containsExactly("deleted");
    assertThat(read(Mails.bytes(emlx.replace("%d", "65")))).containsExactly("drafts");
    assertThat(read(Mails.bytes(emlx.replace("%d", "16777217")))).containsExactly("junk");
    assertThat(read(Mails.bytes(emlx.replace("%d", "1").replace("\n", "\r\n"))))
        .containsExactly("apple: Hello.");
  }

  @Test
  void appleMailsFileIsNotHeldInMemoryWhateverLengthItClaims() throws Exception {
    assertThat(read(Mails.bytes("999999999\n" + Mails.mail("apple"))))
        .containsExactly("apple: Hello.");
  }

  @Test
  void aPatchFromGitSeparatesOnlyASeriesOfPatches() throws Exception {
    String patch =
        "From " + "1a".repeat(20) + " Mon Sep 17 00:00:00 2001\n" + Mails.mail("patch") + "\n";
    assertThat(read(Mails.bytes(TWO + "\n" + patch))).hasSize(2);
    assertThat(read(Mails.bytes(patch + patch))).containsExactly("patch: Hello.", "patch: Hello.");
  }
}
