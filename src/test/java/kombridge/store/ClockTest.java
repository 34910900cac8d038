package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A clock that is set back stalls nothing. */
@SuppressWarnings("deprecation")
class ClockTest {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");

  @TempDir Path folder;

  @Test
  void deferralsAndRateLimitsFromTheFutureAreVoid() throws ConfigException {
    try (Store store = Stores.at(folder, NOW)) {
      store
          .outbox()
          .add(
              new Outgoing(Outgoing.Kind.NOTICE, ConfNo.NONE, Optional.empty(), "<a@x>", "s"),
              Blob.of(new byte[1]),
              List.of(Outbox.Addressee.of("a@x")));
      store.outbox().defer(store.outbox().due(1).get(0), "later", NOW.plusSeconds(300));
      assertThat(store.outbox().due(1)).isEmpty();
      assertThat(List.of(take(store), take(store))).containsExactly(true, false);
    }
    try (Store store = Stores.at(folder, NOW.minus(Duration.ofDays(365)))) {
      assertThat(store.outbox().due(1)).hasSize(1);
      assertThat(List.of(take(store), take(store))).containsExactly(true, false);
    }
  }

  private static boolean take(Store store) {
    return store.allowances().take("letters", 1, 1, Duration.ofHours(1));
  }
}
