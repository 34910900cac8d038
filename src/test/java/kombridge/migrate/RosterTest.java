package kombridge.migrate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import kombridge.store.Choices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RosterTest {
  private static List<String> members(Roster roster) {
    return roster.members().stream()
        .map(member -> member.mailbox().name() + "/" + member.mailbox().address())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Åsa Ek <asa@example.com>\nbo@example.net\n",
        "# members\r\nasa@example.com (Åsa Ek)\r\n\r\n  bo@example.net  ",
        "\ufeffFirst name,Last name,E-mail,Town\nÅsa,Ek,asa@example.com,Lund\n,,bo@example.net,\n",
        "sep=;\nNamn;E-post\n\"Åsa Ek\";asa@example.com\n;bo@example.net\n;;\n",
        "asa@example.com\tÅsa Ek\rbo@example.net\t\r",
        """
        Name,Email,Note
        "Åsa
        Ek",asa@example.com,
        ,bo@example.net,"was\tb@old.example

        before"
        """,
        "Åsa Ek <asa@example.com>, <bo@example.net>"
      })
  void itIsReadHoweverItWasSaved(String text) {
    for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
      Roster roster =
          Roster.read(
              (charset.equals("UTF-8") ? text : text.replace("\ufeff", ""))
                  .getBytes(Charset.forName(charset)));

      assertThat(members(roster))
          .as(charset)
          .containsExactly("Åsa Ek/asa@example.com", "/bo@example.net");
      assertThat(roster.problems()).isEmpty();
    }
  }

  @Test
  void aLineWithNoAddressIsNamedAndDeliveryIsKept() {
    Roster roster =
        Roster.read(
            "a@example.com,mime_digests\nsee Bo\nDoe, John <c@example.com>\nd@example.com,nomail\n"
                .getBytes(UTF_8));

    assertThat(roster.problems()).containsExactly("line 2: there is no address in: see Bo");
    assertThat(roster.members())
        .extracting(Roster.Member::delivery)
        .containsExactly(Choices.Mode.DIGEST, Choices.Mode.MAIL, Choices.Mode.NONE);
  }

  @Test
  void aStrayQuoteHidesNobodyAndAnEmptyFileIsAProblem() {
    assertThat(
            Roster.read("\"a@example.com\nb@example.com\n\"C\" <c@example.com>".getBytes(UTF_8))
                .members())
        .extracting(member -> member.mailbox().address())
        .contains("b@example.com", "c@example.com");
    assertThat(Roster.read("Name,Email\n".getBytes(UTF_8)).problems())
        .containsExactly("there is no address in the file");
  }
}
