package kombridge.tidy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import kombridge.config.Conference;
import kombridge.config.Language;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TidierTest {
  private static final String PARENT =
      """
      Hello all,

      The spring meeting is on 12 May at six, in the small hall.
      The fee is 1.50 for members, and we do not take cards.
      The agenda is at https://example.com/agenda for now.

      Bring the accounts and the keys.
      Who can make the coffee this time?

      Joe\
      """;
  private static final String INTRODUCTION =
      "On Tue, 3 Mar 2026 at 10:20, Joe Public <joe@example.com> wrote:\n";
  private static final String FOLDED = "Agreed.\n[Quote of text 7]";

  static Tidier.Result tidy(String body, List<Ancestor> ancestors, String... headers) {
    return Tidier.tidy(
        Mails.read(Mails.mail("Re: Meeting", Mails.utf8(body), headers)),
        new Tidier.Context(
            ancestors, Map.of(), List.of(Conference.unnamed(new ConfNo(8), "dev")), Language.EN));
  }

  private static String reply(String body, String... headers) {
    return tidy(
            body, List.of(new Ancestor(new TextNo(7), "Joe Public", "Meeting", PARENT)), headers)
        .body();
  }

  static String quoted(String text) {
    return text.replaceAll("(?m)^", "> ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        INTRODUCTION,
        "On Tue, 3 Mar 2026 at 10:20, Joe Public <\njoe@example.com> wrote:\n\n",
        "Den 3 mars 2026 kl. 10:20 skrev Joe Public:\n",
        "2026年3月3日(火) 10:20 Joe Public <joe@example.com>:\n",
        ""
      })
  void aQuotationGoesWithItsIntroductionInAnyLanguage(String introduction) {
    assertThat(reply("Agreed.\n\n" + introduction + quoted(PARENT))).isEqualTo(FOLDED);
  }

  @Test
  void soDoesOutlooksHistoryRewrappedAndWithItsLinksRewritten() {
    String block =
        """
        ________________________________
        Från: Joe Public <joe@example.com>
        Skickat: den 3 mars 2026 10:20
        Till: dev@lists.example.net
        Ämne: [dev] Meeting

        """;
    String wrapped =
        "https://eur01.safelinks.protection.outlook.com/?url=https%3A%2F%2Fexample.com%2Fagenda&data=05%7Cx&reserved=0";
    String history =
        PARENT
            .replace(", in the", ",\nin the")
            .replace("https://example.com/agenda", "https://example.com/agenda<" + wrapped + ">");
    assertThat(reply("Agreed.\n\n" + block + history)).isEqualTo(FOLDED);
    assertThat(reply("Agreed.\n\n" + block + history.replace("time?\n", "time?\nI can.\n")))
        .contains("this time?\nI can.");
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
          """)
  void whatIsEditedInAQuotationStays(String original, String edited) {
    assertThat(reply("See below.\n\n" + INTRODUCTION + quoted(PARENT.replace(original, edited))))
        .contains(edited, "[Quote of text 7]");
  }

  @Test
  void aWordThatIsTakenOutBetweenTwoLinesIsSeen() {
    assertThat(reply(INTRODUCTION + quoted(PARENT.replace("do not take", "do\ntake"))))
        .contains("we do\n> take cards");
  }

  @Test
  void theLinesThatAnAnswerRepliesToStay() {
    String[] halves = PARENT.split("(?<=time\\?)\n", 2);
    assertThat(reply(INTRODUCTION + quoted(halves[0]) + "\n\nI can.\n\n" + quoted(halves[1])))
        .startsWith(
            """
            [Quote of text 7]
            > Bring the accounts and the keys.
            > Who can make the coffee this time?

            I can.\
            """);
  }

  @Test
  void theAuthorsOwnLinesStayHoweverLikeAnIntroductionOrTheParentTheyAre() {
    for (String own :
        List.of("As Joe said about the hall in 2019:", "Thanks,\nAnn", "Ann, 3 March 2026")) {
      assertThat(reply(own + "\n" + quoted(PARENT))).startsWith(own);
      assertThat(reply(own + "\n" + INTRODUCTION + quoted(PARENT)))
          .isEqualTo(own + "\n[Quote of text 7]");
    }
    String dated = "I will be there on 12 May 2026 at six";
    assertThat(reply(dated + "\nJoe Public wrote:\n" + quoted(PARENT)))
        .isEqualTo(dated + "\n[Quote of text 7]");
    assertThat(reply("A new version:\n\n" + PARENT)).isEqualTo("A new version:\n\n" + PARENT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Phone: 013-28 10 00",
        "PS: Joe is right",
        "Ann Smith\nEmail: ann@example.net\nTel: 28 10 00",
        "Deadline: 2026-05-01 12:00",
        "FATAL: Unhandled MSR read\nRIP: 0xffffa7c951cd\nParking CPU 68",
        "Log:"
      })
  void theAuthorsOwnLinesStayAboveABlockOfHeadersThoughTheyLookLikeFields(String own) {
    String outlook = "From: Joe Public\nSent: 3 March 2026 10:20\nTo: Dev\nSubject: Meeting\n";
    for (String block :
        List.of(
            outlook,
            outlook.replace("\n", "\n\n"),
            "________________\n" + outlook,
            "Subject: Meeting\nDate: 3 March 2026 10:20\nFrom: Joe Public\n",
            "From: Joe Public\nTo: dev@example.net\nDate: 3 March 2026\nSubject: Meeting\n")) {
      for (String gap : List.of("\n", "\n\n")) {
        assertThat(reply(own + gap + block + "\n" + PARENT)).isEqualTo(own + "\n[Quote of text 7]");
      }
    }
  }

  @Test
  void soDoTheyBelowOne() {
    String block = "From: Joe Public\nSent: 3 March 2026 10:20\nTo: Dev";
    for (String above : List.of(block + "\n\n", quoted(block) + "\n", quoted(block) + "\n\n")) {
      assertThat(reply(above + "NB: wrong hall\n\n" + quoted(PARENT))).contains("NB: wrong hall");
    }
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
    assertThat(reply(patch)).isEqualTo(patch);
  }

  @Test
  void aProgramsReportKeepsOnlyWhatIsNewInIt() {
    String log =
        IntStream.range(0, 30)
            .mapToObj(i -> "Running the tests of module number " + i)
            .collect(joining("\n"));
    List<Ancestor> earlier = List.of(new Ancestor(new TextNo(7), "CI", "Build 1", log));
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
  @ValueSource(
      strings = {
        "_______________________________________________¶Dev mailing list --"
            + " dev@lists.example.net¶To unsubscribe send an email to dev-leave@lists.example.net",
        "-- ¶dev mailing list¶dev@lists.example.net¶https://lists.example.net/mailman/listinfo/dev",
        "-- ¶You received this message because you are subscribed to the Google Groups \"Dev\""
            + " group.¶To unsubscribe from this group and stop receiving emails from it, send an"
            + " email to dev+unsubscribe@example.net.",
        "---------------------------------------------------------------------¶To unsubscribe,"
            + " e-mail: dev-unsubscribe@lists.example.net"
      })
  void theListsFooterGoesButNeitherTheSignatureNorAnotherListsFooter(String written) {
    String footer = written.replace('¶', '\n');
    String own = "To unsubscribe, write to dev-leave@lists.example.net\n-- \nJoe, treasurer";
    assertThat(reply(own + "\n" + footer)).isEqualTo(own);
    String other = own + "\n" + footer.replaceAll("(?i)dev", "club");
    assertThat(reply(other)).isEqualTo(other);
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
