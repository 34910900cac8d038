package kombridge.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.MessagingException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import kombridge.kom.AuxTag;
import kombridge.kom.Misc;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Text;

/** What scripts/demo runs: a mail in, a comment, and the mail that comes out. */
public final class Demo {
  private static final PrintStream OUT =
      new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);

  private Demo() {}

  public static void main(String[] arguments) throws Exception {
    Site site = new Site();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    site.close();
                  } catch (IOException e) {
                    OUT.println("Could not remove " + site.folder + ": " + e);
                  }
                }));
    try {
      show(site);
      if (arguments.length > 0) {
        stayUp(site);
      }
    } catch (Exception | AssertionError e) {
      OUT.println("The demo FAILED: " + e + "\n" + site.log());
      System.exit(1);
    }
    System.exit(0);
  }

  private static void show(Site site) throws IOException, MessagingException {
    site.serve();
    OUT.println(
        "lyskomd, the gateway and a mail sink run on loopback.\n\n1. Joe mails "
            + Site.DEV
            + ", with an attachment. It becomes:");
    String minutes = "Fika is at three, as ever.";
    assertThat(
            site.send(
                Mails.mixed(
                    "Minutes from Tuesday",
                    List.of(Mails.file("text/plain", "minutes.txt", minutes.getBytes(UTF_8))),
                    "Message-ID: <minutes@example.com>")))
        .startsWith("250");
    site.awaitLog("M1 imported");
    List<Text> texts = site.alice.texts();
    texts.forEach(Demo::print);
    assertThat(texts).extracting(Text::body).containsExactly("See the files.", minutes);

    OUT.println("\n2. Alice comments on it in LysKOM:");
    print(
        site.alice.text(
            site.alice.write(
                site.dev,
                "Minutes from Tuesday\nTack! I will bring the kanelbullar.",
                Misc.commentTo(texts.get(0).no()))));
    Sink.Sent sent = site.sink.await("Minutes");
    OUT.println("\n3. This mail goes out to " + sent.recipient() + ":\n\n" + sent.raw().indent(4));
    assertThat(sent.header("In-Reply-To")).isEqualTo("<minutes@example.com>");
    assertThat(sent.body()).contains("kanelbullar");
    OUT.println("Both directions work.");
  }

  private static void print(Text text) {
    StringBuilder shown =
        new StringBuilder(
            "Text "
                + text.no()
                + (text.parents().isEmpty() ? "" : ", a comment to text " + text.parents().get(0))
                + "\n");
    for (AuxTag tag :
        List.of(
            AuxTag.MX_AUTHOR,
            AuxTag.MX_FROM,
            AuxTag.MX_DATE,
            AuxTag.MX_MESSAGE_ID,
            AuxTag.MX_MIME_FILE_NAME)) {
      text.aux(tag).forEach(data -> shown.append(tag).append(": ").append(data).append('\n'));
    }
    OUT.print("\n" + (shown + "Subject: " + text.subject() + "\n" + text.body()).indent(4));
  }

  private static void stayUp(Site site) throws InterruptedException {
    OUT.printf(
        """

        It stays up until you press Ctrl-C, and prints each mail that goes out.

        Read the conference dev in Emacs (Debian's lyskom-elisp-client):
          M-: (lyskom "127.0.0.1:%d" "Alice" "alice")
        Send it mail over SMTP at 127.0.0.1:%d, or through the pipe:
          export KOMBRIDGE_CONFIG=%s
          printf 'From: you@example.com\\nSubject: Hi\\n\\nHello.\\n' | bin/kombridge deliver dev
          bin/kombridge status
        The gateway's log is %s.
        """,
        site.server.port, site.smtpPort, site.config, site.folder.resolve("log"));
    site.sink.got.clear();
    while (site.daemon.isAlive()) {
      Sink.Sent sent = site.sink.got.poll();
      if (sent == null) {
        Thread.sleep(200);
      } else {
        OUT.println("\nTo " + sent.recipient() + ":\n" + sent.raw().indent(4));
      }
    }
  }
}
