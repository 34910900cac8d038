package kombridge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.release.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store and a backup that release 0.2.0 wrote open whole. {@code WriteSample.java}, beside the
 * samples, shows what was written.
 */
class FormatTwoTest extends ReleasedFormat {
  private static final Instant NOW = Instant.parse("2026-03-03T10:00:00Z");
  private static final String BOOT = "1772528400/1772524800/90/100";
  private static final String LIST = "dev@lists.example.net";
  private static final String FILE = "0123456789\n".repeat(20_000);
  private static final ConfNo GATEWAY = new ConfNo(6);
  private static final ConfNo ALICE = new ConfNo(7);
  private static final ConfNo DEV = new ConfNo(8);
  private static final ConfNo CLUB = new ConfNo(9);
  private static final ConfNo LEFT = new ConfNo(11);

  FormatTwoTest() {
    super(2, 29, "82a4bb7208a3f77991f6693efc792bab7433528443a896b228572896a1adf21a");
  }

  @Override
  Store open(Path unpacked) throws IOException, ConfigException {
    String text = Files.readString(Released.samples(2).resolve("kombridge.toml"));
    Config config = ConfigFile.parse(unpacked.resolve("k.toml"), text, Optional.empty());
    return Store.open(() -> config, Clock.fixed(NOW, ZoneOffset.UTC));
  }

  /** Without such a value, a migration could lose a column and still keep every row as it was. */
  @Test
  void everyColumnOfTheSampleHasAnotherValueThanItsDefaultInSomeRow() throws Exception {
    try (Sql released = asReleased("store.zip")) {
      for (String table : tables(released)) {
        for (String differs :
            released.query(
                "SELECT name || ' IS NOT ' || coalesce(dflt_value, 'NULL') FROM"
                    + " pragma_table_info(?)",
                Row::text,
                table)) {
          String rows = "SELECT 1 FROM " + table + " WHERE " + differs;
          assertThat(released.query(rows, Row::count)).as(rows).isNotEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void mailOfEveryKindAndStateReadsAsItWasWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(entries(store, 1, 14))
          .extracting(
              entry ->
                  words(
                      entry.summary().subject(),
                      entry.envelope().kind(),
                      entry.state(),
                      entry.targets(),
                      entry.handling().list(),
                      entry.handling().fromDigest() ? "from a digest" : "",
                      entry.handling().waived().contains(CLUB) ? "past the policy" : ""))
          .containsExactly(
              "large MAIL DONE [9]",
              "Dev Digest MAIL DONE [8]",
              "digested MAIL DONE [8] dev@lists.example.net from a digest",
              "large MAIL DONE [8]",
              "posting MAIL POSTING [8] dev@lists.example.net",
              "archived ARCHIVE WAITING [8]",
              "archived ARCHIVE WAITING [9]",
              "released MAIL WAITING [9] past the policy",
              "failed MAIL FAILED [8]",
              "dropped MAIL DROPPED [8]",
              "request REQUEST WAITING [9]",
              "forwarded FORWARDED WAITING [5]",
              "notice NOTICE WAITING [7]",
              "held 1 MAIL HELD [9]");
      assertThat(store.inbox().line(10))
          .extracting(Entry::label)
          .containsExactly("M5", "M6", "M7", "M8", "M12", "M13");
      assertThat(store.inbox().mailsIn(List.of(2L))).extracting(Entry::label).containsExactly("M3");
      assertThat(text(store.inbox().raw(store.inbox().get(1).orElseThrow()))).contains(FILE);
      assertThat(text(store.inbox().raw(store.inbox().get(13).orElseThrow())))
          .isEqualTo("notice\nRäksmörgås ☃");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void heldMailKeepsItsReasonAndWhoDecidesOnIt(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.inbox().heldIn(CLUB, 100))
          .extracting(Entry::reason)
          .containsExactly(
              "conference 9 takes mail from its subscribers only",
              "conference 9 moderates the author's mail",
              "conference 9 has banned the author",
              "conference 9 refuses spam (mx-refuse-import)",
              "conference 9 refuses HTML with no plain alternative (mx-refuse-import)",
              "conference 9 does not allow the envelope sender (aux-item 10105)",
              "conference 9 does not allow text/plain (allowed-content-type)",
              "conference 9 denies the header pattern ^Subject: buy",
              "conference 9 has no allow pattern that matches a header",
              "conference 9: conference 9 takes no mail (mx-refuse-import)");
      assertThat(store.inbox().heldIn(ConfNo.NONE, 100))
          .extracting(Entry::label)
          .containsExactly("M23");
    }
  }

  @Test
  void theGroundsThatASupervisorIsAskedAboutAreKnownUntilTheMailIsReleasedOrDropped()
      throws Exception {
    try (Store store = open("store.zip")) {
      assertThat(entries(store, 14, 16))
          .extracting(entry -> entry.handling().ground())
          .containsExactly(
              Optional.of(HoldGround.SUBSCRIBERS_ONLY),
              Optional.of(HoldGround.MODERATED),
              Optional.empty());

      store.inbox().retry(store.inbox().get(14).orElseThrow(), true);
      store.inbox().drop(15, "dropped");
      assertThat(entries(store, 14, 15)).allMatch(entry -> entry.handling().ground().isEmpty());
    }
  }

  @Test
  void theGroundsHaveTheWordsThatTheReleaseStored() throws Exception {
    try (Store store = open("store.zip")) {
      List<String> words =
          Stream.of(HoldGround.values())
              .flatMap(
                  ground ->
                      Stream.of("^Subject: buy", "conference 9 takes no mail (mx-refuse-import)")
                          .map(detail -> ground.words(CLUB, detail)))
              .toList();
      assertThat(store.inbox().heldIn(CLUB, 100)).extracting(Entry::reason).isSubsetOf(words);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void aMailThatWasHalfPostedKeepsItsPlan(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.server().intent()).contains(new ServerNotes.Intent(BOOT, 4, GATEWAY, 5));
      assertThat(store.steps().of(5))
          .extracting(Steps.Step::text)
          .containsExactly(Optional.of(new TextNo(104)), Optional.empty());
      assertThat(store.steps().unconfirmed())
          .extracting(Steps.Step::digest)
          .containsExactly("194fccc2a325736e71080e5531d3693d");
      assertThat(store.tidyForms().get(5))
          .contains(
              new TidyForms.Form(
                  "posting",
                  "Räksmörgås.\n[Quote of text 103]\n",
                  Set.of(0, 2),
                  Set.of(new TextNo(50), new TextNo(103))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void importedTextsAndWhatModeratorsDidToThemAreRemembered(String sample) throws Exception {
    try (Store store = open(sample)) {
      Index index = store.index();
      TextNo main = new TextNo(101);
      TextNo reply = new TextNo(103);
      String print = "2:80e73ba5555e858e5e0dfef9b50c0db8";
      assertThat(index.withFingerprint(print))
          .containsExactly(
              new Index.Known(
                  reply,
                  "<digested@example.com>",
                  print,
                  "50 image/png tidy",
                  Optional.of(new TextNo(50)),
                  2));
      assertThat(index.withOlderFingerprint("<old@example.com>"))
          .extracting(Index.Known::text)
          .containsExactly(new TextNo(40));
      assertThat(index.named("digest:<digested@example.com>")).containsExactly(reply);
      assertThat(index.awaitedIds()).isEqualTo(Map.of("<late@example.com>", List.of(reply)));
      assertThat(index.mainOf(new TextNo(102))).contains(main);
      assertThat(index.placements(main))
          .containsExactly(
              new Index.Placement(DEV, 4, false, true), new Index.Placement(CLUB, 1, false, false));
      assertThat(index.placements(reply)).containsExactly(new Index.Placement(DEV, 3, true, false));
      assertThat(store.files().path(store.files().announcedBy(new TextNo(102)).orElseThrow()))
          .hasContent(FILE);
      assertThat(store.removals().all()).containsExactly(new Removals.Removal(main, DEV));
      assertThat(store.deletions().doubtful(NOW, new TextNo(1)))
          .containsExactly(
              new Deletions.Deletion(new TextNo(60), true),
              new Deletions.Deletion(new TextNo(61), false));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void deliveriesOfEveryKindAndStateReadAsTheyWereWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(LongStream.rangeClosed(5, 16).mapToObj(id -> store.outbox().get(id).orElseThrow()))
          .extracting(found -> words(found.mail().kind(), found.state(), found.recipient()))
          .containsExactly(
              "TEXT SENT dev@lists.example.net",
              "TEXT SENT cy@example.com",
              "DIGEST WAITING cy@example.com",
              "PASSED_ON WAITING ann@example.com",
              "PASSED_ON GATHERED cy@example.com",
              "TEXT WAITING ann@example.com",
              "PERSONAL FAILED gus@example.com",
              "PERSONAL FAILED gus@example.com",
              "PERSONAL FAILED gus@example.com",
              "NOTICE DROPPED di@example.com",
              "NOTICE WAITING fi@example.com",
              "LIST_COMMAND WAITING joining-subscribe@lists.example.net");
      // D8 is deferred, and D10 waits behind it.
      assertThat(store.turns().some(10))
          .extracting(Delivery::label)
          .containsExactlyInAnyOrder("D7", "D15", "D16");
      assertThat(store.digestPosts().posts(CLUB))
          .singleElement()
          .satisfies(
              post -> {
                assertThat(store.digestPosts().readers(post))
                    .containsExactly(new Outbox.Addressee("cy@example.com", 3));
                assertThat(text(store.digestPosts().raw(post))).startsWith("Subject: D8\r\n");
              });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void theCountsAndTheTurnsGoOnFromWhereTheyStood(String sample) throws Exception {
    try (Store store = open(sample)) {
      Optional<Instant> oldest = Optional.of(NOW);
      assertThat(store.backlog()).isEqualTo(new Backlog(7, oldest, 12, 5, oldest, 3, 1));

      store.inbox().retry(store.inbox().get(14).orElseThrow(), true);
      store.outbox().finish(store.outbox().get(8).orElseThrow(), Delivery.State.SENT, "250 Ok");
      store.outbox().endDeferrals();

      assertThat(store.backlog()).isEqualTo(new Backlog(8, oldest, 11, 4, oldest, 3, 1));
      assertThat(store.turns().some(10)).extracting(Delivery::label).contains("D10");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void subscribersKeepTheirStatesChoicesAndWishes(String sample) throws Exception {
    try (Store store = open(sample)) {
      Subscribers all = store.subscribers();
      List<Subscriber> found =
          LongStream.rangeClosed(1, 5).mapToObj(id -> all.get(id).orElseThrow()).toList();
      assertThat(found)
          .extracting(
              one -> words(one.address(), one.state(), one.source(), one.score(), one.name()))
          .containsExactly(
              "ann@example.com ACTIVE CONFIGURATION 0.0",
              "bo@example.com SUSPENDED OPERATOR 3.5",
              "cy@example.com ACTIVE MESSAGE 0.0 Cy Åkesson",
              "di@example.com LEFT MAIL 0.0",
              "ed@example.com ACTIVE OPERATOR 0.0");
      assertThat(found)
          .extracting(Subscriber::choices)
          .containsExactly(
              Choices.USUAL,
              new Choices(Choices.Mode.MAIL, true, true, false, style(Citation.NONE, "")),
              new Choices(Choices.Mode.DIGEST, false, true, true, style(Citation.SOME, "By %s")),
              Choices.USUAL,
              new Choices(Choices.Mode.NONE, true, false, false, style(Citation.ALL, "In %c")));
      assertThat(store.bans().of(CLUB)).containsExactly("@spam.example", "troll@example.com");
      assertThat(store.confirmations().find("2981d3e01359cfe82813"))
          .contains(new Confirmations.Wish(CLUB, "fi@example.com", true, ConfNo.NONE, true, ""));
      assertThat(store.confirmations().find("e60fa174c39981960ffe"))
          .contains(new Confirmations.Wish(CLUB, "ed@example.com", false, ALICE));
      assertThat(store.allowances().take("orders 7", 1, 1, Duration.ofHours(1))).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void whatSupervisorsHaveSetStillGoesBeforeTheConfiguration(String sample) throws Exception {
    try (Store store = open(sample)) {
      Served served = store.served();
      assertThat(served.all())
          .extracting(one -> words(one.number(), one.citation(), one.sender().orElse("")))
          .containsExactly(
              "8 SOME", "9 ALL 7", "11 NONE", "12 NONE", "13 NONE", "10 NONE keeper@example.com");
      Conference club = served.get(CLUB).orElseThrow();
      assertThat(club.footer()).isEqualTo("Kept footer");
      assertThat(club.passOn()).isFalse();
      assertThat(club.hosting().fromAnyone()).isTrue();
      assertThat(club.hosting().moderated()).isTrue();
      assertThat(served.name(CLUB)).isEqualTo("Klubben på ön");
      assertThat(served.isAnswerable(ALICE)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void mirroredListsKeepTheirMembershipsAndTheFatesOfTheirTexts(String sample) throws Exception {
    try (Store store = open(sample)) {
      Mirrors mirrors = store.mirrors();
      assertThat(store.served().all())
          .filteredOn(conference -> conference.list().isPresent())
          .extracting(
              conference -> {
                String list = conference.list().orElseThrow();
                Mirrors.Subscription known = mirrors.subscription(conference.number(), list);
                Mirrors.Application asked =
                    mirrors.application(conference.number(), list).orElseThrow();
                return words(
                    known.standing(),
                    known.usesPlus() ? "plus" : "",
                    asked.joining() ? "join" : "leave",
                    asked.stage(),
                    asked.addresses().size(),
                    asked.words());
              })
          .containsExactly(
              "SUBSCRIBED join DONE 1 Welcome to Dev",
              "UNSUBSCRIBED join FAILED 1 Refused",
              "DISABLED plus leave CONFIRMED 1",
              "UNKNOWN join ASKED 3");
      assertThat(mirrors.subscription(DEV, LIST).since()).isEqualTo(NOW);
      assertThat(IntStream.rangeClosed(50, 55).mapToObj(TextNo::new))
          .extracting(text -> mirrors.fate(DEV, text).orElseThrow().name())
          .containsExactly("CAME_BACK", "RECEIVED", "HELD", "REFUSED", "UNHEARD", "WITHHELD");
      assertThat(store.cursors().get(DEV))
          .contains(new Cursors.Cursor(DEV, 12, 3, new TextNo(41), new TextNo(103), BOOT));
      assertThat(store.admissions().get(DEV))
          .contains(new Admissions.Admission(NOW, Optional.empty()));
      assertThat(store.admissions().get(LEFT))
          .contains(new Admissions.Admission(Instant.EPOCH, Optional.of(new TextNo(105))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void choresOfEveryKindAreStillToBeDoneOrSetAside(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(store.chores().after(0))
          .extracting(chore -> words(chore.kind(), chore.about(), chore.conference()))
          .containsExactly(
              "REQUEST 11 0",
              "LIST_NEWS 12 8",
              "MODERATE 14 9",
              "MODERATE 15 9",
              "FAILED 11 7",
              "MAIL_REFUSED 12 7",
              "GAVE_UP 13 7");
      assertThat(store.chores().allSetAside())
          .extracting(
              aside ->
                  words(aside.label(), aside.chore().kind(), aside.chore().about(), aside.reason()))
          .containsExactly("C1 PASS_ON 1 No space left on device", "C6 EXPORT 56 Connection reset");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void theNotesOnServersAndTheirTroublesReadAsTheyWereWritten(String sample) throws Exception {
    try (Store store = open(sample)) {
      ServerNotes server = store.server();
      assertThat(server.identity()).contains(new ServerNotes.Identity(GATEWAY, NOW));
      assertThat(server.checkedBoot()).contains(BOOT);
      assertThat(server.textLimit(BOOT)).contains(131_072);
      assertThat(List.of(server.saveHeard(), server.swept())).containsOnly(NOW);
      assertThat(server.trouble()).isEqualTo("Connection refused");

      Troubles troubles = store.troubles();
      assertThat(troubles.get(Troubles.Kind.RELAY)).contains("554 5.7.1 Relay access denied");
      assertThat(troubles.get(Troubles.Kind.REPORTED)).contains("550 5.7.23 SPF validation failed");
      assertThat(troubles.get(Troubles.Kind.IMPORT))
          .contains("the server is full, so raise Max texts in lyskomd.conf");
      assertThat(troubles.conferences()).containsOnlyKeys(LEFT);

      ChatNotes chat = store.chatNotes();
      assertThat(chat.trouble()).isEqualTo("Connection reset");
      assertThat(List.of(chat.total(true), chat.total(false))).containsExactly(3L, 2L);
    }
  }

  /** The links, addresses and IDs in mail that has left depend on the key and on its uses. */
  @ParameterizedTest
  @ValueSource(strings = {"store.zip", "backup.zip"})
  void stampsOfEveryUseAreTheOnesThatTheReleaseGaveOut(String sample) throws Exception {
    try (Store store = open(sample)) {
      assertThat(Stream.of(Stamps.Use.values()))
          .extracting(use -> words(use, store.stamps().stamp(use, 1)))
          .contains(
              "MESSAGE_ID 1-2b1fe99170868735",
              "LOOP 1-6b24e9a576646df2",
              "SUBSCRIBER_BOUNCE 1-617ba324adbf6635",
              "DELIVERY_BOUNCE 1-c1ef16d86256c301",
              "UNSUBSCRIBE 1-94a01fb03f2e1395",
              "RESUME 1-9514dde39192a7ad");
      assertThat(store.stamps().fileToken(store.inbox().get(1).orElseThrow(), 1))
          .isEqualTo(store.files().all().get(0).token());
    }
  }

  private static List<Entry> entries(Store store, long first, long last) {
    return LongStream.rangeClosed(first, last)
        .mapToObj(id -> store.inbox().get(id).orElseThrow())
        .toList();
  }

  private static Optional<Choices.Style> style(Citation citation, String footer) {
    return Optional.of(new Choices.Style(citation, footer));
  }

  private static String text(Blob blob) throws IOException {
    try (InputStream in = blob.open()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** The values that are not empty, with spaces between. */
  private static String words(Object... values) {
    return Stream.of(values)
        .map(Object::toString)
        .filter(word -> !word.isEmpty())
        .collect(Collectors.joining(" "));
  }
}
