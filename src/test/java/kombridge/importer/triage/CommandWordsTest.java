package kombridge.importer.triage;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import kombridge.rig.Mails;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandWordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unsubscribe    | ''                                  | unsubscribe
          ''             | Please unsubscribe me.              | unsubscribe
          Re: the party  | UNSUBSCRIBE~~-- ~Ann                | unsubscribe
          Re: the party  | remove me~~On 3 May Bo wrote:~> Hi  | unsubscribe
          help           | help                                | help
          Re: the party  | leave                               |
          My printer     | help!                               |
          unsubscribe    | How do people do that?              |
          unsubscribe    | unsubscribe~is what the page says.  |
          """)
  void onlyAMailThatSaysNothingElseIsACommand(String subject, String body, String command) {
    assertThat(CommandWords.only(Mails.read(mail(subject, body.replace('~', '\n')))))
        .isEqualTo(Optional.ofNullable(command));
  }
}
