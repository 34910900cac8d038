package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import kombridge.kom.ConfNo;
import kombridge.store.InHand.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InHandTest {
  @TempDir Path folder;

  private InHand start() {
    return InHand.takeOver(folder, Clock.systemUTC());
  }

  private void dieOf(Job job, long id) {
    InHand.Work<Boolean> fatal =
        () -> {
          throw new OutOfMemoryError();
        };
    assertThatThrownBy(() -> start().during(job, id, fatal)).isInstanceOf(OutOfMemoryError.class);
  }

  @Test
  void workIsGivenUpAfterItsDeathsOnEitherThreadAndMayThenBeRetried() throws IOException {
    dieOf(Job.READ_AHEAD, 7);
    for (int deaths = 1; deaths < InHand.MOST_DEATHS; deaths++) {
      dieOf(Job.IMPORT, 7);
    }
    InHand inHand = start();
    assertThat(inHand.isSuspect(Job.CHORE, 7)).isFalse();
    assertThatThrownBy(() -> inHand.during(Job.IMPORT, 7, () -> true))
        .isInstanceOf(PermanentFailure.class);
    assertThat(inHand.during(Job.IMPORT, 7, () -> true)).isTrue();
  }

  @Test
  void workThatHasEndedOrFailedIsNoSuspect() throws IOException {
    start().during(Job.IMPORT, 1, () -> true);
    assertThatThrownBy(() -> start().during(Job.IMPORT, 2, () -> Files.size(folder.resolve("no"))))
        .isInstanceOf(IOException.class);
    InHand inHand = start();
    assertThat(inHand.isSuspect(Job.IMPORT, 1)).isFalse();
    assertThat(inHand.isSuspect(Job.IMPORT, 2)).isFalse();
  }

  @Test
  void anImportStallsOnlyWhenMailHasWaitedAndNothingHasMoved() throws Exception {
    Instant start = Instant.parse("2026-01-01T00:00:00Z");
    try (Store daemon = Stores.at(folder, start);
        Store minuteLater = Stores.at(folder, start.plusSeconds(60));
        Store hourLater = Stores.at(folder, start.plusSeconds(3600))) {
      daemon.inHand().noteProgress();
      assertThat(hourLater.importStall()).as("with nothing in line").isEmpty();
      daemon.inbox().addNotice(new ConfNo(7), "subject", "body");
      assertThat(minuteLater.importStall()).isEmpty();
      assertThat(hourLater.importStall().orElseThrow()).contains("M1 is first in line");
      hourLater.inHand().noteProgress();
      assertThat(hourLater.importStall()).as("with an old backlog that moves").isEmpty();
    }
  }
}
