package kombridge.importer.triage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.HoldGround;
import org.junit.jupiter.api.Test;

class MailTriageTest {
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo NEWS = new ConfNo(9);
  private static final ConfNo CLOSED = new ConfNo(10);
  private static final TextNo TEXT = new TextNo(100);
  private static final Policy.Hold SPAM = new Policy.Hold(HoldGround.SPAM, NEWS);

  private static MailTriage.Target admits(ConfNo conference, String... barred) {
    return new MailTriage.Target(
        conference, new Policy.Admit(conference, Set.of(barred)), Optional.empty());
  }

  private static MailTriage.Target has(ConfNo conference) {
    return new MailTriage.Target(conference, SPAM, Optional.of(TEXT));
  }

  private static MailTriage.Target holds(ConfNo conference) {
    return new MailTriage.Target(conference, SPAM, Optional.empty());
  }

  private static List<MailTriage.Copy> copyIn(ConfNo conference) {
    return List.of(new MailTriage.Copy(TEXT, Variant.parse(""), Set.of(conference), Set.of()));
  }

  private static MailTriage.Decision decide(
      List<MailTriage.Copy> copies, MailTriage.Target... targets) {
    return MailTriage.decide(
        new MailTriage.Facts(
            Optional.empty(), List.of(targets), copies, Set.of(DEV, NEWS), Set.of(DEV, NEWS)));
  }

  @Test
  void anEchoIsNothingElse() {
    Echoes.Echo echo = new Echoes.Echo("From", Optional.empty());
    assertThat(
            MailTriage.decide(
                new MailTriage.Facts(
                    Optional.of(echo), List.of(admits(DEV)), List.of(), Set.of(), Set.of())))
        .isEqualTo(new MailTriage.Own(echo));
  }

  @Test
  void newMailGoesToEachDestinationOnce() {
    MailTriage.Target redirected =
        new MailTriage.Target(CLOSED, admits(DEV).ruling(), Optional.empty());
    assertThat(decide(List.of(), admits(DEV), admits(NEWS), redirected))
        .isEqualTo(new MailTriage.New(List.of(DEV, NEWS), Set.of()));
  }

  @Test
  void aConferenceThatHasTheMailHasNoSayAgain() {
    assertThat(decide(copyIn(DEV), has(DEV))).isEqualTo(new MailTriage.Duplicate(TEXT, List.of()));
    assertThat(decide(copyIn(DEV), has(DEV), holds(NEWS)))
        .isEqualTo(new MailTriage.Diverted(List.of(NEWS), SPAM));
  }

  @Test
  void aCrossPostSharesATextOnlyBetweenOpenConferencesThatTakeTheSameFiles() {
    assertThat(decide(copyIn(DEV), admits(NEWS)))
        .isEqualTo(new MailTriage.Duplicate(TEXT, List.of(NEWS)));
    assertThat(decide(copyIn(DEV), admits(CLOSED))).isInstanceOf(MailTriage.New.class);
    assertThat(decide(copyIn(CLOSED), admits(NEWS))).isInstanceOf(MailTriage.New.class);
    assertThat(decide(copyIn(DEV), admits(NEWS, "image/png")))
        .isEqualTo(new MailTriage.New(List.of(NEWS), Set.of("image/png")));
  }

  @Test
  void conferencesThatSayDifferentThingsAreSplit() {
    MailTriage.Decision apart = new MailTriage.Split(List.of(List.of(DEV), List.of(NEWS)));
    assertThat(decide(List.of(), admits(DEV), holds(NEWS))).isEqualTo(apart);
    assertThat(decide(List.of(), admits(DEV), admits(NEWS, "image/png"))).isEqualTo(apart);
  }

  @Test
  void noTextGetsMoreRecipientsThanLyskomdTakes() {
    List<ConfNo> many = IntStream.rangeClosed(1, 600).mapToObj(ConfNo::new).toList();
    MailTriage.Facts facts =
        new MailTriage.Facts(
            Optional.empty(),
            many.stream().map(number -> admits(number)).toList(),
            List.of(),
            Set.copyOf(many),
            Set.of());
    assertThat(MailTriage.decide(facts))
        .isEqualTo(new MailTriage.Split(List.of(many.subList(0, 500), many.subList(500, 600))));
  }

  @Test
  void aClosedConferenceGetsTextsOfItsOwnAlsoFromOneEnvelope() {
    ConfNo letterbox = new ConfNo(11);
    assertThat(decide(List.of(), admits(DEV), admits(CLOSED), admits(NEWS), admits(letterbox)))
        .isEqualTo(
            new MailTriage.Split(List.of(List.of(DEV, NEWS), List.of(CLOSED), List.of(letterbox))));
  }
}
