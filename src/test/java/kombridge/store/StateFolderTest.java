package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that has lost a part is refused, and one whose making was broken off is finished. */
@SuppressWarnings("deprecation")
class StateFolderTest {
  @TempDir Path folder;

  private Path file(String name) {
    return folder.resolve("state").resolve(name);
  }

  private Store open() throws ConfigException {
    return Stores.at(folder, Instant.EPOCH);
  }

  private void use() throws Exception {
    try (Store store = open()) {
      store.inbox().addNotice(new ConfNo(7), "subject", "body");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "kombridge.db, missing, -1",
    "kombridge.db, empty, 0",
    "kombridge.db, damaged, 8192",
    "key, missing, -1",
    "key, empty, 0",
    "key, damaged, 65"
  })
  void aLostPartIsNamedAndNotMadeAnew(String name, String how, int zeros) throws Exception {
    use();
    byte[] whole = Files.readAllBytes(file(name));
    Files.delete(file(name));
    if (zeros >= 0) {
      Files.write(file(name), new byte[zeros]);
    }
    for (int tries = 0; tries < 2; tries++) {
      assertThatThrownBy(this::open).hasMessageContainingAll(name + " is " + how, "backup");
    }
    Files.write(file(name), whole);
    try (Store store = open()) {
      assertThat(store.inbox().open()).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spool/mail", "files/token", "kombridge.db-wal"})
  void anyRemainsOfMailShowThatTheStoreIsNotNew(String name) throws Exception {
    Files.createDirectories(file(name).resolveSibling(""));
    Files.writeString(file(name), "words");
    assertThatThrownBy(this::open).hasMessageContaining("kombridge.db is missing");
    assertThat(file(name)).hasContent("words");
  }

  @Test
  void aDatabaseWithoutTablesBesideAKeyIsRefused() throws Exception {
    use();
    Files.delete(file("kombridge.db"));
    new Sql(file("kombridge.db")).close();
    assertThatThrownBy(this::open).hasMessageContaining("kombridge.db is empty");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aFirstStartThatWasBrokenOffIsFinished(int steps) throws Exception {
    Files.createDirectories(file(""));
    Files.createFile(file("kombridge.db"));
    if (steps == 1) {
      new Sql(file("kombridge.db")).close();
    } else if (steps == 2) {
      new Database(file("kombridge.db")).close();
    }
    use();
    assertThat(file("key")).isNotEmptyFile();
  }

  @Test
  void aMigrationThatMissedItsLastStepTakesItLater() throws Exception {
    use();
    try (Sql sql = new Sql(file("kombridge.db"))) {
      sql.script("PRAGMA auto_vacuum = NONE; VACUUM");
    }
    open().close();
    try (Sql sql = new Sql(file("kombridge.db"))) {
      assertThat(sql.query("PRAGMA auto_vacuum", Row::count)).containsExactly(2);
    }
  }
}
