package kombridge.importer;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import kombridge.kom.AuxTag;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Sink;
import kombridge.rig.SiteTest;
import kombridge.rig.Tap;
import kombridge.rig.Text;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One mail is one text, wherever the gateway or its connection breaks off. */
class BreaksIT extends SiteTest {
  private Tap tap;

  @BeforeEach
  void tapTheServer() throws IOException {
    tap = new Tap(site.server.port);
    site.set("lyskom.port", tap.port);
  }

  @AfterEach
  void closeTap() throws IOException {
    tap.close();
  }

  /**
   * The mail has parts, more aux-items than one call takes, a parent, and a reply that came first.
   */
  private void importThroughACut(int nth, Tap.Cut how, boolean kill) throws IOException {
    String id = "<" + UUID.randomUUID() + "@x>";
    Text parent = site.text(mail("parent", "x", "Message-ID: <p" + id.substring(1)));
    Text reply = site.text(mail("reply", "x", "In-Reply-To: " + id));
    TextNo first = site.admin.nextText();
    String mail =
        Mails.mixed(
            "cut",
            List.of(
                Mails.file("a"),
                Mails.file("a"),
                "Content-Type: message/rfc822\n\n"
                    + Mails.mixed("inner", List.of(Mails.file("b")))),
            "Message-ID: " + id,
            "In-Reply-To: <p" + id.substring(1),
            "Cc: " + IntStream.range(0, 140).mapToObj(i -> i + "@x").collect(joining(",")));
    int logged = site.log().length();
    tap.cutPostingAt(nth, how, kill ? site::kill : () -> {});
    try {
      site.send(mail);
    } catch (IOException e) {
      assertThat(kill).as("the reply is lost only to a kill").isTrue();
    }
    eventually(
        () -> assertThat(tap.hasCut() || site.log().indexOf("parts=4", logged) > 0).isTrue());
    if (tap.hasCut() && kill) {
      site.daemon.onExit().join();
      site.serve();
    }
    eventually(() -> assertThat(site.log().substring(logged)).contains("parts=4"));
    List<Text> texts = site.admin.texts(first);
    assertThat(texts)
        .as("cut %s call %d", how, nth)
        .extracting(Text::body)
        .containsExactly("See the files.", "a", "a", "See the files.", "b");
    assertThat(texts.get(0).aux(AuxTag.MX_CC)).hasSize(140);
    assertThat(texts)
        .flatExtracting(text -> text.aux(AuxTag.MX_MIME_PART_IN))
        .isEqualTo(texts.stream().skip(1).map(text -> text.no().toString()).toList());
    assertThat(texts.get(0).parents()).containsExactly(parent.no());
    assertThat(site.admin.text(reply.no()).parents()).containsExactly(texts.get(0).no());
  }

  @ParameterizedTest
  @CsvSource({"BEFORE, false", "AFTER, false", "AFTER, true"})
  void aCutAtEachCallInTurnNeitherLosesNorDoubles(Tap.Cut how, boolean kill) throws IOException {
    int nth = 0;
    do {
      importThroughACut(++nth, how, kill);
    } while (tap.disarm());
    assertThat(nth).as("the calls that were tried").isGreaterThan(12);
  }

  @Test
  void aCallThatLingersOnTheOldConnectionMakesNoSecondText() throws IOException {
    site.settle();
    tap.cutAt(1, Set.of(86), Tap.Cut.LATE, () -> {});
    site.send(mail("late"));
    site.awaitLog("resuming an interrupted import");
    site.settle();
    site.admin.nextSecond();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("late");
  }

  @Test
  void identicalMailsInOneBrokenBatchEachGetOneText() throws IOException {
    site.serve();
    site.server.stop();
    for (int i = 0; i < 150; i++) {
      site.send(mail("twin", "x", "Message-ID:", "Date:"));
    }
    tap.cutAt(110, Set.of(86), Tap.Cut.AFTER, () -> {});
    site.server.start();
    site.reconnect();
    assertThat(site.settle()).hasSize(150);
    assertThat(tap.hasCut()).isTrue();
  }

  @Test
  void aKillAtEachCallOfAnExportSkipsNothing() throws IOException {
    site.serve();
    TextNo parent = site.alice.write(site.dev, "text 0.\n");
    site.sink.await("text 0.");
    for (int call : List.of(103, 90, 94, 25, 91)) {
      tap.cutAt(1, Set.of(call), Tap.Cut.AFTER, site::kill);
      site.alice.write(site.dev, "text " + call + ".\n", Misc.commentTo(parent));
      site.daemon.onExit().orTimeout(1, TimeUnit.MINUTES).join();
      site.serve();
      site.sink.await("text " + call + ".");
    }
    assertThat(site.exported().stream().map(Sink.Sent::subject).distinct())
        .containsExactly("text 0.", "text 103.", "text 90.", "text 94.", "text 25.", "text 91.");
  }

  @Test
  void aKillBeforeTheRelaysAnswerRepeatsTheMailUnderTheSameId() throws IOException {
    site.serve();
    site.sink.beforeAnswer = site::kill;
    site.alice.write(site.dev, "twice\n");
    site.daemon.onExit().orTimeout(1, TimeUnit.MINUTES).join();
    site.sink.beforeAnswer = () -> {};
    site.serve();
    assertThat(site.sink.await("twice", 2).stream().map(Sink.Sent::raw).distinct()).hasSize(1);
  }

  @Test
  void killsAtRandomUnderLoadNeitherLoseNorDouble() throws Exception {
    site.set("lyskom.port", site.server.port).serve();
    AtomicBoolean done = new AtomicBoolean();
    Queue<String> accepted = new ConcurrentLinkedQueue<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Integer>> senders =
        IntStream.range(0, 3)
            .mapToObj(
                sender ->
                    threads.submit(
                        () -> {
                          int count = 0;
                          for (; !done.get() && count < 1000; count++) {
                            String name = sender + "-" + count;
                            String mail = Mails.mixed(name, List.of(Mails.file(name)));
                            eventually(() -> assertThat(site.send(mail)).startsWith("250"));
                            accepted.add(name);
                          }
                          return count;
                        }))
            .toList();
    Random chance = new Random(1);
    for (int kills = 0; kills < 6; kills++) {
      Thread.sleep(200 + chance.nextInt(500));
      site.kill();
      site.serve();
    }
    done.set(true);
    for (Future<Integer> sender : senders) {
      assertThat(sender.get()).isPositive();
    }
    threads.shutdown();
    List<Text> texts = site.settle();
    assertThat(texts.stream().filter(text -> !text.isPart()).map(Text::subject))
        .containsExactlyInAnyOrderElementsOf(accepted);
    assertThat(texts.stream().filter(Text::isPart).map(Text::body))
        .containsExactlyInAnyOrderElementsOf(accepted);
  }
}
