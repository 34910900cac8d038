package kombridge.hosting;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.hosting.Asker.Role;
import kombridge.hosting.Result.Refused;
import kombridge.kom.ConfNo;
import kombridge.store.Choices;
import kombridge.store.Entry;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RulesTest {
  private static final ConfNo CLUB = new ConfNo(9);
  private static final ConfNo ALICE = new ConfNo(7);
  private static final String ANN = "ann@example.com";
  private static final String LIST = "dev@lists.example.net";

  private static Asker asker(Role role, boolean open) {
    boolean person = List.of(Role.SUPERVISOR, Role.READER, Role.OUTSIDER).contains(role);
    return new Asker(
        CLUB, role, person ? ALICE : ConfNo.NONE, role == Role.HOLDER ? ANN : "", open);
  }

  private static Conference club(boolean byMail) {
    return new Conference(
        CLUB,
        "club",
        Optional.of(LIST),
        List.of(),
        Citation.NONE,
        "",
        byMail,
        false,
        true,
        Optional.empty(),
        List.of(),
        List.of(),
        Optional.empty());
  }

  private static Subscriber subscriber(String address, ConfNo addedBy) {
    return new Subscriber(
        1,
        CLUB,
        address,
        Subscriber.State.ACTIVE,
        Subscriber.Source.MESSAGE,
        addedBy,
        Instant.EPOCH,
        0,
        Instant.EPOCH);
  }

  private static Result join(Role role, Rules.Candidate candidate) {
    return Rules.join(asker(role, true), club(true), Optional.of(candidate), Manner.USUAL);
  }

  private static String kind(Result result) {
    return result instanceof Refused why ? why.name() : result.getClass().getSimpleName();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          CONFIGURATION | false | false |           | Done
          OPERATOR      | false | false | LEFT      | Done
          SUPERVISOR    | false | false | SUSPENDED | Done
          READER        | true  | false |           | Asked
          READER        | false | true  | ACTIVE    | CLOSED
          OUTSIDER      | false | true  |           | CLOSED
          CLAIMANT      | true  | true  |           | Asked
          CLAIMANT      | true  | false |           | NOT_ALLOWED
          CLAIMANT      | false | true  | LEFT      | CLOSED
          CLAIMANT      | false | false | ACTIVE    | Asked
          HOLDER        | true  | false |           | Done
          HOLDER        | false | true  |           | CLOSED
          HOLDER        | false | false | SUSPENDED | Done
          """)
  void onlyAManagerOrTheAddressItselfCanSubscribeIt(
      Role role, boolean open, boolean byMail, Subscriber.State state, String expected) {
    Rules.Candidate ann = new Rules.Candidate(ANN, false, false, Optional.ofNullable(state));
    assertThat(kind(Rules.join(asker(role, open), club(byMail), Optional.of(ann), Manner.USUAL)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @EnumSource
  void nobodyGetsABannedAddressTheMirroredListOrAMalformedOneIn(Role role) {
    assertThat(join(role, new Rules.Candidate(ANN, false, true, Optional.empty())))
        .isEqualTo(Refused.BANNED);
    assertThat(
            join(
                role, new Rules.Candidate("DEV@lists.example.net", false, false, Optional.empty())))
        .isEqualTo(Refused.MIRRORED_LIST);
    assertThat(Rules.join(asker(role, true), club(true), Optional.empty(), Manner.USUAL))
        .isEqualTo(Refused.BAD_ADDRESS);
  }

  @Test
  void onlyTheOperatorCanSubscribeAListsCommandAddress() {
    Rules.Candidate request =
        new Rules.Candidate("dev-request@lists.example.net", true, false, Optional.empty());
    assertThat(Role.values())
        .filteredOn(role -> join(role, request) != Refused.BAD_ADDRESS)
        .containsExactly(Role.CONFIGURATION, Role.OPERATOR);
    assertThat(
            Rules.join(
                Asker.operatorFor(ALICE, CLUB), club(true), Optional.of(request), Manner.LISTED))
        .isEqualTo(Refused.BAD_ADDRESS);
  }

  @ParameterizedTest
  @CsvSource({"LEFT, STAYS_OUT", "SUSPENDED, STAYS_OUT", "ACTIVE, Done", ", Done"})
  void aRosterBringsNobodyBack(Subscriber.State state, String expected) {
    Rules.Candidate ann = new Rules.Candidate(ANN, false, false, Optional.ofNullable(state));
    assertThat(kind(Rules.join(Asker.operator(CLUB), club(true), Optional.of(ann), Manner.LISTED)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "OPERATOR, Done, Done", "SUPERVISOR, Done, Done", "READER, Done, NOT_FOUND",
    "OUTSIDER, Done, NOT_FOUND", "HOLDER, Done, NOT_FOUND", "CLAIMANT, Asked, Asked"
  })
  void peopleEndOnlyTheirOwnSubscriptions(Role role, String own, String others) {
    assertThat(kind(Rules.leave(asker(role, true), subscriber(ANN, ALICE)))).isEqualTo(own);
    assertThat(kind(Rules.leave(asker(role, true), subscriber("bo@example.net", ConfNo.NONE))))
        .isEqualTo(others);
  }

  @Test
  void subscribersChooseForThemselvesButNotWhetherTheyAreModerated() {
    Subscriber ann = subscriber(ANN, ALICE);
    Choices digests = Choices.USUAL.with(Choices.Mode.DIGEST);
    Choices moderated = Choices.USUAL.with("moderated", "true").orElseThrow();
    assertThat(Role.values())
        .filteredOn(role -> Rules.mayChoose(asker(role, true), ann, digests))
        .containsExactly(Role.CONFIGURATION, Role.OPERATOR, Role.SUPERVISOR, Role.HOLDER);
    assertThat(Role.values())
        .filteredOn(role -> Rules.mayChoose(asker(role, true), ann, moderated))
        .containsExactly(Role.CONFIGURATION, Role.OPERATOR, Role.SUPERVISOR);
    assertThat(
            Rules.mayChoose(asker(Role.HOLDER, true), subscriber("bo@example.net", ALICE), digests))
        .isFalse();
  }

  @Test
  void aSupervisorDecidesOnlyOnWhatTheirOwnConferenceHolds() {
    assertThat(Role.values())
        .filteredOn(role -> Rules.mayDecide(asker(role, true), Entry.State.HELD, CLUB))
        .containsExactly(Role.OPERATOR, Role.SUPERVISOR);
    assertThat(Role.values())
        .filteredOn(
            role ->
                Rules.mayDecide(asker(role, true), Entry.State.HELD, new ConfNo(10))
                    || Rules.mayDecide(asker(role, true), Entry.State.FAILED, CLUB))
        .containsExactly(Role.OPERATOR);
  }

  @Test
  void aReaderSeesTheSettingsButNotWhoHearsOfBounces() {
    assertThat(Rules.maySee(asker(Role.READER, true), Served.Setting.FOOTER)).isTrue();
    assertThat(Rules.maySee(asker(Role.READER, true), Served.Setting.SENDER)).isFalse();
    assertThat(Rules.maySee(asker(Role.OUTSIDER, false), Served.Setting.FOOTER)).isFalse();
  }
}
