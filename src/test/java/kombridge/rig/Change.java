package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.bytes;
import static kombridge.rig.Mails.in;
import static kombridge.rig.Mails.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A change to one file, whose patch the real git writes and applies. Each character is a byte.
 *
 * @param charset what a mail or a text that holds the patch is labelled with
 */
public record Change(String name, String charset, String before, String after) {
  public static final Change WHITE_SPACE =
      new Change(
          "white space",
          "us-ascii",
          "\f\n\tone \nFrom here\n- \n.\n\n\n",
          "\f\n\tuno\t \nFrom here\n\n" + "a long line ".repeat(100) + "\n.\n\n\n");
  public static final Change DOS =
      new Change("DOS", "utf-8", utf8("\ufeffa\r\nb\r\n\r\n"), utf8("\ufeffa\r\nc\r\n\r\n"));
  public static final Change LATIN_1 = new Change("Latin-1", "iso-8859-1", "å\n", "å\nä\u00a0\n");

  /** Those that a text can show as they are. */
  public static final List<Change> SHOWN =
      List.of(
          WHITE_SPACE,
          DOS,
          LATIN_1,
          new Change("UTF-8", "utf-8", utf8("å\n"), utf8("å\nä\u00a0\n")),
          new Change("KOI8-R", "koi8-r", "a\n", in("KOI8-R", "привет\n")),
          new Change("windows-1252", "iso-8859-1", "a\n", in("windows-1252", "5 €\n")),
          new Change("no last line feed", "us-ascii", "a\nb", "a\nc "),
          new Change("binary", "us-ascii", "\0\1\2", "\0\3".repeat(200)));

  public static final List<Change> NOT_SHOWN =
      List.of(
          new Change("controls", "us-ascii", "a\n", "\u001b[31mred\u0007\rb\n"),
          new Change("two charsets", "utf-8", "räksmörgås\n", utf8("räksmörgås\n")));

  public static List<Change> all() {
    return Stream.concat(SHOWN.stream(), NOT_SHOWN.stream()).toList();
  }

  public String patch() throws IOException {
    Path tree = tree();
    try {
      Files.write(tree.resolve("file"), bytes(after));
      return new String(git(tree, new byte[0], "diff", "--binary"), ISO_8859_1);
    } finally {
      Processes.deleteTree(tree);
    }
  }

  /** Asserts that the git command, {@code apply} or {@code am}, makes this change of the input. */
  public void isMadeBy(String command, byte[] input) throws IOException {
    Path tree = tree();
    try {
      git(tree, input, command);
      assertThat(Files.readString(tree.resolve("file"), ISO_8859_1)).as(name).isEqualTo(after);
    } finally {
      Processes.deleteTree(tree);
    }
  }

  private Path tree() throws IOException {
    Path tree = Files.createTempDirectory("kombridge-git");
    Files.write(tree.resolve("file"), bytes(before));
    git(tree, new byte[0], "init", "--template=");
    git(tree, new byte[0], "add", "file");
    git(tree, new byte[0], "commit", "-m", "Start");
    return tree;
  }

  private byte[] git(Path tree, byte[] input, String... words) {
    Stream<String> git = Stream.of("git", "-c", "user.name=Ann", "-c", "user.email=a@example.com");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(git, Stream.of(words)).toList()).directory(tree.toFile());
    builder.environment().keySet().removeIf(key -> key.startsWith("GIT_"));
    builder.environment().put("GIT_CONFIG_GLOBAL", "/dev/null");
    builder.environment().put("GIT_CONFIG_NOSYSTEM", "1");
    Processes.Result result = Processes.run(builder, input);
    assertThat(result.status()).as("%s: %s", name, result.err()).isZero();
    return result.bytes().toArray();
  }

  /** A mail with this body, which is encoded as Base64, quoted-printable or not at all. */
  public String mail(String subject, String body, String encoding) {
    return Mails.mail(
        subject,
        Mails.encoded(body, encoding),
        "Content-Type: text/plain; charset=" + charset,
        "Content-Transfer-Encoding: " + encoding);
  }
}
