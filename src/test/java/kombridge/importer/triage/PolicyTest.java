package kombridge.importer.triage;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.importer.Entries;
import kombridge.kom.ConfNo;
import kombridge.mime.Mail;
import kombridge.rig.Mails;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo OTHER = new ConfNo(9);
  private static final Entry ARRIVED = Entries.entry(Envelope.Kind.MAIL, false, DEV);
  private static final Policy.Ruling IN_DEV = new Policy.Admit(DEV, Set.of());

  private static ConferenceRules rules(ConfNo number, String settings) {
    return new ConferenceRules(Entries.settings(number, settings), List.of(), List.of(), List.of());
  }

  private static ConferenceRules items(
      List<String> refused, List<String> senders, List<String> types) {
    return new ConferenceRules(Conference.unnamed(DEV), refused, senders, types);
  }

  private static Policy.Route through(ConferenceRules... conferences) {
    return new Policy.Reaches(
        Stream.of(conferences)
            .map(rules -> new Policy.Judge(rules, Policy.Standing.STRANGER, Optional.empty()))
            .toList());
  }

  private static Policy.Ruling judge(Policy.Route route, String... headers) {
    return Policy.judge(ARRIVED, Mails.read(mail("subject", "Hello.", headers)), route);
  }

  private static String reason(Policy.Ruling ruling) {
    return ((Policy.Hold) ruling).reason();
  }

  @Test
  void spamAndHtmlAreHeldOnlyWhereTheyAreRefused() {
    Policy.Route strict = through(items(List.of("spam", "html"), List.of(), List.of()));
    assertThat(judge(through(rules(DEV, "")), "X-Spam-Flag: YES", "Content-Type: text/html"))
        .isEqualTo(IN_DEV);
    assertThat(judge(strict, "X-Spam-Status: No, score=1")).isEqualTo(IN_DEV);
    assertThat(reason(judge(strict, "X-Spam-Flag: YES"))).contains("refuses spam");
    assertThat(reason(judge(strict, "Content-Type: text/html"))).contains("refuses HTML");
  }

  @ParameterizedTest
  @CsvSource({"JOE@, true", "example.com, false", "(, false"})
  void aSenderPatternMustMatchFromTheStartAndAFaultyOneMatchesNobody(
      String pattern, boolean admitted) {
    assertThat(judge(through(items(List.of(), List.of(pattern), List.of()))).equals(IN_DEV))
        .isEqualTo(admitted);
  }

  @Test
  void filesOfOtherTypesAreBarredAndAConferenceWithoutPlainTextHoldsTheMail() {
    Mail mail =
        Mails.read(
            Mails.mixed(
                "files", List.of(Mails.file("a"), Mails.file("image/png", "p", new byte[1]))));
    assertThat(
            Policy.judge(
                ARRIVED,
                mail,
                through(items(List.of(), List.of(), List.of("1 text/*", "2 image/p?g")))))
        .isEqualTo(new Policy.Admit(DEV, Set.of("application/octet-stream")));
    assertThat(reason(judge(through(items(List.of(), List.of(), List.of("1 image/*"))))))
        .contains("does not allow text/plain");
  }

  @Test
  void deniedMailIsHeldOrGoesWhereTheSettingSays() {
    ConferenceRules picky = rules(DEV, "deny = ['^X-Bad:']\nallow = ['^X-Good:']");
    assertThat(judge(through(picky), "X-Good: 1")).isEqualTo(IN_DEV);
    assertThat(reason(judge(through(picky)))).contains("no allow pattern");
    assertThat(reason(judge(through(picky), "X-Good: 1", "X-Bad: 1"))).contains("^X-Bad:");
    assertThat(
            judge(
                new Policy.Reaches(
                    List.of(
                        new Policy.Judge(
                            picky,
                            Policy.Standing.STRANGER,
                            Optional.of(through(rules(OTHER, ""))))))))
        .isEqualTo(new Policy.Admit(OTHER, Set.of()));
  }

  @Test
  void subscribersOnlyAsksTheSupervisorAboutStrangersButNotAboutArchives() {
    ConferenceRules club = rules(DEV, "subscribers-only = true\nlist = 'dev@lists.example.net'");
    assertThat(judge(through(club))).isEqualTo(new Policy.Hold(HoldGround.SUBSCRIBERS_ONLY, DEV));
    assertThat(
            judge(
                new Policy.Reaches(
                    List.of(new Policy.Judge(club, Policy.Standing.SUBSCRIBER, Optional.empty())))))
        .isEqualTo(IN_DEV);

    assertThat(
            Policy.judge(
                Entries.entry(Envelope.Kind.ARCHIVE, false, DEV),
                Mails.read(mail("old")),
                through(club)))
        .isEqualTo(IN_DEV);
  }

  @Test
  void bothEndsOfARedirectHaveASay() {
    String deny = "deny = ['^Subject:']";
    assertThat(judge(through(rules(OTHER, ""), rules(DEV, "")))).isEqualTo(IN_DEV);
    assertThat(reason(judge(through(rules(OTHER, deny), rules(DEV, "")))))
        .startsWith("conference 9");
    assertThat(reason(judge(through(rules(OTHER, ""), rules(DEV, deny)))))
        .startsWith("conference 8");
  }

  @Test
  void aReleaseWaivesOneConferencesPolicyAndNoBlockedRoute() {
    Entry released = Entries.entry(Envelope.Kind.MAIL, true, DEV);
    Mail mail = Mails.read(mail("x"));
    assertThat(Policy.judge(released, mail, through(rules(DEV, "subscribers-only = true"))))
        .isEqualTo(IN_DEV);
    String moderated = "subscribers-only = true";
    assertThat(
            Policy.judge(released, mail, through(rules(DEV, moderated), rules(OTHER, moderated))))
        .isEqualTo(new Policy.Hold(HoldGround.SUBSCRIBERS_ONLY, OTHER));
    assertThat(reason(Policy.judge(released, mail, new Policy.Blocked(DEV, "it is gone"))))
        .isEqualTo("conference 8: it is gone");
  }
}
