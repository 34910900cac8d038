package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.release.SampleStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store and a backup that release 0.1.0 wrote open whole. */
@SuppressWarnings("deprecation")
class FormatOneTest extends ReleasedFormat {
  FormatOneTest() {
    super(1, 21, "5f784fa6b3f0a44bd2333903ac6a28427ccf73a8dd10d8dc0c352df86ced2fdf");
  }

  @Override
  Store open(Path unpacked) throws ConfigException {
    return SampleStore.open(unpacked);
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void mailOnItsWayInReadsAsItWasWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.inbox().open())
          .extracting(
              entry -> entry.summary().subject() + " " + entry.state() + " " + entry.targets())
          .containsExactly(
              "posting POSTING [8]",
              "archived WAITING [8]",
              "archived WAITING [9]",
              "held HELD [8]",
              "released WAITING [8]",
              "failed FAILED [8]",
              "request WAITING [8]",
              "notice WAITING [7]");
      try (InputStream raw = store.inbox().raw(store.inbox().get(1).orElseThrow()).open()) {
        assertThat(raw).hasContent(SampleStore.LARGE);
      }
      assertThat(store.steps().unconfirmed()).extracting(Steps.Step::digest).containsExactly("d2");
      assertThat(store.server().intent())
          .contains(new ServerNotes.Intent("boot", 4, new ConfNo(6), 3));
      assertThat(store.files().path(store.files().get("token").orElseThrow())).hasContent("kept");

      TextNo main = new TextNo(101);
      assertThat(store.index().withFingerprint("print"))
          .extracting(Index.Known::text)
          .containsExactly(main);
      assertThat(store.index().named("<done@example.com>")).containsExactly(main);
      assertThat(store.index().awaitedIds()).containsEntry("<late@example.com>", List.of(main));
      assertThat(store.index().placements(main))
          .containsExactly(
              new Index.Placement(SampleStore.DEV, 1, true, false),
              new Index.Placement(SampleStore.CLUB, 1, false, true));
      assertThat(store.index().isDeleted(new TextNo(60))).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void theListsAndTheirMailReadAsTheyWereWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.outbox().open())
          .extracting(Delivery::label)
          .containsExactly("D2", "D4", "D5", "D6", "D7", "D8");
      assertThat(store.outbox().due(10)).extracting(Delivery::label).containsExactly("D5", "D7");
      assertThat(store.subscribers().of(SampleStore.CLUB))
          .extracting(found -> found.address() + " " + found.state() + " " + found.score())
          .containsExactly(
              "ann@example.com ACTIVE 0.0",
              "bo@example.com SUSPENDED 3.5",
              "cy@example.com ACTIVE 0.0");
      assertThat(store.served().get(SampleStore.CLUB).map(Conference::footer))
          .contains("Kept footer");
      assertThat(store.served().all()).hasSize(3);
      assertThat(store.served().isAnswerable(SampleStore.ALICE)).isTrue();
      assertThat(store.cursors().get(SampleStore.DEV).map(Cursors.Cursor::nextLocal)).contains(12);
      assertThat(store.cursors().hasSeen(SampleStore.DEV, new TextNo(50))).isTrue();
      assertThat(store.chores().after(0)).hasSize(5);
      assertThat(store.allowances().take("orders 7", 1, 1, Duration.ofHours(1))).isFalse();
      // The links and addresses in mail that has left depend on the key and on how it is used.
      assertThat(store.stamps().stamp(Stamps.Use.UNSUBSCRIBE, 1)).isEqualTo("1-4120c8e97eba1918");
    }
  }

  @Test
  void heldMailKeepsItsConferenceAndReleasedMailItsRelease() throws Exception {
    try (Store store = open("store.zip")) {
      assertThat(store.inbox().open())
          .extracting(
              entry ->
                  entry.summary().subject()
                      + " "
                      + entry.handling().heldIn()
                      + " "
                      + entry.handling().waived())
          .contains("held 9 []", "released 0 [8]", "failed 0 []");
      assertThat(store.inbox().open())
          .flatMap(entry -> entry.handling().ground().stream().toList())
          .containsExactly(HoldGround.SUBSCRIBERS_ONLY);
    }
  }
}
