package kombridge.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BurstWaitTest {
  private final List<Long> line = new ArrayList<>();
  private long lastId;
  private int pauses;

  private void arrive(int mails) {
    for (int i = 0; i < mails; i++) {
      line.add(++lastId);
    }
  }

  private BurstWait whileArriving(int mailsInAPause) {
    return new BurstWait(
        most -> line.stream().limit(most).toList(),
        time -> {
          pauses++;
          arrive(mailsInAPause);
        });
  }

  @Test
  void anEmptyLineIsNotWaitedFor() {
    whileArriving(0).await();
    assertThat(pauses).isEqualTo(0);
  }

  @Test
  void mailThatIsPostedOneByOneWaitsOnce() {
    arrive(10);
    BurstWait wait = whileArriving(0);
    while (!line.isEmpty()) {
      wait.await();
      line.remove(0);
    }
    assertThat(pauses).isEqualTo(1);
  }

  @Test
  void aSteadyTrickleIsNotWaitedForWithoutEnd() {
    arrive(1);
    whileArriving(1).await();
    assertThat(pauses).isEqualTo(BurstWait.MOST_PAUSES);
  }

  @Test
  void aFloodIsPostedAsSoonAsEnoughWaits() {
    arrive(1);
    BurstWait wait = whileArriving(BurstWait.ENOUGH_MAILS);
    wait.await();
    wait.await();
    assertThat(pauses).isEqualTo(1);
  }
}
