package kombridge.bounces;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.config.ConfigFile;
import kombridge.hosting.Operations;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BounceScoreTest {
  private static final ConfNo CLUB = new ConfNo(9);

  @TempDir Path folder;

  /** Counts a permanent failure so many days after the first, and returns the score. */
  private double failOnDay(int day) throws Exception {
    String text =
        """
        state-dir = "state"
        lyskom = {person = 6, password = "x"}
        mail.domain = "example.org"
        """;
    Config config = ConfigFile.parse(folder.resolve("k.toml"), text, Optional.empty());
    Clock clock =
        Clock.fixed(
            Instant.parse("2026-03-03T10:00:00Z").plus(Duration.ofDays(day)), ZoneOffset.UTC);
    Link unused =
        new Link(
            () -> {
              throw new IOException("only a suspension needs lyskomd");
            });
    try (Store store = Store.open(() -> config, clock)) {
      Subscribers subscribers = store.subscribers();
      subscribers.add(CLUB, "ann@example.com", Subscriber.Source.OPERATOR, ConfNo.NONE);
      BounceScore score = new BounceScore(store, unused, Operations.of(store).notices());
      store.atomically(score.add(1, "550 5.1.1 no such user"));
      return subscribers.get(1).orElseThrow().score();
    }
  }

  @Test
  void oldFailuresFadeAway() throws Exception {
    assertThat(List.of(failOnDay(0), failOnDay(0), failOnDay(14), failOnDay(42)))
        .containsExactly(1.0, 2.0, 2.0, 1.5);
  }
}
