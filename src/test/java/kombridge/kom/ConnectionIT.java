package kombridge.kom;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import kombridge.rig.Mails;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Test;

/** The client against lyskomd, and the facts about lyskomd that the gateway is built on. */
class ConnectionIT extends SiteTest {
  @Test
  void pipelinedCallsGetTheirOwnRepliesAndErrors() throws IOException {
    Connection kom = site.alice.kom;
    List<Pending<TextNo>> created =
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    kom.send(
                        Calls.createText(
                            Bytes.copyOf(Mails.noise(i)),
                            List.of(Misc.recipient(i == 7 ? new ConfNo(999) : site.dev)),
                            List.of())))
            .toList();
    assertThatThrownBy(created.get(7)::await)
        .isInstanceOfSatisfying(
            KomException.class,
            e -> assertThat(e.error()).isEqualTo(KomError.UNDEFINED_CONFERENCE));
    for (int i = 299; i > 7; i--) {
      assertThat(kom.call(Calls.getText(created.get(i).await())).toArray())
          .isEqualTo(Mails.noise(i));
    }
    assertThat(new Access(kom).createdTexts(site.alice.no, 1)).hasSize(299);
  }

  @Test
  void membersHearOfNewAndDeletedTexts() throws IOException {
    Queue<Async> heard = new ConcurrentLinkedQueue<>();
    site.alice.kom.listen(heard::add);
    TextNo text = site.admin.write(site.dev, "a\nb");
    site.admin.kom.call(Calls.deleteText(text));
    site.admin.save();
    eventually(
        () ->
            assertThat(heard)
                .containsSubsequence(
                    new Async.NewText(text, site.admin.no),
                    new Async.DeletedText(text, site.admin.no),
                    new Async.SyncDb(),
                    new Async.SyncDb()));
  }

  @Test
  void aSilentServerEndsTheConnectionAndTheLinkMakesANewOne() throws IOException {
    try (Link link =
        new Link(() -> Connection.open("127.0.0.1", site.server.port, Duration.ofSeconds(4)))) {
      Connection first = link.get();
      site.server.signal("STOP");
      assertThatThrownBy(
              () ->
                  first.call(
                      Calls.createText(Bytes.copyOf(new byte[30_000_000]), List.of(), List.of())))
          .hasMessageContaining("has not answered");
      assertThatThrownBy(link::get).hasMessageContaining("cannot reach lyskomd");
      site.server.signal("CONT");
      eventually(() -> assertThat(link.get().call(Calls.whoAmI())).isPositive());
    }
  }

  @Test
  void theTextLimitIsLearntWithoutCreatingAText() throws IOException {
    assertThat(new Access(site.alice.kom).textLimit(4 << 20)).isEqualTo(131_072);
    site.server.stop();
    site.server.configure("Max text length: 500000");
    site.server.start();
    site.reconnect();
    assertThat(new Access(site.alice.kom).textLimit(4 << 20)).isEqualTo(500_000);
    assertThat(new Access(site.alice.kom).textLimit(300_000)).isEqualTo(300_000);
    assertThat(site.admin.nextText()).isEqualTo(new TextNo(1));
  }

  @Test
  void lyskomdDivertsATextThatIsNotPermitted() throws IOException {
    site.admin.permitOnly(site.dev, site.admin.no);
    Access access = new Access(site.alice.kom);
    assertThat(access.mayWrite(site.alice.no, access.conference(site.dev).orElseThrow())).isFalse();
    assertThat(site.admin.text(site.alice.write(site.dev, "a\nb")).recipients())
        .containsExactly(site.admin.no);
  }

  @Test
  void bootsInQuickSuccessionAreToldApart() throws IOException {
    site.admin.save();
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      site.server.kill();
      site.server.start();
      site.reconnect();
      ids.add(new Access(site.alice.kom).distinctBoot().id());
    }
    assertThat(ids).doesNotHaveDuplicates();
  }

  @Test
  void aCrashReusesLocalNumbersAndNoGlobalOnes() throws IOException {
    site.alice.write(site.dev, "saved\n");
    site.admin.kom.call(Calls.deleteText(site.alice.write(site.dev, "saved as deleted\n")));
    site.admin.save();
    TextNo lost = site.alice.write(site.dev, "lost\n");
    site.server.kill();
    site.server.start();
    site.reconnect();
    assertThat(site.alice.kom.call(Calls.getNextCreated(site.alice.no))).isEqualTo(3);
    assertThat(site.alice.kom.call(Calls.getBoottimeInfo()).highestText()).isEqualTo(lost);
    TextNo next = site.alice.write(site.dev, "new\n");
    assertThat(site.alice.kom.call(Calls.localToGlobal(site.dev, 2)).entries())
        .containsExactly(new TextMapping.Entry(3, new TextNo(lost.value() + 1)))
        .extracting(TextMapping.Entry::text)
        .containsExactly(next);
  }
}
