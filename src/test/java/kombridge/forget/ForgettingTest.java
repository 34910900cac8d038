package kombridge.forget;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.digest.Digester;
import kombridge.hosting.Asker;
import kombridge.hosting.Manner;
import kombridge.hosting.Operations;
import kombridge.kom.ConfNo;
import kombridge.kom.Link;
import kombridge.kom.TextNo;
import kombridge.store.Blob;
import kombridge.store.Choices;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Outgoing;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.Stores;
import kombridge.store.Subscriber;
import kombridge.store.Troubles;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgettingTest {
  private static final String ANN = "ann@example.com";
  private static final String BO = "bo@example.com";
  private static final ConfNo CLUB = new ConfNo(8);

  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void open() throws Exception {
    store = Stores.at(folder, Instant.now());
  }

  @AfterEach
  void close() {
    store.close();
  }

  private Report forget(String address, boolean dryRun, long largest) throws Exception {
    try (Link link =
        new Link(
            () -> {
              throw new IOException("lyskomd is down");
            })) {
      return new Forgetting(
              store,
              link,
              new Forgetting.Terms(Address.parse(address).orElseThrow(), false, dryRun, largest))
          .run();
    }
  }

  private Report forget() throws Exception {
    return forget(ANN, false, Forgetting.LARGEST_REWRITE);
  }

  private List<Path> filesWith(String text) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (Files.readString(file, ISO_8859_1).toLowerCase(Locale.ROOT).contains(text)) {
          found.add(file);
        }
      }
    }
    return found;
  }

  private Blob blob(String text) throws IOException {
    return store.spool().write(out -> out.write(text.getBytes(UTF_8)));
  }

  private long receive(String sender, String author, String rest) throws IOException {
    return store
        .inbox()
        .add(
            List.of(new Envelope(Envelope.Kind.MAIL, sender, List.of(CLUB), "", false)),
            new Entry.Summary("", author, "hello"),
            blob("From: " + author + "\n" + rest))
        .get(0);
  }

  private Subscriber subscribe(String address) {
    store.subscribers().add(CLUB, address, Subscriber.Source.OPERATOR, ConfNo.NONE);
    return store.subscribers().find(CLUB, address).orElseThrow();
  }

  private void passOn(String author) throws IOException {
    store
        .outbox()
        .addPost(
            new Outgoing(
                Outgoing.Kind.PASSED_ON,
                CLUB,
                Optional.empty(),
                "<" + author.length() + "@x>",
                "a post"),
            blob(
                "From: club@example.org\nX-Original-From: "
                    + author
                    + "\n\nwords of "
                    + author
                    + "\n"),
            List.of(),
            store.subscribers().receiving(CLUB));
  }

  private void leaveTraces() throws IOException {
    subscribe("Ann@example.com");
    passOn(BO);
    passOn(ANN);
    receive(ANN, "ANN@example.com", "\n" + "large\n".repeat(50_000));
    long held = receive(ANN, ANN, "\nheld");
    store.inbox().move(held, Entry.State.HELD, "held for " + ANN);
    store.files().keep("token", held, 1, "cv", 15, out -> out.write(ANN.getBytes(UTF_8)));
    receive("", "MAILER-DAEMON@example.com", "\n<" + ANN + ">: no such user");
    receive(
        "dev-bounces@lists.example.net",
        "dev@lists.example.net",
        "List-Post: <mailto:dev@lists.example.net>\nX-Original-From: " + ANN + "\n\nrewritten");
    store.inbox().addNotice(CLUB, "Suspended", ANN + " is suspended");
    Operations.of(store).notices().mail(CLUB, "club", BO, "Bounces\n" + ANN + " bounces");
    Operations.of(store).members().join(Asker.claimant(new ConfNo(9), true), ANN, Manner.USUAL);
    store.allowances().take("confirm " + ANN, 1, 5, Duration.ofDays(1));
    store.served().set(CLUB, Served.Setting.SENDER, Optional.of(ANN));
    store.served().set(CLUB, Served.Setting.FOOTER, Optional.of("Ask " + ANN));
    store.troubles().note(Troubles.Kind.RELAY, "550 <" + ANN + "> denied");
    store.mailbox().noteLeft(3, "from " + ANN, Duration.ofHours(1));
    store.index().addAlias("<123." + ANN + ">", new TextNo(7));
    Path leftover = Files.writeString(folder.resolve("state/spool/old.part"), ANN);
    Files.setLastModifiedTime(leftover, FileTime.fromMillis(0));
  }

  @Test
  void noFileHasTheAddressAfterwardsAndADryRunTellsTheSame() throws Exception {
    leaveTraces();
    subscribe(BO);
    List<String> foretold = forget(ANN, true, 0).lines();
    assertThat(forget(ANN, true, 0).lines()).isEqualTo(foretold);
    assertThat(store.subscribers().withAddress(ANN)).hasSize(1);
    Report report = forget();
    assertThat(report.doubts()).isEmpty();
    assertThat(report.lines())
        .isEqualTo(foretold)
        .contains("  mails from the address: 3", "  kept files: 1");
    assertThat(filesWith(ANN)).isEmpty();
    assertThat(store.subscribers().of(CLUB)).extracting(Subscriber::address).containsExactly(BO);
    assertThat(store.served().stored(CLUB, Served.Setting.SENDER)).isEmpty();
    assertThat(store.served().stored(CLUB, Served.Setting.FOOTER))
        .contains("Ask " + Address.STRUCK);
    assertThat(store.turns().some(10)).isEmpty();
    assertThat(store.inspect()).isEmpty();
    assertThat(forget().lines()).contains("Erased: nothing");
  }

  @Test
  void otherPeoplesMailAndABanStayAndAreReported() throws Exception {
    subscribe("joann@example.com");
    subscribe("ann+club@example.com");
    passOn(ANN);
    passOn("joann@example.com");
    long mention = receive(BO, BO, "\nAsk " + ANN);
    long resent = receive(ANN, BO, "\nresent");
    long joanns = receive("joann@example.com", "joann@example.com", "\nhello");
    store.bans().add(CLUB, ANN);
    assertThat(forget().lines())
        .contains(
            "  deliveries to others that are now not sent: 2",
            "  other people's mails in the store that have the address: 1",
            "  the subscriber ann+club@example.com, which is another address",
            "  a ban on the address, which subscribers unban lifts");
    assertThat(store.inbox().streamOpen().map(Entry::id)).containsExactly(mention, resent, joanns);
    assertThat(store.inbox().get(resent).orElseThrow().envelope().sender())
        .isEqualTo(Address.STRUCK);
    assertThat(store.bans().covers(CLUB, ANN)).isTrue();
    assertThat(store.turns().some(10))
        .extracting(due -> due.mail().messageId())
        .containsExactly("<17@x>", "<17@x>");
  }

  @Test
  void aRateLimitGoesAlsoIfItIsKeptWithoutThePlusPart() throws Exception {
    store.allowances().take("confirm " + ANN, 1, 1, Duration.ofDays(1));
    forget("ann+club@example.com", false, 0);
    assertThat(filesWith(ANN)).isEmpty();
  }

  @Test
  void theOtherPostsOfAnUnsentDigestComeInTheNextOne() throws Exception {
    Subscriber reader = subscribe("cy@example.com");
    store.subscribers().choose(reader, reader.choices().with(Choices.Mode.DIGEST));
    passOn(ANN);
    passOn(BO);
    new Digester(store, conference -> {}).send(CLUB);
    forget();
    assertThat(filesWith(ANN)).isEmpty();
    assertThat(store.turns().some(10)).isEmpty();
    assertThat(new Digester(store, conference -> {}).send(CLUB)).isOne();
    try (InputStream digest = store.outbox().raw(store.turns().some(10).get(0)).open()) {
      assertThat(digest).asString(UTF_8).contains("words of " + BO);
    }
  }

  @Test
  void aMailThatIsHalfPostedStaysUntilItIsWhole() throws Exception {
    long id = receive(ANN, ANN, "\nhello");
    store.inbox().move(id, Entry.State.POSTING, "");
    assertThat(forget().doubts()).singleElement().asString().startsWith("M1 is being imported");
    assertThat(store.inbox().get(id)).isPresent();
  }

  @Test
  void aFileThatMayBeInUseOrIsTheOperatorsIsNamedAndStays() throws Exception {
    Path arriving = Files.writeString(folder.resolve("state/spool/new"), "From: " + ANN);
    Path copy = Files.writeString(folder.resolve("state/kombridge.db.old"), "x" + ANN + "ACTIVE");
    assertThat(String.join("\n", forget().doubts())).contains(arriving + " has", copy + " has");
    assertThat(filesWith(ANN)).containsExactlyInAnyOrder(arriving, copy);
  }

  @Test
  void anOldKeptFileIsNotGuessedAtWithoutTheServer() throws Exception {
    store.files().keep("token", 99, 1, "cv", 1, out -> out.write('x'));
    store.files().attach(99, 1, new TextNo(5), new TextNo(4));
    assertThat(forget().doubts()).singleElement().asString().contains("older kept files");
    assertThat(store.files().all()).hasSize(1);
  }

  @Test
  void aReaderThatKeepsTheLogFromBeingEmptiedIsReported() throws Exception {
    subscribe(ANN);
    try (java.sql.Connection db =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("state/kombridge.db"));
        Statement statement = db.createStatement()) {
      statement.execute("BEGIN");
      statement.execute("SELECT count(*) FROM subscriber");
      assertThat(forget().doubts()).singleElement().asString().contains("such as a backup");
    }
    assertThat(forget().doubts()).isEmpty();
    assertThat(filesWith(ANN)).isEmpty();
  }
}
