package kombridge.audience;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import kombridge.rig.Mails;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandWordsTest {
  private static String meaning(String mail) {
    CommandWords.Meaning meaning = CommandWords.of(Mails.read(mail));
    return meaning instanceof CommandWords.Command command
        ? command.request()
        : meaning.getClass().getSimpleName();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unsubscribe    | ''                                                       | unsubscribe
          ''             | Please unsubscribe me.                                   | unsubscribe
          Re: the party  | UNSUBSCRIBE~~-- ~Ann                                     | unsubscribe
          Re: the party  | remove me~~On 3 May Bo wrote:~> Hi                       | unsubscribe
          Re: the party  | unsubscribe~Sent from my iPhone~> Hi                     | unsubscribe
          Re: the party  | Bo wrote:~> Hi~~unsubscribe                              | unsubscribe
          Re: the party  | unsub~On Tue, 3 Mar 2026 at 10:20, Bo <~bo@a.b> wrote:~> Hi | unsubscribe
          RE: the party  | Unsubscribe~_______~From: Bo~Sent: today~To: club~Hi~all | unsubscribe
          SV: festen     | Avregistrera mig~*Från:* Bo~*Skickat:* i dag~*Ämne:* fest~Hej | unsubscribe
          unsubscribe    | -----Original Message-----~From: Bo~Date: x~Subject: y~Hi | unsubscribe
          help           | help                                                     | help
          Subscribe      | Sent from my phone                                       | subscribe
          Re: the party  | Unsubscribe~~Regards~Ann~Acme Ltd                        | MaybeLeaving
          Re: the party  | Unsubscribe~> Who is in?~Not I                           | MaybeLeaving
          unsubscribe    | I have moved, thank you all                              | MaybeLeaving
          Re: the party  | Hi,~Please unsubscribe me, I have moved.~Ann             | MaybeLeaving
          Re: the party  | Unsubscribe links are broken                             | Post
          unsubscribe    | The link is broken.~It says 404.~Who knows?~Ann          | Post
          Re: the party  | leave                                                    | Post
          Re: the party  | You can unsubscribe at the page                          | Post
          My printer     | help!                                                    | Post
          Help           | Sent from my laptop, the build fails.                    | Post
          Help           | Sent from my laptop~It says out of memory.               | Post
          Help           | > make: out of memory                                    | Post
          Help           | Help!~From: Bo~Sent: today~Subject: a threat~Pay now     | Post
          Help           | --~1~2~3~4~5~6~7~8~9~10~11                               | Post
          """)
  void onlyAMailThatSaysNothingElseIsACommand(String subject, String body, String meaning) {
    assertThat(meaning(mail(subject, Mails.utf8(body.replace('~', '\n'))))).isEqualTo(meaning);
  }

  @ParameterizedTest
  @CsvSource({
    "Help, image/png, Post",
    "Unsubscribe, image/png, MaybeLeaving",
    "Help, application/pkcs7-signature, help"
  })
  void anAttachmentSaysSomethingUnlessItIsASignature(String word, String type, String meaning) {
    String mail =
        "Subject: "
            + word
            + "\n"
            + Mails.multipart("mixed", "\n" + word, Mails.file(type, "a", new byte[] {1}));
    assertThat(meaning(mail)).isEqualTo(meaning);
  }
}
