package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MboxTest {
  private static final String SEPARATOR = "From joe@example.com Tue Mar  3 10:20:30 2026\n";

  private static List<String> split(String mbox) throws IOException {
    List<String> mails = new ArrayList<>();
    Mbox reader = new Mbox(new ByteArrayInputStream(Mails.bytes(mbox)));
    for (Optional<Mbox.Item> item = reader.next(); item.isPresent(); item = reader.next()) {
      mails.add(
          item.get().sender().orElse("?")
              + "|"
              + new String(item.get().content().readAllBytes(), ISO_8859_1));
    }
    return mails;
  }

  @Test
  void onlyAWholeSeparatorEndsAMailAndQuotingIsUndone() throws IOException {
    assertThat(
            split(
                SEPARATOR
                    + "A: 1\n\nFrom here on\n>From x\n>>From y\n\n"
                    + SEPARATOR
                    + "A: 2\n\nlast\n\n"))
        .containsExactly(
            "joe@example.com|A: 1\n\nFrom here on\nFrom x\n>From y\n",
            "joe@example.com|A: 2\n\nlast\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "From - Tue Mar 03 10:20:30 2026|-",
        "From MAILER-DAEMON Tue Mar  3 10:20 CET 2026|''",
        "From ann at example.com  Tue Mar  3 10:20:30 2026|ann@example.com",
        "From 1@xxx Tue Mar 03 10:20:30 +0000 2026|1@xxx",
        "From a@x Tue, 3 Mar 2026 10:20:30 +0100|a@x"
      })
  void separatorsOfEveryDialectAreKnown(String separator, String sender) throws IOException {
    assertThat(split(SEPARATOR + "A: 1\r\n\r\n" + separator + "\r\nA: 2\r\n"))
        .containsExactly("joe@example.com|A: 1\r\n", sender + "|A: 2\r\n");
  }

  @Test
  void aContentLengthCountsOnlyIfItEndsAtASeparator() throws IOException {
    String body = "see\n\n" + SEPARATOR;
    assertThat(
            split(
                SEPARATOR
                    + "Content-Length: "
                    + body.length()
                    + "\n\n"
                    + body
                    + "\n"
                    + SEPARATOR
                    + "Content-Length: 70\n\nshort\n\n"
                    + SEPARATOR
                    + "A: 3\n\n"
                    + "x".repeat(99)))
        .hasSize(3)
        .first()
        .asString()
        .endsWith(body);
  }

  @Test
  void inputWithoutASeparatorIsOneMailAsItIs() throws IOException {
    String mail = "From : old@example.com\n\n>From x\n" + SEPARATOR + "y".repeat(10_000);
    assertThat(split(mail)).containsExactly("?|" + mail);
  }
}
