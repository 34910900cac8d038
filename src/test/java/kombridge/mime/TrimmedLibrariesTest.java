package kombridge.mime;

import static kombridge.mime.Winmail.ATTACHMENT;
import static kombridge.mime.Winmail.MESSAGE;
import static kombridge.mime.Winmail.attribute;
import static kombridge.mime.Winmail.property;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import kombridge.rig.Mails;
import org.apache.poi.hmef.HMEFMessage;
import org.bouncycastle.asn1.ASN1StreamParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jars that {@code packaging/Trim.java} has made do all that the whole ones did for us. */
public class TrimmedLibrariesTest {
  private static final int MUTATIONS = Integer.getInteger("mutations", 90);

  @ParameterizedTest
  @ValueSource(classes = {HMEFMessage.class, ASN1StreamParser.class})
  void theTestsRunWithTheShippedJars(Class<?> type) throws Exception {
    assertThat(Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()))
        .hasParent(Path.of("target/lib"));
  }

  @Test
  void signedWordsAreReadWhateverTheAlgorithmAndAllElseStaysAFile() throws IOException {
    for (Path file : files(HiddenWordsTest.PACKED)) {
      String name = file.getFileName().toString();
      Mail mail = Mails.read(Mails.multipart("mixed", part(name, Files.readAllBytes(file))));
      assertThat(mail.body())
          .as(name)
          .isEqualTo(name.startsWith("signed") ? HiddenWordsTest.WORDS : "");
      assertThat(mail.files()).extracting(Part.File::name).containsExactly(name);
    }
  }

  @Test
  void soundCutAndDamagedPartsReadAsWithTheWholeLibraries() throws Exception {
    List<String> parts = new ArrayList<>();
    for (Path file : files(HiddenWordsTest.PACKED)) {
      spoilt(Files.readAllBytes(file)).forEach(data -> parts.add(part(file.toString(), data)));
    }
    for (String winmail : winmails()) {
      spoilt(Base64.getMimeDecoder().decode(winmail.substring(winmail.indexOf("\n\n"))))
          .forEach(data -> parts.add(part("winmail.dat", data)));
    }
    List<URL> urls = new ArrayList<>();
    for (String place : (whole() + ":target/test-classes").split(":", -1)) {
      urls.add(new File(place).toURI().toURL());
    }
    try (URLClassLoader whole =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method read = whole.loadClass(Reading.class.getName()).getMethod("of", byte[].class);
      for (String part : parts) {
        byte[] mail = Mails.bytes(Mails.multipart("mixed", part));
        assertThat(Reading.of(mail)).as(part).isEqualTo(read.invoke(null, (Object) mail));
      }
    }
  }

  private static List<String> winmails() {
    byte[] words = Mails.bytes("Hello.\0");
    byte[] rtf = Mails.bytes("{\\rtf1 Hello.}");
    List<String> all =
        new ArrayList<>(
            List.of(
                Winmail.withHtml(words),
                Winmail.withRtf("MELA", rtf),
                Winmail.withRtf("LZFu", Mails.bytes("\0{\\rtf1 H\0ello.}  \1\0\0")),
                Winmail.winmail(
                    attribute(MESSAGE, 0x69007, Winmail.bytes(8).putInt(1251).array()),
                    attribute(MESSAGE, 0x38005, new byte[14]),
                    attribute(MESSAGE, 0x2800c, words),
                    attribute(ATTACHMENT, 0x69002, new byte[14]),
                    attribute(ATTACHMENT, 0x18010, words),
                    attribute(ATTACHMENT, 0x6800f, words),
                    attribute(ATTACHMENT, 0x69005, property(0x0d, 0x3701, words)))));
    // Strings of both widths, and then a time, which POI reads in a way of its own.
    for (int type : List.of(0x1e, 0x1f, 0x40)) {
      all.add(Winmail.withProperties(property(type, type == 0x40 ? 0x39 : 0x1000, words)));
    }
    return all;
  }

  /** The data, and copies that are cut off or have a few other bytes. */
  private static List<byte[]> spoilt(byte[] data) {
    Random random = new Random(data.length);
    List<byte[]> all = new ArrayList<>(List.of(data));
    for (int count = 0; count < MUTATIONS; count++) {
      byte[] copy =
          Arrays.copyOf(data, count % 3 == 0 ? 1 + random.nextInt(data.length) : data.length);
      for (int left = count % 3; left > 0; left--) {
        copy[random.nextInt(1 + random.nextInt(copy.length))] = (byte) random.nextInt(256);
      }
      all.add(copy);
    }
    return all;
  }

  private static String part(String name, byte[] data) {
    String type = name.endsWith(".pgp") ? "pgp" : name.endsWith(".p7m") ? "pkcs7-mime" : "ms-tnef";
    return Mails.file("application/" + type, name, data);
  }

  private static String whole() throws IOException {
    return Files.readString(Path.of("target/whole.classpath"));
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** It is loaded once with each set of jars, so it uses no library of the tests. */
  public static final class Reading {
    private Reading() {}

    public static String of(byte[] raw) throws IOException {
      Mail mail = Mail.read(Content.of(raw), MailLimits.LOOSE, true);
      StringBuilder all = new StringBuilder(mail.origin().stepsLeft() + " " + mail.body());
      for (Part.File file : mail.files().toList()) {
        all.append(
            String.join(
                " ",
                "\n",
                file.name(),
                file.contentType(),
                HexFormat.of().formatHex(file.content().bytes())));
      }
      return all.toString();
    }
  }
}
