package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("deprecation")
class StoreTest {
  private static final ConfNo DEV = new ConfNo(7);

  @TempDir Path folder;

  private Store open(Duration later) throws ConfigException {
    Config config =
        ConfigFile.parse(
            folder.resolve("k.toml"),
"""
state-dir = 'state'
lyskom = {person = 6, password = 'x'}
mail.domain = 'example.org'\
""",
            Optional.empty());
    return Store.open(() -> config, Clock.offset(Clock.systemUTC(), later));
  }

  private static long add(Store store, Blob raw) {
    return store
        .inbox()
        .add(
            List.of(new Envelope(Envelope.Kind.MAIL, "", List.of(DEV), "", false)),
            new Entry.Summary("", "", ""),
            raw)
        .get(0);
  }

  @Test
  void aFailureInASharedCommitCostsOnlyItsOwnTransaction() throws Exception {
    try (Store store = open(Duration.ZERO)) {
      ExecutorService threads = Executors.newFixedThreadPool(8);
      List<Future<Object>> outcomes =
          threads.invokeAll(
              IntStream.range(0, 400)
                  .mapToObj(
                      i ->
                          Executors.callable(
                              () ->
                                  store.atomically(
                                      () -> {
                                        add(store, Blob.of(new byte[] {1}));
                                        store.afterCommit(
                                            () -> store.tally().add(Tally.Event.ACCEPTED));
                                        if (i % 4 == 0) {
                                          throw new IllegalStateException("number " + i);
                                        }
                                      })))
                  .toList());
      threads.shutdown();
      assertThatThrownBy(outcomes.get(8)::get).hasRootCauseMessage("number 8");
      assertThat(store.inbox().open()).hasSize(300);
      assertThat(store.tally().get(Tally.Event.ACCEPTED)).isEqualTo(300);
    }
  }

  @Test
  void theDatabaseIsDurableAndCarriesItsFormat() throws Exception {
    open(Duration.ZERO).close();
    try (Sql sql = new Sql(folder.resolve("state/kombridge.db"))) {
      assertThat(
              sql.query(
                  "SELECT * FROM pragma_journal_mode, pragma_synchronous, pragma_user_version",
                  row -> row.text() + row.count() + row.count()))
          .containsExactly("wal23");
      sql.script("PRAGMA user_version = 4");
    }
    assertThatThrownBy(() -> open(Duration.ZERO)).hasMessageContaining("the store has format 4");
  }

  @Test
  void aMigrationTakesAllItsStepsOrNone() throws Exception {
    try (Store store = open(Duration.ZERO)) {
      add(store, Blob.of(new byte[] {1}));
    }
    List<String> scripts = new ArrayList<>(Migrations.RELEASED.scripts());
    scripts.addAll(List.of("ALTER TABLE inbox ADD COLUMN later INTEGER DEFAULT 9;", "NOT SQL;"));
    try (Sql sql = new Sql(folder.resolve("state/kombridge.db"))) {
      assertThatThrownBy(() -> new Migrations(scripts).apply(sql)).isInstanceOf(SQLException.class);
    }
    try (Sql sql = new Sql(folder.resolve("state/kombridge.db"))) {
      new Migrations(scripts.subList(0, scripts.size() - 1)).apply(sql);
      assertThat(sql.query("SELECT later FROM inbox", Row::count)).containsExactly(9);
    }
  }

  @Test
  void whatIsDoneWithExpiresAndWhatIsOwedDoesNot() throws Exception {
    Path spool = folder.resolve("state/spool");
    try (Store store = open(Duration.ZERO)) {
      for (Entry.State state : Entry.State.values()) {
        store
            .inbox()
            .move(add(store, store.spool().write(out -> out.write(new byte[200_000]))), state, "");
      }
      store
          .outbox()
          .add(
              new Outgoing(Outgoing.Kind.TEXT, DEV, Optional.empty(), "<a>", ""),
              Blob.of(new byte[1]),
              List.of(Outbox.Addressee.of("a@x"), Outbox.Addressee.of("b@x")));
      store.outbox().finish(store.outbox().due(1).get(0), Delivery.State.SENT, "");
      Files.writeString(spool.resolve("orphan"), "x");
      store.expire(true);
      assertThat(spool.toFile().list()).hasSize(7);
    }
    try (Store store = open(Duration.ofDays(8))) {
      store.expire(false);
      assertThat(states(store))
          .as("while lyskomd may have lost texts")
          .contains(Entry.State.DONE)
          .doesNotContain(Entry.State.DROPPED);
      store.expire(true);
      assertThat(states(store))
          .containsExactly(
              Entry.State.WAITING, Entry.State.POSTING, Entry.State.HELD, Entry.State.FAILED);
      assertThat(store.outbox().find("a", Optional.empty()))
          .extracting(Delivery::recipient)
          .containsExactly("b@x");
    }
    try (Store store = open(Duration.ofDays(31))) {
      store.expire(true);
      assertThat(states(store))
          .containsExactly(Entry.State.WAITING, Entry.State.POSTING, Entry.State.FAILED);
      assertThat(spool.toFile().list()).hasSize(3);
    }
  }

  private static List<Entry.State> states(Store store) {
    return LongStream.rangeClosed(1, 6)
        .boxed()
        .flatMap(id -> store.inbox().get(id).stream())
        .map(Entry::state)
        .toList();
  }

  @Test
  void confirmationsAndRateLimitsRunOut() throws Exception {
    String token;
    try (Store store = open(Duration.ZERO)) {
      token =
          store
              .confirmations()
              .add(new Confirmations.Wish(DEV, "a@x", true, ConfNo.NONE), Duration.ofHours(1));
      assertThat(store.confirmations().find(token)).isPresent();
      assertThat(
              Stream.of(2, 2, 1, 1)
                  .map(count -> store.allowances().take("x", count, 3, Duration.ofHours(1))))
          .containsExactly(true, false, true, false);
    }
    try (Store store = open(Duration.ofHours(2))) {
      assertThat(store.confirmations().find(token)).isEmpty();
      assertThat(store.allowances().take("x", 3, 3, Duration.ofHours(1))).isTrue();
    }
  }

  @Test
  void aStampHoldsOnlyForItsKeyItsUseAndItsNumber() {
    Stamps stamps = new Stamps(new byte[] {1});
    String stamp = stamps.stamp(Stamps.Use.UNSUBSCRIBE, 12);
    assertThat(stamps.verify(Stamps.Use.UNSUBSCRIBE, stamp.toUpperCase(Locale.ROOT))).contains(12L);
    assertThat(stamps.verify(Stamps.Use.LOOP, stamp)).isEmpty();
    assertThat(stamps.verify(Stamps.Use.UNSUBSCRIBE, "1" + stamp)).isEmpty();
    assertThat(new Stamps(new byte[] {2}).verify(Stamps.Use.UNSUBSCRIBE, stamp)).isEmpty();
  }
}
