package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.config.Secret;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.release.Released;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store and a backup that release 0.3.0 wrote open whole. They are the sample of format 2, with
 * what {@code WriteSample.java} beside them has added.
 */
class FormatThreeTest extends ReleasedFormat {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo CLUB = new ConfNo(9);

  FormatThreeTest() {
    super(3, 36, "35d430705af234ec067e19a8fe06ec3c1767e4e227018e072b89b27217fefdc5");
  }

  @Override
  Store open(Path unpacked) throws IOException, ConfigException {
    String text = Files.readString(Released.samples(2).resolve("kombridge.toml"));
    Config config = ConfigFile.parse(unpacked.resolve("k.toml"), text, Optional.empty());
    return Store.open(() -> config, Clock.fixed(NOW, ZoneOffset.UTC));
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void whatTheFormatAddsReadsAsItWasWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.grants().of("gateway"))
          .containsExactly(
              new Grants.Grant(1, Grants.LOGIN, new Secret("next"), new Secret("key"), NOW));
      assertThat(store.mailbox().place("kom@example.net"))
          .contains(new MailboxPlace("INBOX", 7, 12, 3, NOW.minusSeconds(60), NOW));
      assertThat(store.mailbox().toDelete()).containsExactly(11L);
      assertThat(store.mailbox().left()).containsExactly("UID 10 is too large");
      ByteArrayOutputStream original = new ByteArrayOutputStream();
      store.originals().copy(new TextNo(101), original);
      assertThat(original.toString(StandardCharsets.UTF_8)).contains("Subject: large");
      assertThat(store.mirrors().member(DEV)).contains("dev@kom.example.org");
      assertThat(store.alerts().episodes())
          .isEqualTo(
              Map.of(new AlertNotes.Topic("OFF_THE_LIST", DEV), new AlertNotes.Episode(NOW, true)));
      assertThat(store.alerts().loaded()).isEqualTo(Map.of(CLUB, "1f2e3d4c"));
      assertThat(store.chores().dueAt(new TextNo(110), CLUB)).contains(NOW.plusSeconds(120));
      assertThat(store.subscribers().language(CLUB, "cy@example.com")).isEqualTo("sv");
      Entry summed = store.inbox().get(25).orElseThrow();
      assertThat(store.inbox().raw(summed).open()).hasContent("Subject: summed\n\nx\n");
    }
  }
}
