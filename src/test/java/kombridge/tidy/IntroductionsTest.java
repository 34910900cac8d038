package kombridge.tidy;

import static kombridge.tidy.Replies.FOLDED;
import static kombridge.tidy.Replies.GMAIL;
import static kombridge.tidy.Replies.OUTLOOK;
import static kombridge.tidy.Replies.PARENT;
import static kombridge.tidy.Replies.quoted;
import static kombridge.tidy.Replies.reply;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntroductionsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        GMAIL,
        "On Tue, 3 Mar 2026 at 10:20, Joe Public <\njoe@example.com> wrote:\n\n",
        "On Tue, Mar 3, 2026 at 10:20\u202fAM Joe Public <joe@example.com>\nwrote:\n",
        "On Tuesday, March 3, 2026 at 2:50:30 PM UTC+5:30 jo...@example.com wrote:\n",
        "On 3/2/26 11:21 PM, Joe Public via dev wrote:\n",
        "Den 3 mars 2026 kl. 10:20 skrev Joe Public:\n",
        "tis 3 mars 2026 kl 10.20 skrev Joe Public <joe@example.com>:\n",
        "Am 03.03.26 um 10:20 schrieb Joe Public:\n",
        "Le mar. 3 mars 2026 à 10:20, Joe Public <joe@example.com> a écrit\u00a0:\n",
        "El 3 de marzo de 2026 10:20, Joe Public <joe en example.com> escribi?:\n",
        "вт, 3 мар. 2026 г. в 12:20, Joe Public <joe@example.com>:\n",
        "2026年3月3日(火) 10:20 Joe Public <joe@example.com>:\n",
        "2026/3/3 Joe Public <joe@example.com>\n",
        "Joe Public <joe@example.com> writes:\n",
        ""
      })
  void aQuotationGoesWithItsIntroduction(String introduction) {
    assertThat(reply("Agreed.\n\n" + introduction + quoted(PARENT))).isEqualTo(FOLDED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        OUTLOOK,
        "---- On Tue, 03 Mar 2026 10:20:30 +0100 Joe Public <joe@example.com> wrote ----\n\n",
        "    On Tuesday, March 3, 2026, 10:20:30 AM GMT+1, Joe Public <joe@example.com> wrote:\n\n",
        """
        -----Original Message-----
        From: dev-bounces@lists.example.net
        [mailto:dev-bounces@lists.example.net] On Behalf Of Joe Public
        Sent: 03 March 2026 09:20
        To: Smith, Ann
        Subject: RE: Meeting

        """,
        "*Från:* Joe Public\n*Skickat:* den 3 mars 2026 10:20\n*Till:* dev\n*Ämne:* Meeting\n\n",
        "Subject: Meeting\nDate: 3 March 2026 10:20\nFrom: Joe Public\n\n"
      })
  void soDoesOneThatHasNoMarks(String introduction) {
    assertThat(reply("Agreed.\n\n" + introduction + PARENT)).isEqualTo(FOLDED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "I cannot come, sorry. On Tue, 3 Mar 2026, Joe wrote:",
        "On Tue, 3 Mar 2026, Joe wrongly wrote:",
        "On Thu, 12 Mar 2026 at 10:20, Joe Public wrote:",
        "On Tue, 3 Mar 2026 at 10:35, Joe Public wrote:",
        "On Tue, 3 Mar 2026, Joe Public <other@example.com> wrote:",
        "On Tue, 3 Mar 2026, Joe (!) wrote:",
        "Ar 3 Mawrth 2026 am 10:20, ysgrifennodd Joe Public:"
      })
  void aLineWithAWordLeftOverStaysAndTheQuotationBelowItFolds(String line) {
    assertThat(reply(line + "\n" + quoted(PARENT))).isEqualTo(line + "\n[Quote of text 7]");
    assertThat(reply(line + "\n" + PARENT)).isEqualTo(line + "\n[Quote of text 7]");
  }

  @Test
  void ofABlockOnlyTheLineWithAWordLeftOverStays() {
    String block = OUTLOOK.replace("\nSubject", "\nCc: Cy Ek <cy@example.org>\nSubject");
    assertThat(reply("Agreed.\n\n" + block + PARENT))
        .isEqualTo("Agreed.\n\nCc: Cy Ek <cy@example.org>\n[Quote of text 7]");
  }

  @Test
  void soDoesASubjectToWhichALinkIsAdded() {
    String block = OUTLOOK.replace("Meeting", "Meeting <https://example.com/new>");
    assertThat(reply("Agreed.\n\n" + block + PARENT)).contains("<https://example.com/new>");
  }

  @Test
  void aBlockInAnUnknownLanguageStaysAndWhatIsBelowItFolds() {
    String block = "Oddi wrth: Joe Public\nAnfonwyd: 3 Mawrth 2026 10:20\nPwnc: Meeting";
    assertThat(reply(block + "\n\n" + PARENT)).isEqualTo(block + "\n[Quote of text 7]");
  }

  @Test
  void anIntroductionStaysWithAQuotationThatCannotBeFound() {
    for (String body : List.of(GMAIL + "> Something else.", OUTLOOK + "Something else.")) {
      assertThat(reply(body)).isEqualTo(body);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "As Joe said about the hall in 2019:",
        "Thanks,\nAnn",
        "Ann, 3 March 2026",
        "Joe,",
        "Tuesday",
        "To: Joe Public",
        "I will be there on 12 May 2026 at six",
        "Write to landlord@example.net before 12 May 2026 about this:",
        "When: 19 May at 18:30\nWhere: the big hall\nContact: ann@example.net",
        "Reviewed-by: Joe Public <joe@example.com>\nTested-by: Ann Smith <ann@example.net>\n"
            + "Fixes: 1a2b3c4d5e6f (2026)",
        "Model    : pump two\nStarted  : 2026-03-03 10:20:00\nOwner    : Joe",
        "Phone: 013-28 10 00",
        "PS: Joe is right",
        "Ann Smith\nEmail: ann@example.net\nTel: 28 10 00",
        "Date: 2026-05-01 12:00",
        "FATAL: Unhandled MSR read\nRIP: 0xffffa7c951cd\nParking CPU 68",
        "Log:"
      })
  void theAuthorsOwnLinesStayHoweverLikeAnIntroductionTheyAre(String own) {
    assertThat(reply(own + "\n" + quoted(PARENT))).isEqualTo(own + "\n[Quote of text 7]");
    String bare = "From: Joe Public\nSent: 3 March 2026 10:20\nSubject: Meeting\n";
    for (String history :
        List.of(
            GMAIL + quoted(PARENT),
            "Joe Public wrote:\n" + quoted(PARENT),
            OUTLOOK + PARENT,
            bare + "\n" + PARENT,
            bare.replace("\n", "\n\n") + PARENT)) {
      for (String gap : List.of("\n", "\n\n")) {
        assertThat(reply(own + gap + history)).isEqualTo(own + "\n[Quote of text 7]");
      }
    }
  }

  @Test
  void soDoTheyBelowABlock() {
    String block = "From: Joe Public\nSent: 3 March 2026 10:20\nTo: Dev";
    for (String above : List.of(block + "\n\n", quoted(block) + "\n", quoted(block) + "\n\n")) {
      assertThat(reply(above + "NB: wrong hall\n\n" + quoted(PARENT))).contains("NB: wrong hall");
    }
  }
}
