package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.rig.Mails;
import kombridge.rig.Site;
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
          dev-confirm+1a | Vahvistus | x | MEMBERSHIP
          dev-request | confirm 0123456789abcdef | A subscription confirmation notice | CONFIRM_JOIN
          dev-request | confirm 0123456789abcdef | A removal confirmation notice | CONFIRM_LEAVE
          dev-request | confirm 0123456789abcdef | Your membership has been disabled | DISABLED
          sympa | AUTH 0123abcd subscribe dev | x | CONFIRM_JOIN
          sympa | AUTH 0123abcd signoff dev | x | CONFIRM_LEAVE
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
    assertThat(read(from, subject, body).map(ListNotice::kind)).contains(kind);
  }

  @Test
  void aConfirmationIsAnsweredOnlyAtTheListsOwnAddress() {
    String own = "dev-sc.1.abc-dev=kom.example.org@lists.example.net";
    assertThat(
            read(
                "dev-help",
                "confirm subscribe",
                "x",
                "Reply-To: " + own,
                "List-Post: <mailto:" + Site.LIST + ">"))
        .contains(new ListNotice(ListNotice.Kind.CONFIRM_JOIN, Optional.of(own)));
    for (String foreign :
        List.of("dev+confsub-1@example.com", "other+confsub-1@lists.example.net")) {
      assertThat(read("dev+help", "Confirm", "x", "Reply-To: " + foreign).orElseThrow().replyTo())
          .isEmpty();
    }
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
          Subject: [dev] R?ksm?rg?s | Räksmörgås | true
          with the subject~~    my idea, again~ | my idea | false
          it is held for approval | held | false
          """)
  void aSubjectCountsOnlyWhereItIsQuotedWhole(String body, String subject, boolean quoted) {
    assertThat(Mentions.quotes(Mails.read(mail("notice", body.replace('~', '\n'))), subject))
        .isEqualTo(quoted);
  }
}
