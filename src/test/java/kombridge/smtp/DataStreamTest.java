package kombridge.smtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataStreamTest {
  @ParameterizedTest
  @CsvSource({
    "a~^.~^QUIT, a~^",
    ".~^QUIT, ''",
    "..first~^..~^.~^QUIT, .first~^.~^",
    "a^.^b~^.~^QUIT, a^.^b~^",
    "a^.~^b~^.~^QUIT, a^.~^b~^",
    "a~^.^b~^.~^QUIT, a~^^b~^",
    "a~.~b~^.~b~^.~^QUIT, a~.~b~^~b~^"
  })
  void onlyCrlfDotCrlfEndsAMailAndWhatFollowsIsLeft(String sent, String mail) throws IOException {
    for (int block : List.of(1, 4096)) {
      InputStream in =
          new ByteArrayInputStream(bytes(sent)) {
            @Override
            public synchronized int read(byte[] buffer, int offset, int length) {
              return super.read(buffer, offset, Math.min(length, block));
            }
          };
      assertThat(new DataStream(in).readAllBytes()).isEqualTo(bytes(mail));
      assertThat(in).hasContent("QUIT");
    }
  }

  @Test
  void aMailThatBreaksOffIsAnError() {
    assertThatThrownBy(
            () -> new DataStream(new ByteArrayInputStream(bytes("a~^.~"))).readAllBytes())
        .isInstanceOf(EOFException.class);
  }

  private static byte[] bytes(String text) {
    return Mails.bytes(text.replace('~', '\r').replace('^', '\n'));
  }
}
