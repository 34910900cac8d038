package kombridge.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeUtility;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.kom.Bytes;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import kombridge.rig.Text;
import kombridge.wording.Wording;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/**
 * Mail is built by Jakarta Mail's encoders from random parts, and must be found again in its plan.
 */
public class PlannerPropertiesTest {
  private static final Map<String, String> ALPHABETS =
      new TreeMap<>(
          Map.of(
              "UTF-8",
              "aåß☃日ж",
              "ISO-8859-1",
              "abåäöÉ",
              "windows-1252",
              "ab€“œ",
              "KOI8-R",
              "приветмир",
              "Shift_JIS",
              "日本語かな",
              "ISO-2022-JP",
              "日本語かなa",
              "UTF-16",
              "a☃日",
              "GB2312",
              "中文邮件"));

  /** A MIME entity, with the words and the files that are in it. */
  record Sample(String source, List<String> words, List<Bytes> files) {}

  record Phrase(String charset, List<String> words) {
    String text() {
      return String.join(" ", words);
    }
  }

  @Provide
  Arbitrary<Phrase> phrases() {
    return Arbitraries.of(ALPHABETS.keySet())
        .flatMap(
            charset ->
                Arbitraries.strings()
                    .withChars(ALPHABETS.get(charset))
                    .ofMinLength(4)
                    .ofMaxLength(12)
                    .list()
                    .ofMinSize(3)
                    .ofMaxSize(40)
                    .map(words -> new Phrase(charset, words)));
  }

  @Provide
  Arbitrary<Sample> samples() {
    Arbitrary<Sample> text =
        Combinators.combine(
                phrases(),
                Arbitraries.of("base64", "quoted-printable", "8bit"),
                Arbitraries.of("plain", "html"))
            .as(
                (phrase, encoding, subtype) ->
                    new Sample(
                        leaf(
                            "text/" + subtype + "; charset=" + phrase.charset(),
                            phrase.charset().equals("UTF-16") ? "base64" : encoding,
                            phrase.text().getBytes(Charset.forName(phrase.charset()))),
                        phrase.words(),
                        List.of()));
    Arbitrary<Sample> file =
        Arbitraries.integers()
            .between(1, 5000)
            .map(Mails::noise)
            .map(
                data ->
                    new Sample(
                        leaf("application/octet-stream", "base64", data),
                        List.of(),
                        List.of(Bytes.copyOf(data))));
    Arbitrary<Sample> leaf = Arbitraries.oneOf(text, file);
    return Arbitraries.recursive(
        () -> leaf,
        inner ->
            Combinators.combine(
                    Arbitraries.oneOf(inner, leaf).list().ofMinSize(1).ofMaxSize(4),
                    Arbitraries.of("mixed", "related", "signed", "forward"))
                .as(PlannerPropertiesTest::join),
        0,
        3);
  }

  private static String leaf(String type, String encoding, byte[] data) {
    ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    try (OutputStream out = MimeUtility.encode(encoded, encoding)) {
      out.write(data);
    } catch (IOException | MessagingException e) {
      throw new IllegalStateException(e);
    }
    return "Content-Type: "
        + type
        + "\nContent-Transfer-Encoding: "
        + encoding
        + "\n\n"
        + encoded.toString(ISO_8859_1);
  }

  private static Sample join(List<Sample> parts, String kind) {
    String source =
        Mails.multipart(kind, parts.stream().map(Sample::source).toArray(String[]::new));
    return new Sample(
        kind.equals("forward")
            ? "Content-Type: message/rfc822\n\nSubject: inner\n" + source
            : source,
        parts.stream().flatMap(part -> part.words().stream()).toList(),
        parts.stream().flatMap(part -> part.files().stream()).toList());
  }

  public static List<PlannedText> plan(String mail, int limit) throws IOException {
    return plan(mail, limit, Wording.ENGLISH);
  }

  @Example
  void aNoteIsInTheSitesLanguage() throws IOException {
    String mail = "Subject: s\nContent-Type: image/png; name=a.png\n\n" + "x".repeat(2000);
    assertThat(plan(mail, 1500, new Wording("sv")).get(1).content().text())
        .contains("för stor", "a.png (image/png, 2000 byte");
  }

  private static List<PlannedText> plan(String mail, int limit, Wording wording)
      throws IOException {
    return Planner.plan(
        Mails.read(mail),
        new Planner.Terms(
            Config.Import.DEFAULT,
            limit,
            Set.of(),
            Site.JOE,
            false,
            Optional.empty(),
            Integer::toString),
        false,
        wording);
  }

  private static Text text(PlannedText planned) {
    return new Text(
        new TextNo(1),
        new TextStat(Instant.EPOCH, ConfNo.NONE, List.of(), planned.items()),
        planned.content());
  }

  @Property(tries = 300, seed = "1")
  void everyWordAndByteIsFoundAgain(@ForAll("samples") Sample sample, @ForAll boolean crlf)
      throws IOException {
    String mail = "Subject: s\n" + sample.source().replace("\r\n", "\n");
    List<PlannedText> plan = plan(crlf ? mail.replace("\n", "\r\n") : mail, 1500);
    List<Bytes> files = new ArrayList<>();
    List<String> words = new ArrayList<>();
    for (PlannedText planned : plan) {
      Text text = text(planned);
      assertThat(planned.content().length()).isLessThanOrEqualTo(1500);
      if (planned.kept().isPresent()) {
        files.add(Bytes.copyOf(planned.kept().get().file().content().bytes()));
      } else if (text.type().startsWith("text/")) {
        Stream.of(text.body().split("\\s+", -1))
            .filter(word -> !word.isEmpty())
            .forEach(words::add);
      } else {
        files.add(Bytes.copyOf(text.data()));
      }
    }
    assertThat(files).containsExactlyElementsOf(sample.files());
    assertThat(words).containsExactlyInAnyOrderElementsOf(sample.words());
  }

  @Property(tries = 300, seed = "2")
  void aSubjectSurvivesBeingCutAnywhere(@ForAll("phrases") Phrase phrase, @ForAll Random random)
      throws IOException {
    byte[] data = phrase.text().getBytes(Charset.forName(phrase.charset()));
    StringBuilder header = new StringBuilder("Subject:");
    int from = 0;
    while (from < data.length) {
      byte[] piece =
          Arrays.copyOfRange(data, from, Math.min(data.length, from + 1 + random.nextInt(20)));
      header
          .append("\n =?")
          .append(phrase.charset())
          .append(
              random.nextBoolean()
                  ? "?B?" + Base64.getEncoder().encodeToString(piece)
                  : "?Q?" + HexFormat.of().withPrefix("=").formatHex(piece))
          .append("?=");
      from += piece.length;
    }
    assertThat(text(plan(header + "\n\nx", 131_072).get(0)).subject()).isEqualTo(phrase.text());
  }

  @Property(tries = 100, seed = "3")
  void aLineTooLongForATextIsCutBetweenCharacters(@ForAll("phrases") Phrase phrase)
      throws IOException {
    String line = String.join("😀", phrase.words()).repeat(20);
    assertThat(
            plan("Subject: s\n\n" + Mails.utf8(line), 300).stream()
                .map(planned -> text(planned).body())
                .collect(joining()))
        .isEqualTo(line);
  }

  @Property(tries = 500, seed = "4")
  void aDamagedMailStillGetsAPlanThatTheServerTakes(
      @ForAll("samples") Sample sample, @ForAll Random random) throws IOException {
    StringBuilder mail = new StringBuilder(Mails.mail("s", "").strip() + "\n" + sample.source());
    for (int i = 0; i < 8; i++) {
      int at = random.nextInt(mail.length());
      mail.replace(
          at,
          Math.min(mail.length(), at + random.nextInt(6)),
          String.valueOf("\n\"(;=<\u001b\0é".charAt(random.nextInt(9))));
    }
    List<PlannedText> plan = plan(mail.toString(), 1500);
    assertThat(plan)
        .isNotEmpty()
        .allSatisfy(
            planned -> {
              assertThat(planned.content().length()).isLessThanOrEqualTo(1500);
              assertThat(text(planned).type()).matches("[^/]+/[^/]+");
            });
    assertThat(text(plan.get(0)).subject() + text(plan.get(0)).body())
        .doesNotContainPattern("[\\p{Cc}&&[^\n\t]]");
  }
}
