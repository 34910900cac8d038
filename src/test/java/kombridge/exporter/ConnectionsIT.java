package kombridge.exporter;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.rig.FarRelay;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.store.Blob;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Store;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delivery through several connections to a relay that allows pipelining. */
class ConnectionsIT extends SiteTest {
  private FarRelay relay;
  private ConfNo club;

  @BeforeEach
  void addRelay() throws IOException {
    relay = new FarRelay();
    club = site.served("club");
    site.set("relay.port", relay.port);
  }

  @AfterEach
  void closeRelay() throws IOException {
    relay.close();
  }

  private void serve(int subscribers) throws IOException {
    site.set(
            club,
            "subscribers",
            IntStream.range(0, subscribers).mapToObj(ConnectionsIT::user).toList())
        .serve();
  }

  private static String user(int number) {
    return "user" + number + "@example.com";
  }

  private void write(int texts) throws IOException {
    for (int i = 0; i < texts; i++) {
      site.alice.write(club, i + "\n.\n");
    }
  }

  private static Map<String, List<String>> subjectsByRecipient(List<Sink.Sent> mails) {
    return mails.stream()
        .collect(
            Collectors.groupingBy(
                Sink.Sent::recipient, Collectors.mapping(Sink.Sent::subject, Collectors.toList())));
  }

  @Test
  void eachRecipientGetsTheirMailOnceAndInOrderWhateverIsRefusedOnTheWay() throws Exception {
    Random chance = new Random(1);
    relay.onRecipient = address -> chance.nextInt(10) == 0 ? "451 4.3.0 later" : "250 ok";
    relay.onMail = mail -> chance.nextInt(10) == 0 ? "451 4.3.0 later" : "250 ok";
    relay.distance = Duration.ofMillis(2);
    site.set("relay.retry-after", "20ms").set("relay.connections", 3);
    serve(8);
    write(15);

    List<String> all = IntStream.range(0, 15).mapToObj(String::valueOf).toList();
    assertThat(subjectsByRecipient(relay.await(120)).values()).hasSize(8).containsOnly(all);
    assertThat(relay.got.element().body()).isEqualTo(".");
  }

  @ParameterizedTest
  @CsvSource({"60, 1", "1, 60"})
  void aDeliveryTakesOneRoundTrip(int subscribers, int texts) throws IOException {
    site.set("relay.connections", 1);
    CompletableFuture<String> allQueued = new CompletableFuture<>();
    relay.onRecipient = address -> allQueued.join();
    serve(subscribers);
    write(texts);
    eventually(() -> assertThat(site.count("delivery")).isEqualTo(60));
    allQueued.complete("250 ok");
    relay.await(60);

    assertThat(relay.roundTrips.get()).isLessThan(66);
    assertThat(relay.mostConnections).hasValue(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneRecipientThatStallsHoldsUpNobody(boolean atTheEnd) throws IOException {
    CompletableFuture<String> woken = new CompletableFuture<>();
    relay.onRecipient = address -> !atTheEnd && address.equals(user(0)) ? woken.join() : "250 ok";
    relay.onMail = mail -> atTheEnd && mail.recipient().equals(user(0)) ? woken.join() : "250 ok";
    site.set("relay.timeout", "10m");
    serve(10);
    write(1);

    assertThat(relay.await(9)).extracting(Sink.Sent::recipient).doesNotContain(user(0));
    woken.complete("250 ok");
    eventually(() -> assertThat(site.count("delivery WHERE state = 'SENT'")).isEqualTo(10));
    assertThat(relay.got).extracting(Sink.Sent::recipient).hasSize(10).doesNotHaveDuplicates();
  }

  @Test
  void anotherConferenceDoesNotWaitBehindALongList() throws IOException {
    site.set("relay.connections", 1);
    CompletableFuture<String> allQueued = new CompletableFuture<>();
    relay.onRecipient = address -> allQueued.join();
    serve(50);
    write(1);
    eventually(() -> assertThat(site.count("delivery")).isEqualTo(50));
    site.alice.write(site.dev, "urgent\n");
    eventually(() -> assertThat(site.count("delivery")).isEqualTo(51));
    allQueued.complete("250 ok");

    assertThat(relay.await(51).subList(0, 3)).extracting(Sink.Sent::subject).contains("urgent");
  }

  @Test
  void aRelayThatTakesFewerConnectionsDefersNothing() throws IOException {
    relay.allowedConnections = 2;
    relay.distance = Duration.ofMillis(10);
    serve(60);
    write(1);
    relay.await(60);

    assertThat(relay.mostConnections).hasValue(2);
    assertThat(site.log()).doesNotContain("deferred");
  }

  @Test
  void theRateHoldsAcrossAKillAndStatusSaysUntilWhen() throws Exception {
    site.set("relay.rate", List.of("5/1h"));
    serve(8);
    write(1);
    relay.await(5);
    Site.eventually(() -> assertThat(site.count("delivery WHERE state = 'SENT'")).isEqualTo(5));
    site.kill();
    assertThat(site.run("status").ok()).containsPattern("PAUSED until .*Z: relay.rate is reached");
    assertThat(site.run("status", "--json").ok())
        .containsPattern("at-rate\": ?true")
        .containsPattern("paused-until\": ?\"2");

    site.set("relay.rate", List.of("7/1h")).serve();
    relay.await(7);
    Site.eventually(() -> assertThat(site.count("delivery WHERE state = 'SENT'")).isEqualTo(7));
    site.stop();
    assertThat(relay.got).hasSize(7);
  }

  @Test
  void withARateAConfirmationGoesBeforeItsConferencesMailing() throws Exception {
    site.set("relay.rate", List.of("2/1h"));
    serve(8);
    write(1);
    relay.await(2);
    try (Store store = site.openStore()) {
      store
          .outbox()
          .add(
              new Outgoing(Outgoing.Kind.NOTICE, club, Optional.empty(), "<1@x>", "confirm"),
              Blob.of("Subject: confirm\r\n\r\nx\r\n".getBytes(StandardCharsets.US_ASCII)),
              List.of(Outbox.Addressee.of(Site.JOE)));
    }
    site.set("relay.rate", List.of("3/1h")).writeConfig();
    site.reload();
    relay.await(3);
    assertThat(relay.got).extracting(Sink.Sent::recipient).hasSize(3).endsWith(Site.JOE);
  }

  @Test
  void statusShowsAPauseAndARetryOrAReloadEndsIt() throws IOException {
    site.set("relay.retry-after", "1h");
    relay.rule = turn -> turn.step().equals("MAIL") ? "421 4.4.2 slow down" : turn.reply();
    serve(20);
    write(1);
    site.awaitLog("all sending is paused");
    assertThat(site.run("status").ok()).containsPattern("PAUSED until .*421 4.4.2 slow down");

    relay.rule = turn -> turn.step().equals("MAIL") ? "450 4.7.1 too much mail" : turn.reply();
    site.run("queue", "retry", "D1").ok();
    site.awaitLog("s: 450 4.7.1 too much mail");

    relay.rule = FarRelay.Turn::reply;
    site.reload();
    relay.await(20);
    assertThat(site.run("status").ok()).doesNotContain("PAUSED");
  }

  @Test
  void theSameRefusalForAllSuspendsNobodyThoughTheDaemonIsRestartedMeanwhile() throws IOException {
    site.set("lists.bounce-threshold", 1);
    Random ids = new Random(1);
    UnaryOperator<String> refusal =
        to -> "550 5.1.1 <" + to + ">: User unknown (" + Long.toHexString(ids.nextLong()) + ")";
    relay.onRecipient = to -> to.compareTo(user(3)) < 0 ? refusal.apply(to) : "451 4.3.0 later";
    serve(8);
    write(1);
    eventually(() -> assertThat(site.count("delivery WHERE state = 'FAILED'")).isEqualTo(3));
    site.kill();
    relay.onRecipient = refusal;
    site.serve();
    site.awaitLog("no bounce is counted");
    eventually(() -> assertThat(site.count("chore")).isZero());
    assertThat(site.run("status").ok())
        .containsPattern("ALIKE FOR 8 recipients .*User unknown")
        .contains("0 suspended");

    relay.onRecipient = to -> to.equals(user(0)) ? refusal.apply(to) : "250 ok";
    site.run("queue", "retry", "--all").ok();
    relay.await(7);
    site.awaitLog("<" + user(0) + "> is suspended");
    assertThat(site.run("status").ok()).contains("1 suspended").doesNotContain("ALIKE");
  }

  @Test
  void someoneWhoLeavesAfterTheirEnvelopeWasSentGetsNothing() throws IOException {
    site.set("relay.connections", 1);
    CompletableFuture<String> left = new CompletableFuture<>();
    AtomicBoolean waiting = new AtomicBoolean();
    relay.onMail =
        mail -> {
          waiting.set(true);
          return left.join();
        };
    serve(3);
    write(1);
    eventually(() -> assertThat(waiting).isTrue());
    site.run("subscribers", "remove", "--quiet", "club", user(1)).ok();
    left.complete("250 ok");

    assertThat(relay.await(2)).extracting(Sink.Sent::recipient).containsExactly(user(0), user(2));
  }
}
