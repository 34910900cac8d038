import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import kombridge.config.*;
import kombridge.importer.Intake;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.mirror.ListMembership;
import kombridge.store.*;

/**
 * Writes the samples of format 2. Every row goes through the store classes of release 0.2.0, with
 * the words that the release's daemon gives them. Many of those classes are internal, so this file
 * runs only with that release's jar, and the build does not compile it.
 */
public final class WriteSample {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");
  private static final Instant LATER = NOW.plus(Duration.ofDays(1));
  private static final String BOOT = "1772528400/1772524800/90/100";
  private static final String LIST = "dev@lists.example.net";
  private static final ConfNo SUPERVISOR = new ConfNo(5);
  private static final ConfNo GATEWAY = new ConfNo(6);
  private static final ConfNo ALICE = new ConfNo(7);
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo CLUB = new ConfNo(9);
  private static final ConfNo EXPORTED = new ConfNo(10);
  private static final ConfNo LEFT = new ConfNo(11);
  private static final ConfNo DISABLED = new ConfNo(12);
  private static final ConfNo JOINING = new ConfNo(13);

  private static final String LARGE =
      """
      Content-Type: multipart/mixed; boundary=b

      --b

      See the file.
      --b
      Content-Type: application/octet-stream; name=big.bin

      %s
      --b--
      """;
  private static final String FILE = "0123456789\n".repeat(20_000);

  private final Store store;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Index index;
  private long deliveries;

  private WriteSample(Store store) {
    this.store = store;
    inbox = store.inbox();
    outbox = store.outbox();
    index = store.index();
  }

  /** Writes the two ZIP files in the empty folder that comes first, with the configuration after. */
  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    String text = Files.readString(Path.of(arguments[1]));
    Config config = ConfigFile.parse(folder.resolve("k.toml"), text, Optional.empty());
    try (Store store = Store.open(() -> config, Clock.fixed(NOW, ZoneOffset.UTC))) {
      WriteSample sample = new WriteSample(store);
      sample.subscribers();
      sample.imported();
      sample.inLine();
      sample.held();
      sample.sentToTheList();
      sample.sentToSubscribers();
      sample.memberships();
      sample.settings();
      sample.notes();
      store.backUp(folder.resolve("backup.zip"));
    }
    Path state = config.stateDir();
    try (Stream<Path> files = Files.walk(state);
        ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("store.zip")))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        zip.putNextEntry(new ZipEntry(state.relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  private void subscribers() {
    Subscribers all = store.subscribers();
    all.add(CLUB, "ann@example.com", Subscriber.Source.CONFIGURATION, ConfNo.NONE);
    all.add(CLUB, "bo@example.com", Subscriber.Source.OPERATOR, ConfNo.NONE);
    all.add(CLUB, "cy@example.com", Subscriber.Source.MESSAGE, ALICE);
    all.add(CLUB, "di@example.com", Subscriber.Source.MAIL, ConfNo.NONE);
    all.add(CLUB, "ed@example.com", Subscriber.Source.OPERATOR, ConfNo.NONE);
    all.setScore(subscriber(2), 3.5);
    all.stop(subscriber(2), Subscriber.State.SUSPENDED);
    all.choose(subscriber(2), new Choices(Choices.Mode.MAIL, true, true, false, style("NONE", "")));
    all.setName(subscriber(3), "Cy Åkesson");
    all.choose(
        subscriber(3), new Choices(Choices.Mode.DIGEST, false, true, true, style("SOME", "By %s")));
    all.stop(subscriber(4), Subscriber.State.LEFT);
    all.choose(
        subscriber(5), new Choices(Choices.Mode.NONE, true, false, false, style("ALL", "In %c")));
    // The first reminder is due a week after the suspension.
    Duration week = Duration.ofDays(7);
    try (Store later = Store.open(store::config, Clock.offset(store.clock(), week))) {
      later.subscribers().noteReminded(subscriber(2), week);
    }

    store.bans().add(CLUB, "troll@example.com");
    store.bans().add(CLUB, "@spam.example");
    for (Confirmations.Wish wish :
        List.of(
            new Confirmations.Wish(CLUB, "fi@example.com", true, ConfNo.NONE, true),
            new Confirmations.Wish(CLUB, "ed@example.com", false, ALICE, false))) {
      store.confirmations().add(wish, Duration.ofDays(3));
    }
  }

  /** M1 to M4: mail that has become texts, or has turned out to be one. */
  private void imported() throws Exception {
    Entry large = add(Envelope.Kind.MAIL, CLUB, "", "large", LARGE.formatted(FILE));
    TextNo main = new TextNo(101);
    store.steps().begin(large, List.of(CLUB), List.of(step(1, 0, 101), step(1, 1, 102)), NOW);
    store
        .files()
        .keep(
            store.stamps().fileToken(large, 1),
            large.id(),
            1,
            "big.bin",
            FILE.length(),
            out -> out.write(FILE.getBytes(UTF_8)));
    store.files().attach(large.id(), 1, new TextNo(102), main);
    index.addPart(new TextNo(102), main);
    finish(large, main, "", Optional.empty(), Index.UNLINKED);
    index.addPlacement(main, CLUB, large.id(), false);
    store.chores().add(Chores.Kind.PASS_ON, large.id(), CLUB);
    store.chores().setAside(store.chores().after(0).get(0), "No space left on device");

    Entry digest = add("Dev Digest", DEV).from(LIST);
    Entry post =
        entry(inbox.addFromDigest(digest, 1, summary("digested"), raw("digested", "\nx\n")));
    inbox.move(digest.id(), Entry.State.DONE, "a digest, whose posts go on as " + post.label());
    TextNo reply = new TextNo(103);
    store.steps().begin(post, List.of(DEV), List.of(step(3, 0, 103)), NOW);
    finish(post, reply, "50 image/png tidy", Optional.of(new TextNo(50)), 2);
    index.addAlias("digest:" + post.summary().messageId(), reply);
    index.await("<late@example.com>", reply, 0);
    index.addPlacement(reply, DEV, post.id(), true);

    Entry copy = add(Envelope.Kind.MAIL, DEV, "", "large", LARGE.formatted(FILE));
    store.steps().begin(copy, List.of(DEV), List.of(), NOW);
    store.steps().finish(copy, main, "a duplicate of text 101, which gained the recipients [8]", NOW);
    index.addPlacement(main, DEV, copy.id(), false);
    index.noteRemoved(main, DEV, true);
    store.removals().add(new Removals.Removal(main, DEV));
    store.removals().countSync();

    // reindex gives a fingerprint of the older kind.
    TextNo old = new TextNo(40);
    index.add(
        new Index.Known(old, "<old@example.com>", hash("old"), "", Optional.empty(), Index.UNLINKED));
    index.addAlias("<old@example.com>", old);
    store.deletions().add(new TextNo(60));
    store.deletions().countSync();
    store.deletions().add(new TextNo(61));
    store.deletions().countSync();
  }

  /** M5 to M13: mail that waits, has failed or was dropped. */
  private void inLine() throws Exception {
    Entry posting = add("posting", DEV).from(LIST);
    store.steps().begin(posting, List.of(DEV), List.of(step(5, 0, 104), step(5, 1, 0)), NOW);
    store
        .tidyForms()
        .put(
            posting.id(),
            new TidyForms.Form(
                "posting",
                "Räksmörgås.\n[Quote of text 103]\n",
                Set.of(0, 2),
                Set.of(new TextNo(50), new TextNo(103))));
    store.steps().countBreak();
    store.server().setIntent(new ServerNotes.Intent(BOOT, 4, GATEWAY, 5));

    Entry archived = add(Envelope.Kind.ARCHIVE, DEV, "17", "archived", "\nx\n");
    inbox.split(archived, List.of(CLUB));
    inbox.countFailure(archived.id(), "text 90 is gone");
    Entry released = add("released", CLUB);
    hold(released, CLUB, "conference 9 takes mail from its subscribers only");
    inbox.retry(released, true);
    inbox.move(add("failed", DEV).id(), Entry.State.FAILED, "text 90 is gone");
    inbox.drop(add("dropped", DEV).id(), "dropped by the operator");
    add(Envelope.Kind.REQUEST, CLUB, "subscribe", "request", "\nx\n");
    Entry welcome = add("forwarded", DEV);
    inbox.forward(welcome.id(), SUPERVISOR);
    store.chores().add(Chores.Kind.LIST_NEWS, welcome.id(), DEV);
    inbox.markPassedOn(welcome.id());
    inbox.addNotice(ALICE, "notice", "Räksmörgås ☃");
  }

  /** M14 to M24: a mail for each objection of a conference, and one that only the operator sees. */
  private void held() throws Exception {
    int count = 0;
    for (String objection :
        List.of("takes mail from its subscribers only", "moderates the author's mail")) {
      Entry entry = add("held " + ++count, CLUB);
      hold(entry, CLUB, "conference 9 " + objection);
      store.chores().add(Chores.Kind.MODERATE, entry.id(), CLUB);
    }
    for (String objection :
        List.of(
            "has banned the author",
            "refuses spam (mx-refuse-import)",
            "refuses HTML with no plain alternative (mx-refuse-import)",
            "does not allow the envelope sender (aux-item 10105)",
            "does not allow text/plain (allowed-content-type)",
            "denies the header pattern ^Subject: buy",
            "has no allow pattern that matches a header")) {
      hold(add("held " + ++count, CLUB), CLUB, "conference 9 " + objection);
    }
    hold(
        add("private", DEV),
        ConfNo.NONE,
        "for the supervisor of conference 8, but anyone can read conference 14, and it may hold a"
            + " token, a password or private words; read it with queue show --raw");
    hold(add("blocked", CLUB), CLUB, "conference 9: conference 9 takes no mail (mx-refuse-import)");
  }

  /** D1 to D5: texts 50 to 54, one for each thing that the list can do. Text 55 has not left. */
  private void sentToTheList() {
    int number = 50;
    for (String fate : List.of("CAME_BACK", "RECEIVED", "HELD", "REFUSED", "UNHEARD")) {
      TextNo text = new TextNo(number++);
      store.cursors().noteSeen(DEV, text);
      outbox.finish(
          send(Outgoing.Kind.TEXT, DEV, text.value(), LIST, 0), Delivery.State.SENT, "250 2.0.0 Ok");
      store.mirrors().noteFate(DEV, text, Mirrors.Fate.valueOf(fate));
    }
    store.cursors().noteWithheld(DEV, new TextNo(55));
    store.chores().setAside(new Chores.Chore(0, Chores.Kind.EXPORT, 56, DEV), "Connection reset");
    store.cursors().noteSeen(DEV, new TextNo(56));
    store.cursors().put(new Cursors.Cursor(DEV, 12, 3, new TextNo(41), new TextNo(103), BOOT));
    store.admissions().put(DEV, new Admissions.Admission(NOW, Optional.empty()));
    store.cursors().put(new Cursors.Cursor(LEFT, 1, 1, new TextNo(41), new TextNo(41), BOOT));
    store
        .admissions()
        .put(LEFT, new Admissions.Admission(Instant.EPOCH, Optional.of(new TextNo(105))));
  }

  /** D6 to D15: a delivery in each state, and each kind of failure. */
  private void sentToSubscribers() {
    post(Outgoing.Kind.TEXT, 57, List.of(subscriber(3)));
    Gathered.Post first = store.gathered().posts(CLUB).get(0);
    store.gathered().finish(first, store.gathered().readers(first), "<D7@kom.example.org>");
    send(Outgoing.Kind.DIGEST, CLUB, 0, "cy@example.com", 3);
    post(Outgoing.Kind.PASSED_ON, 101, List.of(subscriber(1), subscriber(3)));
    outbox.defer(outbox.get(8).orElseThrow(), "450 4.2.0 Later", NOW.plusSeconds(300));
    send(Outgoing.Kind.TEXT, CLUB, 58, "ann@example.com", 1);
    fail(70, Chores.Kind.FAILED, "550 5.1.1 No such user");
    fail(71, Chores.Kind.MAIL_REFUSED, "552 5.3.4 Too large");
    fail(72, Chores.Kind.GAVE_UP, "given up (relay.retry-for): 450 4.2.0 Later");
    outbox.drop(send(Outgoing.Kind.NOTICE, CLUB, 0, "di@example.com", 0), "dropped by the operator");
    send(Outgoing.Kind.NOTICE, CLUB, 0, "fi@example.com", 0);
  }

  /** Each stage of a request, and each standing that is stored. D16 is the request that waits. */
  private void memberships() {
    ListMembership.of(store, JOINING).orElseThrow().apply(true, Optional.empty());
    membership(DEV, Mirrors.Standing.SUBSCRIBED, true, Mirrors.Stage.DONE, "Welcome to Dev");
    membership(LEFT, Mirrors.Standing.UNSUBSCRIBED, true, Mirrors.Stage.FAILED, "Refused");
    membership(DISABLED, Mirrors.Standing.DISABLED, false, Mirrors.Stage.CONFIRMED, "");
  }

  private void settings() {
    set(CLUB, Served.Setting.CITATION, "ALL");
    set(CLUB, Served.Setting.FOOTER, "Kept footer");
    set(CLUB, Served.Setting.PASS_ON, "false");
    set(CLUB, Served.Setting.SENDER, "7");
    set(CLUB, Served.Setting.FROM_ANYONE, "true");
    set(CLUB, Served.Setting.MODERATED, "true");
    set(CLUB, Served.Setting.NAME, "Klubben på ön");
    set(DEV, Served.Setting.CITATION, "SOME");
    set(EXPORTED, Served.Setting.EXPORTED, "");
    set(EXPORTED, Served.Setting.CITATION, "NONE");
    set(EXPORTED, Served.Setting.SENDER, "keeper@example.com");
    set(ALICE, Served.Setting.ANSWERABLE, "");
  }

  private void notes() {
    store.allowances().take("orders 7", 1, 1, Duration.ofHours(1));
    ServerNotes server = store.server();
    server.setIdentity(new ServerNotes.Identity(GATEWAY, NOW));
    server.setCheckedBoot(BOOT);
    server.setTextLimit(BOOT, 131_072);
    server.setTrouble("Connection refused");
    server.noteSave();
    server.noteSwept();
    server.probe();
    Troubles troubles = store.troubles();
    troubles.note(Troubles.Kind.RELAY, "554 5.7.1 Relay access denied");
    troubles.note(Troubles.Kind.REPORTED, "550 5.7.23 SPF validation failed");
    troubles.note(Troubles.Kind.IMPORT, "the server is full, so raise Max texts in lyskomd.conf");
    troubles.noteConference(LEFT, "if it is closed, its supervisor must add person 6");
    store.chatNotes().setTrouble("Connection reset");
    store.chatNotes().count(true, 3);
    store.chatNotes().count(false, 2);
  }

  private Subscriber subscriber(long id) {
    return store.subscribers().get(id).orElseThrow();
  }

  private static Optional<Choices.Style> style(String citation, String footer) {
    return Optional.of(new Choices.Style(Citation.valueOf(citation), footer));
  }

  private Entry add(String subject, ConfNo to) throws IOException {
    return add(Envelope.Kind.MAIL, to, "", subject, "\nx\n");
  }

  private Entry add(Envelope.Kind kind, ConfNo to, String request, String subject, String rest)
      throws IOException {
    Envelope envelope =
        new Envelope(kind, "joe@example.com", List.of(to), request, subject.equals("released"));
    return entry(inbox.add(List.of(envelope), summary(subject), raw(subject, rest)).get(0));
  }

  private Entry entry(long id) {
    return inbox.get(id).orElseThrow();
  }

  private static Entry.Summary summary(String subject) {
    String id = "<" + subject.replace(' ', '-') + "@example.com>";
    return new Entry.Summary(id, "joe@example.com", subject);
  }

  private Blob raw(String subject, String rest) throws IOException {
    String mail =
        "From: Joe Public <joe@example.com>\nSubject: %s\nMessage-ID: %s\n%s"
            .formatted(subject, summary(subject).messageId(), rest);
    return store.spool().write(out -> out.write(mail.getBytes(UTF_8)));
  }

  /** With the text number zero, a step that may not have taken effect. */
  private static Steps.Step step(long entry, int position, int text) throws Exception {
    Steps.Step step =
        new Steps.Step(entry, position, hash(entry + " " + position), Optional.empty(), 0);
    return text == 0 ? step : step.made(new TextNo(text), text - 100);
  }

  private static String hash(String text) throws Exception {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)), 0, 16);
  }

  /** Records a mail as imported, with the fingerprint that the release's importer gives it. */
  private void finish(Entry entry, TextNo main, String variant, Optional<TextNo> parent, int rank)
      throws Exception {
    Method of =
        Class.forName("kombridge.importer.Fingerprint")
            .getDeclaredMethod("of", Mail.class, String.class);
    of.setAccessible(true);
    String print = (String) of.invoke(null, Intake.read(inbox.raw(entry), store.config()), "");
    index.add(new Index.Known(main, entry.summary().messageId(), print, variant, parent, rank));
    index.addAlias(entry.summary().messageId(), main);
    store.steps().finish(entry, main, "", NOW);
  }

  private void hold(Entry entry, ConfNo holder, String reason) {
    inbox.move(entry.id(), Entry.State.HELD, reason);
    inbox.holdIn(entry.id(), holder);
  }

  /** A mail that is named for its first delivery. */
  private Outgoing outgoing(Outgoing.Kind kind, ConfNo conference, int text) {
    String name = "D" + (deliveries + 1);
    Optional<TextNo> number = Optional.of(text).filter(no -> no > 0).map(TextNo::new);
    return new Outgoing(kind, conference, number, "<" + name + "@kom.example.org>", name);
  }

  private static Blob raw(Outgoing mail) {
    return Blob.of(("Subject: " + mail.subject() + "\r\n\r\nx\r\n").getBytes(UTF_8));
  }

  private Delivery send(Outgoing.Kind kind, ConfNo from, int text, String to, long subscriber) {
    Outgoing mail = outgoing(kind, from, text);
    outbox.add(mail, raw(mail), List.of(new Outbox.Addressee(to, subscriber)));
    return outbox.get(++deliveries).orElseThrow();
  }

  private void post(Outgoing.Kind kind, int text, List<Subscriber> subscribers) {
    Outgoing mail = outgoing(kind, CLUB, text);
    outbox.addPost(mail, raw(mail), List.of(), subscribers);
    deliveries += subscribers.size();
  }

  private void fail(int text, Chores.Kind chore, String words) {
    Delivery delivery = send(Outgoing.Kind.PERSONAL, ALICE, text, "gus@example.com", 0);
    outbox.finish(delivery, Delivery.State.FAILED, words);
    store.chores().add(chore, delivery.id(), ALICE);
  }

  private void membership(
      ConfNo number, Mirrors.Standing standing, boolean joining, Mirrors.Stage stage, String words) {
    String list = store.config().conference(number).orElseThrow().list().orElseThrow();
    boolean plus = number.equals(DISABLED);
    String to = list.replace("@", (plus ? "+" : "-") + (joining ? "subscribe@" : "unsubscribe@"));
    String id = "<request-" + number + "@kom.example.org>";
    store.mirrors().note(number, list, standing, plus);
    store
        .mirrors()
        .put(new Mirrors.Application(number, list, joining, List.of(to), id, stage, words, LATER));
  }

  private void set(ConfNo number, Served.Setting setting, String value) {
    store.served().set(number, setting, Optional.of(value));
  }
}
