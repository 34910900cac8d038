package kombridge.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Clock;
import java.util.concurrent.TimeUnit;
import kombridge.kom.TextNo;
import kombridge.rig.Processes;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

/** A daemon that cannot go on whole exits, and what causes that is given up in the end. */
class DeathsIT extends SiteTest {
  private int runToItsDeath() throws IOException {
    site.daemon =
        Processes.start(
            site.command("serve")
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(site.folder.resolve("log").toFile())));
    return site.daemon.onExit().orTimeout(1, TimeUnit.MINUTES).join().exitValue();
  }

  /** Counts deaths without the time that real ones take. */
  private void addDeaths(InHand.Job job, long id, int count) {
    for (int i = 0; i < count; i++) {
      InHand inHand = InHand.takeOver(site.state, Clock.systemUTC());
      InHand.Work<Boolean> fatal =
          () -> {
            throw new OutOfMemoryError();
          };
      assertThatThrownBy(() -> inHand.during(job, id, fatal)).isInstanceOf(OutOfMemoryError.class);
    }
  }

  @Test
  void aMailThatFillsTheHeapIsHeldAndTheMailAroundItIsNot() throws IOException {
    try (Store store = site.openStore()) {
      // Unlike mail from outside, the gateway's own letters are read whole.
      store.inbox().addNotice(site.dev, "before", "words");
      store.inbox().addNotice(site.dev, "heavy", "some words\n".repeat(1_500_000));
      store.inbox().addNotice(site.dev, "behind", "words");
    }
    site.environment.put("KOMBRIDGE_JAVA_OPTS", "-Xms24m -Xmn4m -Xmx24m");
    assertThat(runToItsDeath()).isEqualTo(3);
    addDeaths(InHand.Job.IMPORT, 2, InHand.MOST_DEATHS - 2);
    assertThat(runToItsDeath()).isEqualTo(3);
    site.serve();
    assertThat(site.settle()).extracting(Text::subject).containsExactly("before", "behind");
    assertThat(site.log()).contains("M2 held: the gateway has died 10 times");
  }

  @Test
  void aChoreAndATextThatKeepEndingTheDaemonAreSetAside() throws IOException {
    site.settle();
    site.stop();
    TextNo text = site.alice.write(site.dev, "fatal\n");
    try (Store store = site.openStore()) {
      store.chores().add(Chores.Kind.PASS_ON, 1, site.dev);
      addDeaths(InHand.Job.CHORE, store.chores().after(0).get(0).id(), InHand.MOST_DEATHS);
    }
    addDeaths(InHand.Job.EXPORT, text.value(), InHand.MOST_DEATHS);
    site.serve();
    assertThat(site.exported()).isEmpty();
    site.awaitLog("C1 is set aside: the gateway has died");
    site.run("queue", "retry", "--all").ok();
    site.sink.await("fatal");
  }

  /**
   * The JVM's own exit is only for the heap. A lack of other memory ends just the one thread. Each
   * connection to lyskomd takes 32 KiB of this kind, so the fourth one's reader dies.
   */
  @Test
  void aThreadThatDiesEndsTheDaemon() throws IOException {
    site.environment.put("KOMBRIDGE_JAVA_OPTS", "-XX:MaxDirectMemorySize=120k");
    assertThat(runToItsDeath()).isEqualTo(70);
    assertThat(site.log()).contains("kombridge ends, since its thread");
  }
}
