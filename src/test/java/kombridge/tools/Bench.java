package kombridge.tools;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import kombridge.kom.AuxItem;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.rig.Mails;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.Wire;

/** What scripts/bench runs. Each time is a ratio to a baseline from the same run. */
public final class Bench {
  private static final String BODY = "An ordinary line of an ordinary mail to a list.\n".repeat(42);

  private interface Measure {
    String on(Site site) throws Exception;
  }

  private interface Work {
    void run(int index) throws Exception;
  }

  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Measure> measures = new LinkedHashMap<>();
    measures.put("rate", Bench::rate);
    measures.put("pipe", Bench::pipe);
    measures.put("latency", Bench::latency);
    measures.put("memory", Bench::memory);
    measures.put("mbox", Bench::mbox);
    measures.put("subscribers", Bench::subscribers);
    for (String name : arguments.length == 0 ? measures.keySet() : List.of(arguments)) {
      Measure measure =
          requireNonNull(measures.get(name), () -> "expected one of " + measures.keySet());
      try (Site site = new Site()) {
        System.out.printf("%-12s %s%n", name, measure.on(site));
      }
    }
    System.exit(0);
  }

  private static double seconds(int threads, Work work)
      throws InterruptedException, ExecutionException {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    long start = System.nanoTime();
    for (Future<Integer> done :
        pool.invokeAll(
            IntStream.range(0, threads)
                .<Callable<Integer>>mapToObj(
                    index ->
                        () -> {
                          work.run(index);
                          return index;
                        })
                .toList())) {
      done.get();
    }
    pool.shutdown();
    return (System.nanoTime() - start) / 1e9;
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  private static void awaitTexts(Site site, int next) throws IOException, InterruptedException {
    for (int polls = 0; site.admin.nextText().value() < next; polls++) {
      assertThat(polls).as("polls for the last text").isLessThan(30_000);
      Thread.sleep(10);
    }
  }

  private static String rate(Site site) throws Exception {
    int count = 4000;
    site.serve();
    List<AuxItem> items = site.text(Mails.mail("sample", BODY)).stat().auxItems();
    ConfNo unserved = site.admin.createConference("Baseline");
    String body = Wire.onWire(BODY) + ".";
    List<Double> ours = new ArrayList<>();
    List<Double> limits = new ArrayList<>();
    for (int round = 0; round < 7; round++) {
      int next = site.admin.nextText().value() + count;
      ours.add(
          count
              / seconds(
                  8,
                  thread -> {
                    try (Wire wire = site.smtp()) {
                      for (int i = 0; i < count / 8; i++) {
                        wire.begin(Site.JOE, Site.DEV);
                        assertThat(
                                wire.say(
                                    "From: Joe Public <joe@example.com>\r\nTo: "
                                        + Site.DEV
                                        + "\r\n"
                                        + "Subject: load\r\n"
                                        + "Date: Tue, 03 Mar 2026 10:20:30 +0100\r\n"
                                        + "Message-ID: <"
                                        + next
                                        + "."
                                        + thread
                                        + "."
                                        + i
                                        + "@example.com>\r\n\r\n"
                                        + body))
                            .startsWith("250");
                      }
                    }
                    if (thread == 0) {
                      awaitTexts(site, next);
                    }
                  }));
      limits.add(
          count
              / seconds(
                  1,
                  thread -> {
                    for (int i = 0; i < count; i++) {
                      site.alice.kom.call(
                          Calls.createText(
                              Bytes.latin1("load\n" + BODY),
                              List.of(Misc.recipient(unserved)),
                              items));
                    }
                  }));
    }
    return "%.2f of lyskomd's own rate (%.0f mails a second against %.0f texts; the first, cold round: %.0f)"
        .formatted(
            median(
                IntStream.range(2, 7)
                    .mapToObj(round -> ours.get(round) / limits.get(round))
                    .toList()),
            median(ours.subList(2, 7)),
            median(limits.subList(2, 7)),
            ours.get(0));
  }

  private static String pipe(Site site) throws Exception {
    List<Double> alone = new ArrayList<>();
    List<Double> beside = new ArrayList<>();
    List<Double> bare = new ArrayList<>();
    for (int i = 0; i < 11; i++) {
      alone.add(seconds(1, thread -> site.deliver(Mails.mail("piped", BODY)).ok()));
    }
    site.serve();
    for (int i = 0; i < 41; i++) {
      beside.add(seconds(1, thread -> site.deliver(Mails.mail("piped", BODY)).ok()));
      site.awaitLog("M" + (12 + i) + " imported");
      bare.add(seconds(1, thread -> Processes.run("java", "-version").ok()));
    }
    return "%.2f of java -version beside the daemon (%.0f ms against %.0f); alone, %.1f (%.0f ms)"
        .formatted(
            median(beside) / median(bare),
            1000 * median(beside),
            1000 * median(bare),
            median(alone) / median(bare),
            1000 * median(alone));
  }

  private static String latency(Site site) throws Exception {
    site.serve();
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
    double median = median(times.subList(100, 300));
    return "%.2f of a 40 ms stall (%.1f ms)".formatted(median / 40, median);
  }

  private static String memory(Site site) throws Exception {
    site.serve();
    String file = Mails.file("video/mp4", "v.mp4", Mails.noise(29_200_000));
    List<String> figures = new ArrayList<>();
    for (String mail :
        List.of(
            Mails.mixed("large", List.of(file), "Message-ID:"),
            Mails.mixed(
                "many",
                Collections.nCopies(292, Mails.file("image/png", "p.png", Mails.noise(100_000))),
                "Message-ID:"),
            Mails.mail("text", BODY.repeat(19_400), "Message-ID:"))) {
      String sent = Wire.onWire(mail) + ".";
      seconds(
          8,
          thread -> {
            try (Wire wire = site.smtp()) {
              wire.begin(Site.JOE, Site.DEV);
              wire.write("Message-ID: <" + UUID.randomUUID() + "@example.com>\r\n");
              assertThat(wire.say(sent)).startsWith("250");
            }
          });
      site.imported(Mails.mail("last"));
      String peak =
          Processes.text(Path.of("/proc/" + site.daemon.pid() + "/status"))
              .replaceFirst("(?s).*VmHWM:\\s+(\\d+).*", "$1");
      figures.add(Long.parseLong(peak) * 1024 / 1_000_000 + " MB");
    }
    return "peak after eight 40 MB mails at once: %s with one file each, then %s with 292 files, then %s as plain text"
        .formatted(figures.toArray());
  }

  private static String mbox(Site small) throws Exception {
    try (Site large = new Site()) {
      return ratio("mail", perMail(small, 10_000), perMail(large, 100_000));
    }
  }

  /** Four mails of five answer an earlier one, as on a list. */
  private static double perMail(Site site, int count) throws Exception {
    Path file = site.folder.resolve("mbox");
    Random chance = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < count; i++) {
        out.write(
            "From joe@example.com Tue Mar  3 10:20:30 2026\n"
                + Mails.mail(
                    "mail " + i,
                    BODY,
                    "Message-ID: <" + i + "@x>",
                    i % 5 == 0
                        ? "In-Reply-To:"
                        : "In-Reply-To: <" + (i - 1 - chance.nextInt(Math.min(i, 50))) + "@x>"));
      }
    }
    return seconds(
            1,
            thread ->
                assertThat(site.run("import", "--to", "dev", file).ok())
                    .startsWith(count + " imported"))
        / count;
  }

  private static String subscribers(Site site) throws Exception {
    List<ConfNo> lists = List.of(site.served("small"), site.served("large"));
    List<Integer> sizes = List.of(500, 5000);
    List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 2; i++) {
      site.set(
          lists.get(i),
          "subscribers",
          IntStream.range(0, sizes.get(i)).mapToObj(n -> "user" + n + "@example.com").toList());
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

  private static String ratio(String unit, double small, double large) {
    return "%.2f at ten times the size (%.2f ms a %s against %.2f)"
        .formatted(large / small, 1000 * large, unit, 1000 * small);
  }
}
