package kombridge.exporter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;

/** Any text of any type leaves as 7-bit mail, with no header that its author chose. */
public final class TextFuzz {
  private static final Pattern SEVEN_BIT_LINE = Pattern.compile("[\\x01-\\x7f&&[^\r\n]]{0,998}");
  private static final Pattern OWN_HEADER =
      Pattern.compile("(?i)([ \t]|Date:|From:|Subject:|Message-ID:|MIME-Version:|Content-).*");
  private static final Config CONFIG = config();

  private TextFuzz() {}

  private static Config config() {
    try {
      return ConfigFile.parse(
          Path.of("k.toml"),
          "lyskom = {person = 6, password = 'x'}\nmail.domain = 'example.org'",
          Optional.empty());
    } catch (ConfigException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The first line is the text's type, and the rest is the text. */
  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    String[] halves = (new String(data, ISO_8859_1) + "\n").split("\n", 2);
    TextStat stat =
        new TextStat(
            Instant.EPOCH,
            ConfNo.NONE,
            List.of(),
            List.of(AuxItem.of(AuxTag.CONTENT_TYPE, Bytes.latin1(halves[0]))));
    KomText text = new KomText(new TextNo(1), stat, halves[0], Bytes.latin1(halves[1]));
    Conference conference =
        Conference.unnamed(new ConfNo(1)).with(Citation.SOME, "", true, Optional.empty());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Composer.compose(
            new Gatherer.Gathered(
                text, "<1@x>", List.of(), Optional.of(text).filter(KomText::isPlain)),
            conference,
            "",
            CONFIG)
        .writeTo(out);
    List<String> lines = List.of(out.toString(ISO_8859_1).split("\r\n", -1));
    assertThat(lines).allMatch(SEVEN_BIT_LINE.asMatchPredicate());
    assertThat(lines.subList(0, lines.indexOf(""))).allMatch(OWN_HEADER.asMatchPredicate());
  }
}
