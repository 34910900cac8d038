package kombridge.store;

import static kombridge.store.Patience.CHORE;
import static kombridge.store.Patience.EXPORT;
import static kombridge.store.Patience.IMPORT;
import static kombridge.store.Patience.Next.GIVE_UP;
import static kombridge.store.Patience.Next.RECONNECT;
import static kombridge.store.Patience.Next.RETRY;
import static kombridge.store.Patience.Next.WAIT;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import kombridge.kom.KomExceptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PatienceTest {
  private final IOException broken = new IOException("Connection reset");
  private final IOException damaged = new PermanentFailure("damaged");
  private final RuntimeException bug = new IllegalStateException();

  @ParameterizedTest
  @EnumSource
  void noWorkIsGivenUpForTheStoresFaultOrForATemporaryRefusal(Patience work) {
    assertThat(work.after(new StoreException("disk full"), true, 99, 99)).isEqualTo(WAIT);
    assertThat(work.after(KomExceptions.temporary(), true, 99, 99)).isEqualTo(WAIT);
  }

  @ParameterizedTest
  @EnumSource
  void damageIsGivenUpAtOnce(Patience work) {
    assertThat(work.after(damaged, true, 0, 0)).isEqualTo(GIVE_UP);
  }

  @Test
  void aMailGetsThreeTriesAndOtherWorkOne() {
    IOException refusal = KomExceptions.lasting();
    assertThat(IMPORT.after(refusal, true, 0, 0)).isEqualTo(RETRY);
    assertThat(IMPORT.after(bug, true, 1, 0)).isEqualTo(RETRY);
    assertThat(IMPORT.after(refusal, true, 2, 0)).isEqualTo(GIVE_UP);
    assertThat(EXPORT.after(refusal, true, 0, 0)).isEqualTo(GIVE_UP);
    assertThat(CHORE.after(refusal, true, 0, 0)).isEqualTo(GIVE_UP);
  }

  @Test
  void aMailOrATextIsBlamedWhenTheConnectionKeepsBreakingAtIt() {
    assertThat(IMPORT.after(broken, false, 2, 19)).isEqualTo(RECONNECT);
    assertThat(IMPORT.after(broken, false, 0, 20)).isEqualTo(GIVE_UP);
    assertThat(IMPORT.after(broken, true, 0, 20)).isEqualTo(GIVE_UP);
    assertThat(EXPORT.after(bug, false, 0, 9)).isEqualTo(RECONNECT);
    assertThat(EXPORT.after(broken, false, 0, 10)).isEqualTo(GIVE_UP);
  }

  @Test
  void aChoreWaitsForTheServerUnlessItHasFailedForAFaultOfItsOwn() {
    assertThat(CHORE.after(broken, false, 0, 1000)).isEqualTo(RECONNECT);
    assertThat(CHORE.after(damaged, false, 0, 0)).isEqualTo(GIVE_UP);
    assertThat(CHORE.after(bug, false, 0, 0)).isEqualTo(GIVE_UP);
  }
}
