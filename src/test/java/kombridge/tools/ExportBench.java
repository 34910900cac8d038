package kombridge.tools;

import static kombridge.rig.Site.eventually;
import static kombridge.tools.Bench.BODY;
import static kombridge.tools.Bench.median;
import static kombridge.tools.Bench.ratio;
import static kombridge.tools.Bench.seconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.rig.FarRelay;
import kombridge.rig.Mails;
import kombridge.rig.Ports;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.Tap;
import kombridge.rig.Wire;
import kombridge.system.Mailman;

/** The benchmark's cases for texts on their way out. */
final class ExportBench {
  private ExportBench() {}

  static String latency(Site site) throws Exception {
    site.serve();
    double median = wayOut(site);
    return "%.2f of a 40 ms stall (%.1f ms)".formatted(median / 40, median);
  }

  /** The median time from a new text to the relay, in milliseconds. */
  private static double wayOut(Site site) throws Exception {
    List<Double> times = new ArrayList<>();
    Semaphore arrived = new Semaphore(0);
    site.sink.beforeAnswer = arrived::release;
    for (int i = 0; i < 300; i++) {
      Thread.sleep(10);
      long start = System.nanoTime();
      site.alice.write(site.dev, "text\n" + BODY.repeat(10));
      assertThat(arrived.tryAcquire(1, TimeUnit.MINUTES)).isTrue();
      times.add((site.sink.got.remove().arrivedNanos() - start) / 1e6);
    }
    return median(times.subList(100, 300));
  }

  static String subscribers(Site site) throws Exception {
    List<ConfNo> lists = List.of(site.served("small"), site.served("large"));
    List<Integer> sizes = List.of(500, 5000);
    List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 2; i++) {
      site.set(lists.get(i), "subscribers", users(sizes.get(i)));
    }
    site.serve();
    Semaphore arrived = new Semaphore(0);
    site.sink.beforeAnswer = arrived::release;
    for (int round = 0; round < 8; round++) {
      int which = 1 - round % 2;
      times
          .get(which)
          .add(
              seconds(
                      1,
                      thread -> {
                        site.alice.write(lists.get(which), "text\n" + BODY);
                        assertThat(arrived.tryAcquire(sizes.get(which), 10, TimeUnit.MINUTES))
                            .isTrue();
                      })
                  / sizes.get(which));
      site.sink.got.clear();
    }
    return ratio(
        "recipient", median(times.get(0).subList(1, 4)), median(times.get(1).subList(1, 4)));
  }

  private static List<String> users(int count) {
    return IntStream.range(0, count).mapToObj(n -> "user" + n + "@example.com").toList();
  }

  /**
   * Deliveries a second, from the first to the last of one post's: the median of three, after two.
   */
  private static double deliveryRate(FarRelay relay, int millis, Bench.Work post) throws Exception {
    relay.distance = Duration.ofMillis(millis);
    List<Double> rates = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      relay.got.clear();
      post.run(round);
      LongSummaryStatistics times =
          relay.await(200).stream().mapToLong(Sink.Sent::arrivedNanos).summaryStatistics();
      rates.add(199e9 / (double) (times.getMax() - times.getMin()));
    }
    return median(rates.subList(2, 5));
  }

  private static Bench.Work serveClub(Site site, FarRelay relay) throws IOException {
    ConfNo club = site.served("club");
    site.set(club, "subscribers", users(200)).set("relay.port", relay.port).serve();
    return round -> site.alice.write(club, "text\n" + BODY);
  }

  static String trips(Site site) throws Exception {
    try (FarRelay relay = new FarRelay()) {
      double rate = deliveryRate(relay, 50, serveClub(site, relay));
      return "%.2f round trips for each delivery (%.0f deliveries a second, 50 ms away)"
          .formatted(1 / rate / 0.05, rate);
    }
  }

  static String mailman(Site site) throws Exception {
    if (Files.notExists(Path.of("/usr/lib/mailman3/bin/mailman"))) {
      return "left out, since Debian's mailman3 is not installed";
    }
    int lmtpPort = Ports.free();
    try (FarRelay relay = new FarRelay();
        Mailman mailman = new Mailman(site.folder, lmtpPort, relay.port)) {
      Bench.Work text = serveClub(site, relay);
      List<Double> ours = List.of(deliveryRate(relay, 0, text), deliveryRate(relay, 20, text));
      mailman.start();
      mailman.configure("personalize=individual");
      for (String user : users(200)) {
        mailman.addMember(user);
      }
      Bench.Work post =
          round -> {
            try (Wire wire = new Wire(lmtpPort)) {
              wire.say("LHLO client.example.com");
              assertThat(
                      wire.send(
                          users(1).get(0),
                          Mails.mail("post", BODY, "From: " + users(1).get(0), "To: " + Site.LIST),
                          Site.LIST))
                  .startsWith("250");
            }
          };
      List<Double> theirs = List.of(deliveryRate(relay, 0, post), deliveryRate(relay, 20, post));
      return "%.1f times Mailman's rate on loopback (%.0f a second against %.0f), and %.1f at 20 ms (%.0f against %.0f)"
          .formatted(
              ours.get(0) / theirs.get(0),
              ours.get(0),
              theirs.get(0),
              ours.get(1) / theirs.get(1),
              ours.get(1),
              theirs.get(1));
    }
  }

  static String deferred(Site site) throws Exception {
    ConfNo club = site.served("club");
    users(200).forEach(user -> site.sink.refuse.put(user, 451));
    site.set(club, "subscribers", users(200)).set("relay.retry-after", "1h").serve();
    wayOut(site);
    double none = wayOut(site);
    for (int i = 0; i < 500; i++) {
      site.alice.write(club, "text\n");
    }
    eventually(
        () -> assertThat(site.count("census WHERE state = 'WAITING' AND count = 100000")).isOne());
    double many = wayOut(site);
    double listing = seconds(1, thread -> site.run("queue", "list", "--json").ok());
    return "%.2f with 100,000 deferred (%.1f ms against %.1f); listing them takes %.1f s"
        .formatted(many / none, many, none, listing);
  }

  static String conferences(Site site) throws Exception {
    List<Double> calls = new ArrayList<>();
    try (Tap tap = new Tap(site.server.port)) {
      site.set("lyskom.port", tap.port);
      int served = 1;
      for (int wanted : List.of(30, 300)) {
        for (; served < wanted; served++) {
          site.served("room" + served);
        }
        site.serve();
        site.exported();
        site.sink.got.clear();
        tap.calls.clear();
        wayOut(site);
        calls.add(tap.calls.values().stream().mapToInt(Integer::intValue).sum() / 300.0);
        site.stop();
      }
    }
    return "%.2f at ten times the conferences (%.1f calls for each text against %.1f)"
        .formatted(calls.get(1) / calls.get(0), calls.get(1), calls.get(0));
  }
}
