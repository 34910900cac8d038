package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.importer.Intake;
import kombridge.importer.Router;
import kombridge.smtp.PipeListener;
import kombridge.store.NativeLibrary;
import kombridge.store.Store;

/**
 * Runs {@code deliver} and {@code preview} in a scratch folder, so that a JVM can list the classes
 * for the class-data archive that the launcher starts from.
 */
public final class Rehearsal {
  private static final String MAIL =
      """
      From: =?utf-8?Q?=C3=85sa?= <asa@example.com>
      Subject: Rehearsal
      Date: Tue, 3 Mar 2026 10:20:30 +0100
      Message-ID: <rehearsal@example.com>
      Content-Type: multipart/mixed; boundary=b

      --b
      Content-Type: text/html

      <p>Hello
      --b
      Content-Type: image/png; name=a.png
      Content-Transfer-Encoding: base64

      aGVq
      --b--
      """;

  private Rehearsal() {}

  /** The argument is an empty folder. */
  public static void main(String[] arguments)
      throws IOException, ConfigException, ClassNotFoundException {
    NativeLibrary.unpack();
    Path file =
        Files.writeString(
            Path.of(arguments[0], "k.toml"),
            "state-dir = \""
                + arguments[0]
                + "\"\n"
                + "[lyskom]\n"
                + "person = 1\n"
                + "password = \"x\"\n"
                + "[mail]\n"
                + "domain = \"example.org\"\n"
                + "[[conference]]\n"
                + "number = 1\n");
    try (Store store = Kombridge.Action.open(ConfigFile.read(file))) {
      PipeListener listener =
          new PipeListener(
              Path.of(arguments[0], PipeListener.FILE_NAME),
              Optional.empty(),
              new Intake(store, new Router(store, Optional::empty)));
      try (listener) {
        System.setIn(new ByteArrayInputStream(MAIL.getBytes(UTF_8)));
        Kombridge.run(
            new String[] {"deliver", "--config", file.toString(), "--log-level=warning", "1"});
      }
    }
    System.setIn(new ByteArrayInputStream(MAIL.getBytes(UTF_8)));
    Kombridge.run(new String[] {"preview", "--config", file.toString(), "-"});
    try (ZipFile jar = new ZipFile(System.getProperty("java.class.path"))) {
      for (String name :
          jar.stream().map(ZipEntry::getName).filter(entry -> entry.endsWith(".class")).toList()) {
        Class.forName(
            name.replace(".class", "").replace('/', '.'), false, Rehearsal.class.getClassLoader());
      }
    }
  }
}
