package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.release.Released;
import kombridge.release.SampleStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store and a backup that release 0.1.0 wrote open whole. */
class FormatOneTest {
  @TempDir Path folder;

  /** Lays a sample out as the folder {@code state} below the one that is returned. */
  private Path unpack(String sample, String name) throws IOException {
    Path state = folder.resolve(name).resolve("state");
    Path zip = Released.FOLDER.resolve("format-1").resolve(sample);
    if (sample.equals("backup.zip")) {
      Backup.restore(zip, state);
      return folder.resolve(name);
    }
    try (ZipInputStream in = new ZipInputStream(Files.newInputStream(zip))) {
      for (ZipEntry member = in.getNextEntry(); member != null; member = in.getNextEntry()) {
        Path file = state.resolve(member.getName());
        Files.createDirectories(file.getParent());
        Files.copy(in, file);
      }
    }
    return folder.resolve(name);
  }

  @Test
  void theReleasedScriptIsUnchanged() throws Exception {
    try (Sql released = new Sql(unpack("store.zip", "old").resolve("state/kombridge.db"));
        Sql fresh = new Sql(folder.resolve("fresh.db"))) {
      new Migrations(Migrations.RELEASED.scripts().subList(0, 1)).apply(fresh);
      String schema = "SELECT sql FROM sqlite_schema ORDER BY name";
      assertThat(fresh.query(schema, Row::text)).isEqualTo(released.query(schema, Row::text));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void everyRowOfEveryTableSurvives(String sample) throws Exception {
    Path opened = unpack(sample, "new");
    SampleStore.open(opened).close();
    try (Sql before = new Sql(unpack(sample, "old").resolve("state/kombridge.db"));
        Sql after = new Sql(opened.resolve("state/kombridge.db"))) {
      assertThat(before.query("PRAGMA user_version", Row::count)).containsExactly(1);
      List<String> tables =
          before.query("SELECT name FROM sqlite_schema WHERE type = 'table'", Row::text);
      assertThat(tables).hasSize(21);
      for (String table : tables) {
        List<String> columns =
            before.query(
                "SELECT 'quote(' || name || ')' FROM pragma_table_info(?)", Row::text, table);
        String rows = "SELECT " + String.join(" || ' ' || ", columns) + " FROM " + table;
        assertThat(after.query(rows.replace("FROM deferral", "FROM turn"), Row::text))
            .as(table)
            .containsAll(before.query(rows, Row::text))
            .isNotEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void mailOnItsWayInReadsAsItWasWritten(String sample) throws Exception {
    try (Store store = SampleStore.open(unpack(sample, "new"))) {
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
    try (Store store = SampleStore.open(unpack(sample, "new"))) {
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
    try (Store store = SampleStore.open(unpack("store.zip", "new"))) {
      assertThat(store.inbox().open())
          .extracting(
              entry ->
                  entry.summary().subject()
                      + " "
                      + entry.handling().heldIn()
                      + " "
                      + entry.handling().waived())
          .contains("held 9 []", "released 0 [8]", "failed 0 []");
    }
  }
}
