package kombridge.tidy;

import static java.util.stream.Collectors.joining;
import static kombridge.tidy.Replies.ANN;
import static kombridge.tidy.Replies.FOLDED;
import static kombridge.tidy.Replies.GMAIL;
import static kombridge.tidy.Replies.OUTLOOK;
import static kombridge.tidy.Replies.PARENT;
import static kombridge.tidy.Replies.ancestor;
import static kombridge.tidy.Replies.quoted;
import static kombridge.tidy.Replies.reply;
import static kombridge.tidy.Replies.replyTo;
import static kombridge.tidy.Replies.tidy;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.rig.Mails;
import kombridge.wording.Wording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TidierTest {
  @Test
  void aQuotationIsFoundRewrappedIndentedAndWithLinksAndCurlyQuotesAdded() {
    String wrapped =
        "https://eur01.safelinks.protection.outlook.com/?url=https%3A%2F%2Fexample.com%2Fagenda&data=05%7Cx&reserved=0";
    String history =
        PARENT
            .replace(", in the", ",\nin the")
            .replace("com/agenda", "com/agenda<" + wrapped + ">\n<https://example.com/agenda>");
    assertThat(reply("Agreed.\n\n" + OUTLOOK + history)).isEqualTo(FOLDED);
    assertThat(reply("Agreed.\n\n" + GMAIL + history.replaceAll("(?m)^", ">         > ")))
        .isEqualTo(FOLDED);
    assertThat(replyTo("It's \"fine\" - or...", "Agreed.\n" + GMAIL + "> It’s “fine” – or…"))
        .isEqualTo(FOLDED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12 May         | 13 May
          1.50           | 150
          do not take    | do take
          do not take    | do NOT take
          com/agenda     | com/other
          the keys.      | the keys. No!
          the keys.      | the keys. ✓
          the keys.      | the keys?
          small hall     | *small* hall
          for members,   | for members
          Bring          | [*] Bring
          for now.       | for now. <https://example.com/new>
          """)
  void whatIsEditedInAQuotationStays(String original, String edited) {
    assertThat(reply("See below.\n\n" + GMAIL + quoted(PARENT.replace(original, edited))))
        .contains(edited, "[Quote of text 7]");
  }

  @Test
  void aWordThatIsTakenOutBetweenTwoLinesIsSeen() {
    assertThat(reply(GMAIL + quoted(PARENT.replace("do not take", "do\ntake"))))
        .contains("we do\n> take cards");
  }

  @Test
  void theLinesThatAnAnswerRepliesToStay() {
    String[] halves = PARENT.split("(?<=time\\?)\n", 2);
    assertThat(reply(GMAIL + quoted(halves[0]) + "\n\nI can.\n\n" + quoted(halves[1])))
        .startsWith(
            """
            [Quote of text 7]
            > Bring the accounts and the keys.
            > Who can make the coffee this time?

            I can.\
            """);
  }

  @Test
  void aLineOfSignsAloneCountsLikeAnyOther() {
    String marked = PARENT.replace("keys.\n", "keys.\n      ^^^^^\n");
    assertThat(reply(GMAIL + quoted(marked))).contains(">       ^^^^^");
    assertThat(replyTo(marked, "Agreed.\n" + GMAIL + quoted(marked))).isEqualTo(FOLDED);
  }

  @Test
  void whatTheAuthorRepeatsWithoutQuotingItStays() {
    assertThat(reply("A new version:\n\n" + PARENT)).isEqualTo("A new version:\n\n" + PARENT);
    String parent = PARENT + "\nThanks";
    assertThat(replyTo(parent, OUTLOOK + parent.replace("keys.\n", "keys.\nThanks\n")))
        .contains("keys.\nThanks");
    assertThat(replyTo(parent, OUTLOOK + parent + "\n\nThanks")).endsWith("]\n\nThanks");
  }

  @Test
  void aShortEditStaysThoughAnOlderTextHappensToHaveSuchALine() {
    List<Ancestor> thread = List.of(ancestor(7, PARENT), ancestor(5, "Who takes notes?\nJoe ✓"));
    assertThat(tidy(GMAIL + quoted(PARENT + " ✓"), thread).body()).endsWith("\n> Joe ✓");
  }

  @Test
  void aFoldNamesTheNearestOfTheTextsInIt() {
    String figures = "I counted forty chairs.\nTwelve are broken.\nThe tables are fine.";
    List<Ancestor> thread =
        List.of(ancestor(8, "[Quote of text 7]\n\n" + figures, ANN), ancestor(7, PARENT));
    String all = "Ann Smith wrote:\n" + quoted(GMAIL + quoted(PARENT) + "\n\n" + figures);

    Tidier.Result thanks = tidy(all + "\n\nThanks for counting.", thread);
    assertThat(thanks.body()).isEqualTo("[Quote of text 8]\n\nThanks for counting.");
    assertThat(thanks.reliedOn()).containsExactlyInAnyOrder(new TextNo(7), new TextNo(8));
  }

  @Test
  void aQuotationIsNotCutInTheMiddleOfASentence() {
    String sentence =
        IntStream.range(0, 12)
            .mapToObj(i -> "and the chairs in row " + i + " must be carried up from the cellar")
            .collect(joining("\n", "We start at six,\n", "."));
    String parent = PARENT + "\n\n" + sentence + "\n\n" + PARENT.replace("the", "our");

    assertThat(replyTo(parent, GMAIL + quoted(PARENT + "\n\n" + sentence) + "\n\nI can."))
        .isEqualTo("[Quote of text 7]\n" + quoted(sentence) + "\n\nI can.");
    String edited = sentence.replace("row 6", "row six");
    assertThat(replyTo(parent, GMAIL + quoted(parent.replace(sentence, edited))))
        .contains(quoted(edited))
        .startsWith("[Quote of text 7]\n")
        .endsWith("\n[Quote of text 7]");
  }

  @Test
  void aReplyThatCostsTooMuchToSearchIsNotTidied() {
    List<Ancestor> thread = List.of(ancestor(7, ("0 ".repeat(4000) + "\n").repeat(14)));
    Mail reply = Mails.read(Mails.mail("Re", ("> " + "0 ".repeat(3999) + "1\n").repeat(60)));
    assertThat(Tidier.tidy(reply, new Tidier.Context(thread, Map.of(), Map.of(), Wording.ENGLISH)))
        .isEmpty();
  }

  @Test
  void patchesAndCodeStayExact() {
    String patch =
        """
        import os


        def main():
            pass
        diff --git a/x b/x
        --- a/x
        +++ b/x
        @@ -1,4 +1,4 @@
         See https://example.com/ <https://example.com/>


        -Bring the accounts and the keys.
        +Bring the keys.\
        """;
    assertThat(reply(patch)).isEqualTo(patch + "\n");
  }

  @Test
  void aProgramsReportKeepsOnlyWhatIsNewInIt() {
    String log =
        IntStream.range(0, 30)
            .mapToObj(i -> "Running the tests of module number " + i)
            .collect(joining("\n"));
    List<Ancestor> earlier = List.of(ancestor(7, log));
    assertThat(
            tidy(
                    log.replace("number 9", "number 9: FAILED"),
                    earlier,
                    "Auto-Submitted: auto-generated")
                .body())
        .isEqualTo(
            "Running the tests of module number 9: FAILED\n"
                + "[Left out: the lines that are as in text 7]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [Dev] Re:  x           | Re:  x
          Re: [dev] Re: x        | Re: x
          [dev 123] [PATCH] x    | [PATCH] x
          [PATCH dev] [club] x   | [PATCH dev] [club] x
          """)
  void onlyTheListsOwnTagGoes(String subject, String untagged) {
    assertThat(tidy("x", List.of(), "Subject: " + subject).subject()).isEqualTo(untagged);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          https://urldefense.proofpoint.com/v2/url?u=https-3A__x.se_a-2Db&d=DwM&c=x&e= | https://x.se/a-b
          https://urldefense.com/v3/__https://x.se/a*b__;Iw!!ABC!def$                  | https://x.se/a#b
          Ann <ann@x.se<mailto:ann@x.se>> and x.se <https://x.se/>.                    | Ann <ann@x.se> and x.se.
          Menu <https://x.se/m>                                                        | Menu <https://x.se/m>
          https://a.safelinks.protection.outlook.com/?url=%zz                          | https://a.safelinks.protection.outlook.com/?url=%zz
          """)
  void linksLoseTheirWrappersAndAreShownOnce(String written, String shown) {
    assertThat(reply(written)).isEqualTo(shown);
  }
}
