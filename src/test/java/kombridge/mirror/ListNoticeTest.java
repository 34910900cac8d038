package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.rig.Mails;
import kombridge.rig.Site;
import kombridge.store.Mirrors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListNoticeTest {
  private static final ListAddress DEV = ListAddress.of(Site.LIST);
  private static final String TOKEN = "0123456789abcdef0123456789abcdef01234567";

  private static Optional<ListNotice> read(
      String from, String subject, String body, String... headers) {
    String[] all =
        Stream.concat(
                Stream.of("From: " + (from.contains("@") ? from : from + "@lists.example.net")),
                Stream.of(headers))
            .toArray(String[]::new);
    return ListNotice.read(
        Mails.read(mail(Mails.utf8(subject), Mails.utf8(body), all)),
        "dev-bounces@lists.example.net",
        DEV);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dev-confirm+1a | Your confirmation is needed to join the list. | x | CONFIRM_JOIN
          dev-confirm+1a | Your confirmation is needed to leave the list. | x | CONFIRM_LEAVE
          dev-confirm+1a | Vahvistus | x | CONFIRM_UNCLEAR
          dev-request | confirm 0123456789abcdef | A subscription confirmation notice | CONFIRM_JOIN
          dev-request | confirm 0123456789abcdef | A removal confirmation notice | CONFIRM_LEAVE
          dev-request | confirm 0123456789abcdef | Your membership has been disabled | DISABLED
          sympa | AUTH 0123abcd subscribe dev | x | CONFIRM_JOIN
          sympa | AUTH 0123abcd signoff dev | x | CONFIRM_LEAVE
          sympa | AUTH 0123abcd SUB dev | x | CONFIRM_JOIN
          sympa | AUTH 0123abcd SIG dev | x | CONFIRM_LEAVE
          sympa | AUTH 0123abcd SUB dev-announce | For dev@kom.example.org | MEMBERSHIP
          sympa | Listor / dev | https://x.example/auth/0123abcd/signoff?email=x | CONFIRM_LEAVE
          sympa | Resultat | Utfört:~> SUB dev~> add_performed | WELCOME
          sympa | Results of your commands | Done:~> subscribe dev~> sent_to_user | OTHER
          dev-request | confirm 0123456789abcdef | Om anmälan till Dev~~Svara.~~Om avanmälan | CONFIRM_JOIN
          dev-request | confirm 0123456789abcdef | Om avanmälan från Dev | CONFIRM_LEAVE
          dev-request | confirm 0123456789abcdef | Om din prenumeration~~Ska vi ta bort den? | CONFIRM_UNCLEAR
          dev-request | confirm 0123456789abcdef | Kündigung des Abonnements | CONFIRM_LEAVE
          dev-request | confirm 0123456789abcdef | Su subscripción está inhabilitada | DISABLED
          dev-request | confirm 0123456789abcdef | Devへの入会、<dev@kom.example.org> | CONFIRM_JOIN
          dev-request | confirm 0123456789abcdef | Staðfesting https://x.example/subscribe | CONFIRM_UNCLEAR
          dev-request | CONFIRM s0123456789 | x | CONFIRM_JOIN
          dev-request | CONFIRM u0123456789 | About your subscription | CONFIRM_LEAVE
          listserv | Command confirmation request (0931FCEA) | Yours:~~SIGNOFF DEV | CONFIRM_LEAVE
          dev-bounces | Held for approval | With the subject~auth 0123abcd subscribe dev a@b.se | HELD
          dev-bounces | Fråga till Dev | Din fråga avslogs. | REFUSED
          dev+subconfirm | Join request for dev [{AbC}] | x | CONFIRM_JOIN
          dev+unsubconfirm | Unsubscribe request for dev | x | CONFIRM_LEAVE
          dev-request | Welcome to the "Dev" mailing list | x | WELCOME
          dev+help | Unable to subscribe | since you are already subscribed | WELCOME
          dev-bounces | You have been unsubscribed from the Dev mailing list | x | GOODBYE
          dev-help | GOODBYE from dev@lists.example.net | x | GOODBYE
          dev-bounces+1a | Dev mailing list probe message | x | MEMBERSHIP
          mailman-owner | lists.example.net mailing list memberships reminder | x | MEMBERSHIP
          dev-bounces | Dev | Your password is x | MEMBERSHIP
          dev-bounces | Your message to Dev awaits moderator approval | x | HELD
          dev-bounces | Ditt meddelande väntar på moderatorns godkännande | x | HELD
          dev+owner | Awaiting release to dev@lists.example.net: welcome, rejected | x | HELD
          dev+owner | Post to dev@lists.example.net denied: goodbye | x | REFUSED
          dev-bounces | Request to mailing list "Dev" rejected | x | REFUSED
          dev-bounces | Dev post acknowledgment | x | RECEIPT
          dev-bounces | The results of your email commands | x | OTHER
          """)
  void aNoticeIsToldByItsAddressAndItsWords(
      String from, String subject, String body, ListNotice.Kind kind) {
    assertThat(read(from, subject, body.replace('~', '\n')).map(ListNotice::kind)).contains(kind);
  }

  @Test
  void aConfirmationIsAnsweredOnlyAtTheListsOwnAddress() {
    String own =
        "dev-digest-sc.1772529660.abcdefghijklmnopabcd-dev=kom.example.org@lists.example.net";
    assertThat(
            read(
                    "dev-help",
                    "confirm subscribe",
                    "x",
                    "Reply-To: " + own,
                    "List-Post: <mailto:" + Site.LIST + ">")
                .flatMap(ListNotice::answer)
                .map(ListCommand::to))
        .contains(own);
    for (String foreign :
        List.of("dev+confsub-1@example.com", "other+confsub-1@lists.example.net")) {
      assertThat(read("dev+help", "Confirm", "x", "Reply-To: " + foreign).orElseThrow().answer())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dev-request | confirm 0123456789abcdef | x | confirm 0123456789abcdef | false
          dev-confirm+1a | Staðfesting | x | confirm | false
          sympa | AUTH 0123abcd SUB dev | x | AUTH 0123abcd SUB dev | false
          sympa | Lists / dev | https://x.example/auth/0123abcd/signoff | AUTH 0123abcd SIG dev | false
          listserv | Command confirmation request (0931FCEA) | SUBSCRIBE DEV | OK 0931FCEA | true
          majordomo | Confirmation | Send:~  auth 0123abcd subscribe dev \\~  a@b.se | auth 0123abcd subscribe dev a@b.se | true
          """)
  void eachManagerIsAnsweredInItsOwnWay(
      String from, String subject, String body, String words, boolean inBody) {
    ListCommand answer =
        read(from, subject, body.replace('~', '\n')).flatMap(ListNotice::answer).orElseThrow();
    assertThat(List.of(answer.to(), answer.words(), answer.body()))
        .containsExactly(from + "@lists.example.net", words, inBody ? words : "");
  }

  @Test
  void theLineThatAnswersIsQuotedForAShell() {
    assertThat(ListCommand.of("dev-confirm+$(x)'@example.net", "confirm 1a").line("dev"))
        .isEqualTo(
            "kombridge mirror send dev --to 'dev-confirm+$(x)'\\''@example.net' 'confirm 1a'");
  }

  @Test
  void sympasHoldAndItsReportAreToldByTheirShapeInAnyLanguage() {
    String replied = "Auto-Submitted: auto-replied";
    assertThat(read("sympa", "Dreifing", "Bréfið til 'dev' bíður", replied).map(ListNotice::kind))
        .contains(ListNotice.Kind.HELD);
    assertThat(read("sympa", "Hjálp", "Um 'dev':\n\nSUB\nSIG", replied).map(ListNotice::kind))
        .contains(ListNotice.Kind.OTHER);
    String report =
        "From: sympa-request@lists.example.net\nSubject: Dreifing\n"
            + Mails.multipart("report; report-type=delivery-status", "\nNei.");
    assertThat(ListNotice.read(Mails.read(report), "", DEV).map(ListNotice::kind))
        .contains(ListNotice.Kind.REFUSED);
  }

  @Test
  void aRequestToConfirmAPostIsAHoldWhateverItsWords() {
    String request =
        Mails.mixed(
            "CONFIRM " + TOKEN,
            List.of(
                "\nFor the subscribers of dev", "Content-Type: message/rfc822\n\n" + mail("tea")),
            "From: sympa@lists.example.net");
    ListNotice notice = ListNotice.read(Mails.read(request), "", DEV).orElseThrow();
    assertThat(notice.kind()).isEqualTo(ListNotice.Kind.HELD);
    assertThat(notice.answer().map(ListCommand::words)).contains("CONFIRM " + TOKEN);
  }

  @Test
  void aNoticeFromAnAddressOfTheWholeSiteIsKnownByItsHeaders() {
    assertThat(read("noreply", "Welcome", "x")).isPresent();
    assertThat(read("robot", "Welcome", "x", "X-Mailer: Sympa 6.2.70")).isPresent();
    assertThat(read("robot", "x", "x", "Reply-To: dev+confsub-1@lists.example.net")).isPresent();
    assertThat(read("robot", "Welcome", "x")).isEmpty();
    for (String from : List.of("noreply", "sympa")) {
      assertThat(read(from, "Welcome", "x", "X-Original-From: a@b.se", "Precedence: list"))
          .isEmpty();
    }
  }

  @Test
  void aHoldThatNamesNoPostIsAboutTheLatestTextsThatNothingIsKnownOf() {
    Mail hold =
        Mails.read(mail("x", "x", "From: sympa@lists.example.net", "Auto-Submitted: auto-replied"));
    Instant now = Instant.EPOCH.plus(Duration.ofDays(1));
    List<Mirrors.Post> outstanding =
        List.of(
            new Mirrors.Post(new TextNo(4), "d", Mirrors.Fate.HELD, now),
            new Mirrors.Post(new TextNo(3), "c", Mirrors.Fate.UNHEARD, now),
            new Mirrors.Post(new TextNo(2), "b", Mirrors.Fate.UNHEARD, now.minusSeconds(60)),
            new Mirrors.Post(new TextNo(1), "a", Mirrors.Fate.UNHEARD, Instant.EPOCH));
    assertThat(
            NoticedPosts.of(
                new ListNotice(ListNotice.Kind.HELD, Optional.empty()), hold, outstanding))
        .containsExactly(new TextNo(3), new TextNo(2));
  }

  @Test
  void aPostIsNoNoticeWhoeverSendsIt() {
    String[] post = {
      "To: " + Site.LIST, "List-Post: <mailto:" + Site.LIST + ">", "X-Mailman-Version: 3.3.8"
    };
    assertThat(read("dev-owner", "Welcome, all new members", "x", post)).isEmpty();
    assertThat(read("Joe via Dev <" + Site.LIST + ">", "confirm " + TOKEN, "x", post)).isEmpty();
    assertThat(
            read(
                "ci@example.com",
                "build rejected",
                "x",
                "Auto-Submitted: auto-generated",
                "Precedence: bulk"))
        .isEmpty();
  }

  @Test
  void aMembersSubjectCannotMakeARejectionLookLikeSomethingElse() {
    String subject = "confirm " + TOKEN;
    String rejection =
        Mails.mixed(
            subject,
            List.of("Content-Type: message/rfc822\n\n" + mail(subject)),
            "From: dev-owner@lists.example.net");
    assertThat(ListNotice.read(Mails.read(rejection), "", DEV).map(ListNotice::kind))
        .contains(ListNotice.Kind.REFUSED);
  }

  @Test
  void anExcerptHasNoTokenAndNoPassword() {
    assertThat(
            ListNotice.excerpt(
                "It is held.\nhttps://example.net/confirm/"
                    + TOKEN
                    + "\nYour password is x\nSorry.",
                100))
        .isEqualTo("It is held.\nSorry.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          with the subject~~    my  idea~~is held | my idea | true
          titled "Re: my~idea" was rejected | Re: my idea | true
          (Subject of your mail: my~idea) | my idea | true
          Subject: [dev] R?ksm?rg?s | Räksmörgås | true
          with the subject~~    my idea, again~ | my idea | false
          it is held for approval | held | false
          """)
  void aSubjectCountsOnlyWhereItIsQuotedWhole(String body, String subject, boolean quoted) {
    assertThat(Mentions.quotes(Mails.read(mail("notice", body.replace('~', '\n'))), subject))
        .isEqualTo(quoted);
  }
}
