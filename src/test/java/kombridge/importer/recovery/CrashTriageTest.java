package kombridge.importer.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.importer.Entries;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Envelope;
import kombridge.store.Steps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrashTriageTest {
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo NEWS = new ConfNo(9);
  private static final Instant SAVE = Instant.parse("2026-03-03T10:00:00Z");
  private static final CrashTriage.Loaded DATABASE = new CrashTriage.Loaded(SAVE, 10);

  private static Steps.Exposed postedAt(int secondsAfterSave, boolean saveHeard) {
    Instant time = SAVE.plusSeconds(secondsAfterSave);
    return new Steps.Exposed(
        Entries.entry(Envelope.Kind.MAIL, false, DEV, NEWS), time, time, saveHeard);
  }

  /** The text that is the gateway's nth. */
  private static CrashTriage.Made text(int nth, boolean deletionHeard, boolean exists) {
    return new CrashTriage.Made(
        new Steps.Step(1, 0, "", Optional.of(new TextNo(100 + nth)), nth), deletionHeard, exists);
  }

  @ParameterizedTest
  @CsvSource({
    // The text's number, deletion heard, exists, posted after the save by, a later save heard.
    "9,  false, true,  5,  false, THERE",
    "9,  true,  true,  -5, false, DELETED",
    "10, true,  false, 5,  false, DELETED",
    "10, false, false, -5, true,  LOST",
    "9,  false, false, 1,  false, LOST",
    "9,  false, false, -5, true,  DELETED",
    "9,  false, false, 0,  false, UNKNOWN"
  })
  void aMissingTextIsLostOnlyIfItCannotHaveBeenSaved(
      int nth, boolean heard, boolean exists, int seconds, boolean saved, CrashTriage.Fate fate) {
    assertThat(CrashTriage.fate(text(nth, heard, exists), postedAt(seconds, saved), DATABASE))
        .isEqualTo(fate);
  }

  @Test
  void aLostPartIsMadeAgainWhereTheMailStillIs() {
    CrashTriage.Made part = text(10, false, false);
    assertThat(
            CrashTriage.remedy(
                postedAt(0, false), List.of(text(9, false, true), part), Set.of(NEWS), DATABASE))
        .isEqualTo(new CrashTriage.Redo(List.of(part.step()), List.of(DEV)));
  }

  @Test
  void aWholeMailIsGoneThroughAgainOnlyIfItsLastCallsMayBeLost() {
    List<CrashTriage.Made> whole = List.of(text(9, false, true));
    assertThat(CrashTriage.remedy(postedAt(0, false), whole, Set.of(), DATABASE))
        .isEqualTo(new CrashTriage.Redo(List.of(), List.of(DEV, NEWS)));
    assertThat(CrashTriage.remedy(postedAt(-1, false), whole, Set.of(), DATABASE))
        .isEqualTo(new CrashTriage.Leave());
  }

  @Test
  void nothingThatAModeratorMayHaveRemovedComesBack() {
    CrashTriage.Made lost = text(10, false, false);
    assertThat(
            CrashTriage.remedy(
                postedAt(0, false), List.of(text(9, true, false), lost), Set.of(), DATABASE))
        .isEqualTo(new CrashTriage.Leave());
    assertThat(
            CrashTriage.remedy(
                postedAt(0, false), List.of(text(9, false, false)), Set.of(), DATABASE))
        .isInstanceOf(CrashTriage.Doubt.class);
    assertThat(CrashTriage.remedy(postedAt(5, false), List.of(lost), Set.of(DEV, NEWS), DATABASE))
        .isEqualTo(new CrashTriage.Doubt(List.of(lost.step())));
  }
}
