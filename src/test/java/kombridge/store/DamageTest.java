package kombridge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.rig.Harm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damage to one mail is named, and the rest of the store goes on working. */
@SuppressWarnings("deprecation")
class DamageTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
  private static final ConfNo DEV = new ConfNo(7);

  @TempDir Path folder;

  /** Stores a mail of so many lines as M2, between two sound ones. */
  private Path stateWith(int lines) throws Exception {
    try (Store store = Stores.at(folder, NOW)) {
      for (String text :
          List.of("a".repeat(3000), "BEGINS\n" + "HARMED\n".repeat(lines - 1), "b".repeat(3000))) {
        store
            .inbox()
            .add(
                List.of(new Envelope(Envelope.Kind.MAIL, "", List.of(DEV), "", false)),
                new Entry.Summary("", "", ""),
                store.spool().write(out -> out.write(text.getBytes(UTF_8))));
      }
    }
    return folder.resolve("state");
  }

  private static Blob raw(Store store, long id) {
    return store.inbox().raw(store.inbox().get(id).orElseThrow());
  }

  private static void assertOnlyM2IsDamaged(Store store, String words) throws Exception {
    assertThatThrownBy(() -> raw(store, 2).open())
        .isInstanceOf(PermanentFailure.class)
        .hasMessageContaining(words);
    raw(store, 1).verify();
    raw(store, 3).verify();
    assertThat(store.inspect())
        .filteredOn(damage -> damage.kind() != Damage.Kind.DATABASE)
        .extracting(Damage::name)
        .containsExactly("M2");
  }

  /** SQLite itself notices nothing when it is a row's last page. */
  @ParameterizedTest
  @CsvSource({"BEGINS, -1", "HARMED, 0", "HARMED, 5", "HARMED, -2", "HARMED, -1"})
  void aZeroedPageCostsItsMailAndARestoredBackupIsSound(String words, int page) throws Exception {
    Harm.zeroPage(stateWith(10_221), words, page);
    Path backup = folder.resolve("backup.zip");
    try (Store store = Stores.at(folder, NOW)) {
      assertOnlyM2IsDamaged(store, "kombridge.db");
      store.backUp(backup);
    }
    Backup.restore(backup, folder.resolve("new/state"));
    try (Store store = Stores.at(folder.resolve("new"), NOW)) {
      assertOnlyM2IsDamaged(store, "kombridge.db");
      store.inbox().drop(2, "");
      store.inbox().addNotice(DEV, "subject", "body");
      assertThat(store.inspect()).isEmpty();
      assertThat(store.backlog().incoming()).isEqualTo(3);
    }
  }

  @Test
  void expiryPassesOverADamagedMailAndSaysSo() throws Exception {
    Harm.zeroPage(stateWith(10_221), "BEGINS", -1);
    try (Store store = Stores.at(folder, NOW)) {
      for (int i = 0; i < 20; i++) {
        store.inbox().addNotice(DEV, "later", "c".repeat(3000));
      }
      store.inbox().open().forEach(entry -> store.inbox().drop(entry.id(), ""));
    }
    try (Store store = Stores.at(folder, NOW.plus(Duration.ofDays(40)))) {
      store.expire(true);
      assertThat(store.troubles().get(Troubles.Kind.DAMAGE)).isPresent();
      assertThat(store.inspect()).extracting(Damage::kind).containsExactly(Damage.Kind.DATABASE);
    }
    try (Sql sql = new Sql(folder.resolve("state/kombridge.db"))) {
      // To free a page, SQLite must read the pages next to it, so their mail stays too.
      assertThat(sql.query("SELECT id FROM content WHERE id > 6", Row::count)).hasSizeLessThan(3);
    }
  }

  @ParameterizedTest
  @CsvSource({"short, 'bytes, not'", "long, 'bytes, not'", "missing, missing", "zeroed, changed"})
  void aSpoolFileMustBeAsItWasWritten(String harm, String words) throws Exception {
    Path spool = stateWith(30_000).resolve("spool");
    switch (harm) {
      case "missing" -> Files.delete(Harm.onlyFile(spool));
      case "zeroed" -> Files.write(Harm.onlyFile(spool), new byte[210_000]);
      default -> Harm.resize(spool, harm.equals("long") ? 1 : -1);
    }
    try (Store store = Stores.at(folder, NOW)) {
      assertOnlyM2IsDamaged(store, words);
    }
  }

  @Test
  void aDigestGoesWithoutADamagedPost() throws Exception {
    Path state = stateWith(1);
    try (Store store = Stores.at(folder, NOW)) {
      for (String text : List.of("POSTED\n".repeat(10_000), "sound")) {
        store
            .outbox()
            .add(
                new Outgoing(Outgoing.Kind.TEXT, DEV, Optional.empty(), "<a@x>", ""),
                Blob.of(text.getBytes(UTF_8)),
                List.of(Outbox.Addressee.of("a@example.com")));
      }
    }
    try (Sql sql = new Sql(state.resolve("kombridge.db"))) {
      sql.script("UPDATE delivery SET state = 'GATHERED'");
    }
    Harm.zeroPage(state, "POSTED", 5);
    try (Store store = Stores.at(folder, NOW)) {
      assertThat(store.digestPosts().posts(DEV))
          .extracting(DigestPosts.Post::size)
          .containsExactly(5L);
      assertThat(store.outbox().open())
          .extracting(Delivery::state)
          .containsExactly(Delivery.State.FAILED);
    }
  }

  @Test
  void aSpoolFileFromAnEarlierFormatMustHaveItsEntrysSize() throws Exception {
    Path state = stateWith(30_000);
    try (Sql sql = new Sql(state.resolve("kombridge.db"))) {
      sql.script("UPDATE content SET size = NULL, checksum = NULL");
    }
    Harm.resize(state.resolve("spool"), -1);
    try (Store store = Stores.at(folder, NOW)) {
      assertOnlyM2IsDamaged(store, "has 209999 bytes, not 210000");
    }
  }
}
