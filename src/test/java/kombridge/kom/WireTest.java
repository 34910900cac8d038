package kombridge.kom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  private static final String TIME = "30 20 10 3 2 126 2 61 0";

  /** A reader that gets one byte at a time. */
  private static WireReader reader(String text) {
    return new WireReader(
        new ByteArrayInputStream(text.getBytes(ISO_8859_1)) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            return super.read(buffer, offset, 1);
          }
        });
  }

  @Test
  void aStringHoldsAnyByteAndEndsNoLine() throws IOException {
    WireReader reader = reader("7Ha\n 3H\0\u00ff 0H 5\n6\n");
    Tokens line = reader.line();
    assertThat(line.string().toArray()).isEqualTo("a\n 3H\0\u00ff".getBytes(ISO_8859_1));
    assertThat(line.string().length()).isZero();
    assertThat(line.number()).isEqualTo(5);
    assertThat(reader.line().number()).isEqualTo(6);
  }

  @Test
  void aRequestCountsBytesAndNotCharacters() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Calls.createText(
            Bytes.of("☃\n"),
            List.of(Misc.commentTo(new TextNo(9))),
            List.of(AuxItem.of(AuxTag.MX_AUTHOR, "Å")))
        .writeTo(out);
    assertThat(out.toString(ISO_8859_1))
        .isEqualTo(" 86 4H\u00e2\u0098\u0083\n 1 { 2 9 } 1 { 16 00000000 0 1HÅ }\n");
  }

  @Test
  void whatANewerServerAddsIsSkipped() throws IOException {
    TextStat stat =
        Decoders.textStat(
            reader(
                    TIME
                        + " 6 1 3 0 3 { 0 7 6 1 9 "
                        + TIME
                        + " } 1 { 1 77777 6 "
                        + TIME
                        + " 0000000011 1 1Hx } 42 4Hmore\n")
                .line());
    assertThat(stat.created()).isEqualTo("2026-03-03T10:20:30Z");
    assertThat(stat.recipients()).containsExactly(new ConfNo(7));
    assertThat(stat.auxItems()).extracting(AuxItem::tag).containsExactly(77777);
    assertThat(Decoders.async(reader("99 3Ha\nb\n").line())).isEmpty();
    assertThat(new KomException("x", 200, 0).error()).isEqualTo(KomError.OTHER);
  }

  @Test
  void bothFormsOfMappingGiveTheSameEntries() throws IOException {
    assertThat(Decoders.mapping(reader("4 7 1 1 4 3 { 40 0 60 }\n").line()))
        .isEqualTo(Decoders.mapping(reader("4 7 1 0 2 { 4 40 6 60 }\n").line()))
        .extracting(TextMapping::entries)
        .isEqualTo(
            List.of(
                new TextMapping.Entry(4, new TextNo(40)),
                new TextMapping.Entry(6, new TextNo(60))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 2\n", "x y z\n", "1 2 0 0 9 { 1 }\n", "9999999999Hx\n"})
  void aMalformedReplyIsAProtocolError(String reply) {
    assertThatThrownBy(() -> Decoders.mapping(reader(reply).line()))
        .isInstanceOf(ProtocolException.class);
  }

  @Test
  void whatTheServerWouldCutSilentlyIsNeverSent() {
    TextNo text = new TextNo(1);
    assertThatThrownBy(
            () -> Calls.addAuxItems(text, Collections.nCopies(129, AuxItem.of(AuxTag.MX_TO, "x"))))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(
            () -> Calls.addAuxItems(text, List.of(AuxItem.of(AuxTag.MX_TO, "x".repeat(16_385)))))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @CsvSource({"Åsa, 3", "Åsa ☃, 8", "Ã¥, 4"})
  void textIsLatin1WhereThatReadsBackTheSame(String text, int length) {
    assertThat(Bytes.of(text).length()).isEqualTo(length);
    assertThat(Bytes.of(text).text()).isEqualTo(text);
  }
}
