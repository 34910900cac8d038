package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("deprecation")
class LongQueueTest {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");

  @TempDir Path folder;

  private static void add(Store store, int conference, int size, String... to) {
    store
        .outbox()
        .add(
            new Outgoing(
                Outgoing.Kind.NOTICE, new ConfNo(conference), Optional.empty(), "<a@x>", "s"),
            Blob.of(new byte[size]),
            Stream.of(to).map(Outbox.Addressee::of).toList());
  }

  @Test
  void turnsAndCountsAgreeWithTheDeliveriesWhateverIsDone() throws ConfigException {
    Random chance = new Random(1);
    try (Store store = Stores.at(folder, NOW)) {
      store.atomically(
          () -> {
            for (int i = 0; i < 600; i++) {
              List<Delivery> open = store.outbox().open();
              Delivery some = open.isEmpty() ? null : open.get(chance.nextInt(open.size()));
              switch (some == null ? 0 : chance.nextInt(8)) {
                case 0, 1 ->
                    add(
                        store,
                        1 + chance.nextInt(3),
                        1,
                        "a" + chance.nextInt(4) + "@x",
                        "A" + chance.nextInt(4) + "@X");
                case 2, 3 -> store.outbox().finish(some, Delivery.State.SENT, "");
                case 4 -> store.outbox().finish(some, Delivery.State.FAILED, "");
                case 5 -> store.outbox().drop(some, "");
                case 6 -> store.outbox().retry(some);
                default -> store.outbox().defer(some, "", NOW.plusSeconds(1));
              }
              Map<String, Delivery> firsts = new HashMap<>();
              store
                  .outbox()
                  .due(1000)
                  .forEach(
                      due -> firsts.putIfAbsent(due.recipient().toLowerCase(Locale.ROOT), due));
              long waiting =
                  store
                      .outbox()
                      .streamOpen()
                      .filter(each -> each.state() == Delivery.State.WAITING)
                      .count();

              assertThat(store.turns().some(1000))
                  .containsExactlyInAnyOrderElementsOf(firsts.values());
              assertThat(store.backlog().outgoing()).isEqualTo(waiting);
              assertThat(store.backlog().failed())
                  .isEqualTo(store.outbox().open().size() - waiting);
            }
          });
    }
  }

  @Test
  void listingsAndExpiryGoThroughSeveralPagesAndTheFileShrinks() throws Exception {
    Path file = folder.resolve("state").resolve(Store.DATABASE);
    try (Store store = Stores.at(folder, NOW)) {
      store.atomically(() -> IntStream.range(0, 2500).forEach(i -> add(store, 1, 8000, "a@x")));
      assertThat(store.outbox().streamOpen().map(Delivery::id)).hasSize(2500).isSorted();
      assertThat(store.outbox().find("A@x", Optional.empty())).hasSize(2500);
      store.atomically(
          () ->
              store
                  .outbox()
                  .streamOpen()
                  .skip(1)
                  .forEach(sent -> store.outbox().finish(sent, Delivery.State.SENT, "")));
    }
    assertThat(Files.size(file)).isGreaterThan(20_000_000);
    try (Store store = Stores.at(folder, NOW.plus(Duration.ofDays(400)))) {
      store.expire(true);

      assertThat(Files.size(file)).isLessThan(2_000_000);
      assertThat(store.outbox().find("a@x", Optional.empty()))
          .singleElement()
          .satisfies(left -> assertThat(store.outbox().raw(left).size()).isEqualTo(8000));
    }
  }
}
