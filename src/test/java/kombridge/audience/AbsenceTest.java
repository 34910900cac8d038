package kombridge.audience;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import kombridge.kom.TextNo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AbsenceTest {
  private static final Instant LET_IN = Instant.parse("2026-03-03T10:00:00Z");

  @ParameterizedTest
  @CsvSource({
    // The text's number, when it was written, and whether it was announced.
    "99,  0,  true,  DURING",
    "100, -1, true,  DURING",
    "100, 0,  false, UNSURE",
    "100, 0,  true,  AFTER",
    "100, 1,  false, AFTER"
  })
  void aTextLeavesOnlyIfItIsKnownToBeLaterThanTheAbsence(
      int number, int seconds, boolean announced, Absence.Written written) {
    Absence absence = new Absence(Optional.of(new TextNo(100)), Optional.of(LET_IN));
    assertThat(absence.place(new TextNo(number), LET_IN.plusSeconds(seconds), announced))
        .isEqualTo(written);
  }
}
