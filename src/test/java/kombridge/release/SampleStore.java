package kombridge.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Blob;
import kombridge.store.Chores;
import kombridge.store.Confirmations;
import kombridge.store.Cursors;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Inbox;
import kombridge.store.Index;
import kombridge.store.Outbox;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.ServerNotes;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;

/**
 * Fills a store with every kind of row. It uses only released types, so that the release's own jar
 * can write the samples that later releases must open.
 */
@SuppressWarnings("deprecation")
public final class SampleStore {
  public static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");
  public static final ConfNo DEV = new ConfNo(8);
  public static final ConfNo CLUB = new ConfNo(9);
  public static final ConfNo ALICE = new ConfNo(7);
  public static final String LARGE = "Subject: large\n\n" + "0123456789\n".repeat(20_000);

  private final Store store;

  private SampleStore(Store store) {
    this.store = store;
  }

  /** Writes the state folder {@code state} and {@code backup.zip} in the folder that is given. */
  public static void main(String[] arguments) throws IOException, ConfigException {
    try (Store store = open(Path.of(arguments[0]))) {
      SampleStore sample = new SampleStore(store);
      sample.inbox();
      sample.index();
      sample.subscribers();
      sample.outbox();
      sample.rest();
      store.backUp(Path.of(arguments[0], "backup.zip"));
    }
  }

  /** Opens the folder's {@code state}, with the clock at the time when the samples were written. */
  public static Store open(Path folder) throws ConfigException {
    String text =
        """
        state-dir = "state"
        lyskom = {person = 6, password = "x"}
        mail = {domain = "kom.example.org", accept = "any"}
        lists.personal-mail = true
        conference = [{number = 8, address = "dev", list = "dev@lists.example.net"}, {number = 9}]
        """;
    Config config = ConfigFile.parse(folder.resolve("k.toml"), text, Optional.empty());
    return Store.open(() -> config, Clock.fixed(NOW, ZoneOffset.UTC));
  }

  private void inbox() throws IOException {
    Inbox inbox = store.inbox();
    Entry done = add("done", Envelope.Kind.MAIL, "", LARGE);
    Steps.Step main = new Steps.Step(done.id(), 0, "d0", Optional.of(new TextNo(101)), 1);
    Steps.Step part = new Steps.Step(done.id(), 1, "d1", Optional.of(new TextNo(102)), 2);
    store.steps().begin(done, List.of(DEV), List.of(main, part), NOW);
    store.steps().finish(done, new TextNo(101), "", NOW);
    store
        .files()
        .keep("token", done.id(), 1, "big.zip", 4, out -> out.write("kept".getBytes(UTF_8)));
    store.files().attach(done.id(), 1, new TextNo(102), new TextNo(101));

    Entry posting = add("posting", Envelope.Kind.MAIL, "", "Subject: posting\n\nx\n");
    store
        .steps()
        .begin(
            posting,
            List.of(DEV),
            List.of(new Steps.Step(posting.id(), 0, "d2", Optional.empty(), 0)),
            NOW);
    Entry archived = add("archived", Envelope.Kind.ARCHIVE, "17", "Subject: archived\n\nx\n");
    inbox.countFailure(archived.id(), "it failed once");
    inbox.split(archived, List.of(CLUB));
    String strangers = "conference 9 takes mail from its subscribers only";
    inbox.move(add("held", Envelope.Kind.MAIL, "", "x").id(), Entry.State.HELD, strangers);
    Entry released = add("released", Envelope.Kind.MAIL, "", "x");
    inbox.move(released.id(), Entry.State.HELD, strangers);
    inbox.retry(released, true);
    inbox.move(
        add("failed", Envelope.Kind.MAIL, "", "x").id(), Entry.State.FAILED, "text 90 is gone");
    inbox.drop(add("dropped", Envelope.Kind.MAIL, "", "x").id(), "dropped by the operator");
    add("request", Envelope.Kind.REQUEST, "subscribe", "x");
    inbox.addNotice(ALICE, "notice", "Räksmörgås ☃");
  }

  private Entry add(String subject, Envelope.Kind kind, String request, String raw)
      throws IOException {
    List<Long> ids =
        store
            .inbox()
            .add(
                List.of(new Envelope(kind, "joe@example.com", List.of(DEV), request, true)),
                new Entry.Summary("<" + subject + "@example.com>", "joe@example.com", subject),
                store.spool().write(out -> out.write(raw.getBytes(UTF_8))));
    return store.inbox().get(ids.get(0)).orElseThrow();
  }

  private void index() {
    Index index = store.index();
    TextNo main = new TextNo(101);
    index.add(
        new Index.Known(
            main, "<done@example.com>", "print", "image/png", Optional.of(new TextNo(50)), 2));
    index.addPart(new TextNo(102), main);
    index.addAlias("<done@example.com>", main);
    index.await("<late@example.com>", main, 0);
    index.addPlacement(main, DEV, 1, true);
    index.addPlacement(main, CLUB, 1, false);
    index.noteRemoved(main, CLUB, true);
    index.noteDeleted(new TextNo(60));
    index.noteDeleted(new TextNo(61));
    index.noteLasting(new TextNo(60));
  }

  private void subscribers() {
    Subscribers all = store.subscribers();
    all.add(CLUB, "ann@example.com", Subscriber.Source.CONFIGURATION, ConfNo.NONE);
    all.add(CLUB, "bo@example.com", Subscriber.Source.OPERATOR, ConfNo.NONE);
    all.add(CLUB, "cy@example.com", Subscriber.Source.MESSAGE, ALICE);
    all.add(CLUB, "di@example.com", Subscriber.Source.MAIL, ConfNo.NONE);
    all.setScore(all.get(2).orElseThrow(), 3.5);
    all.stop(all.get(2).orElseThrow(), Subscriber.State.SUSPENDED);
    all.stop(all.get(4).orElseThrow(), Subscriber.State.LEFT);
  }

  private void outbox() {
    Outbox outbox = store.outbox();
    for (String kind : List.of("TEXT", "PASSED_ON", "PERSONAL", "NOTICE")) {
      outbox.add(
          new Outgoing(
              Outgoing.Kind.valueOf(kind), CLUB, Optional.of(new TextNo(50)), "<out@x>", kind),
          Blob.of(("Subject: " + kind).getBytes(UTF_8)),
          List.of(
              new Outbox.Addressee("ann@example.com", 1), Outbox.Addressee.of("ed@example.com")));
    }
    List<Delivery> due = outbox.due(4);
    outbox.finish(due.get(0), Delivery.State.SENT, "250 ok");
    outbox.finish(due.get(1), Delivery.State.FAILED, "550 no");
    outbox.drop(due.get(2), "dropped by the operator");
    outbox.defer(due.get(3), "450 later", NOW.plusSeconds(300));
  }

  private void rest() {
    store.cursors().put(new Cursors.Cursor(DEV, 12, 3, new TextNo(40), new TextNo(102), "boot"));
    store.cursors().noteSeen(DEV, new TextNo(50));
    store
        .confirmations()
        .add(new Confirmations.Wish(CLUB, "fi@example.com", true, ALICE), Duration.ofDays(3));
    store.allowances().take("orders 7", 1, 1, Duration.ofHours(1));
    for (String kind : List.of("PASS_ON", "MODERATE", "FAILED", "GAVE_UP")) {
      store.chores().add(Chores.Kind.valueOf(kind), 2, CLUB);
    }
    Served served = store.served();
    served.set(CLUB, Served.Setting.CITATION, Optional.of("ALL"));
    served.set(CLUB, Served.Setting.FOOTER, Optional.of("Kept footer"));
    served.set(CLUB, Served.Setting.PASS_ON, Optional.of("false"));
    served.set(CLUB, Served.Setting.SENDER, Optional.of("7"));
    served.set(new ConfNo(10), Served.Setting.EXPORTED, Optional.of(""));
    served.set(ALICE, Served.Setting.ANSWERABLE, Optional.of(""));
    ServerNotes server = store.server();
    server.setIntent(new ServerNotes.Intent("boot", 4, new ConfNo(6), 3));
    server.setIdentity(new ServerNotes.Identity(new ConfNo(6), NOW));
    server.setCheckedBoot("boot");
    server.setTrouble("lyskomd is down");
    server.noteSave();
    server.noteSwept();
    server.probe();
  }
}
