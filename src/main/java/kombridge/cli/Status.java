package kombridge.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.alerts.Concern;
import kombridge.alerts.Concerns;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import kombridge.daemon.Lags;
import kombridge.daemon.Login;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.mirror.ListMembership;
import kombridge.store.Backlog;
import kombridge.store.ChatNotes;
import kombridge.store.Mirrors;
import kombridge.store.Served;
import kombridge.store.Store;
import kombridge.store.Troubles;
import kombridge.wording.Wording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = {
      "Shows whether all is well, and what needs the operator.",
      "It shows the connections, how much mail is waiting, held or failed, and each conference. LAG"
          + " is how many of a conference's texts the export has not reached yet."
    })
final class Status extends Listing {
  @Option(
      names = "--check",
      description = "Exits with status 69 if anything needs the operator. A stopped daemon counts.")
  boolean check;

  @Override
  void run() throws Exit, IOException, ConfigException {
    try (Store store = openStore()) {
      boolean running = Daemon.isRunning(store);
      String trouble = running ? store.server().trouble() : "";
      Map<ConfNo, Integer> lags = new HashMap<>();
      try (Connection kom = Login.open(store, Duration.ofSeconds(5), true)) {
        lags.putAll(Lags.of(store, kom));
      } catch (IOException e) {
        trouble = String.valueOf(e.getMessage());
      }
      List<Concern> concerns = Concerns.of(store, running, trouble);
      List<Fields> conferences =
          store.served().all().stream()
              .map(conference -> describe(store, conference, lags, concerns))
              .toList();
      List<Fields> advice = concerns.stream().map(concern -> describe(store, concern)).toList();
      print(store, running, trouble, conferences, advice);
      if (check && !concerns.isEmpty()) {
        throw new Exit(
            Exit.UNAVAILABLE,
            advice.stream().map(each -> String.valueOf(each.get("what"))).collect(joining("\n")));
      }
    }
  }

  private static Fields describe(Store store, Concern concern) {
    return new Fields()
        .with("kind", concern.kind())
        .with(
            "conference",
            Optional.of(concern.conference()).filter(number -> !number.equals(ConfNo.NONE)))
        .with("what", concern.heading(Wording.ENGLISH, store.served()))
        .with("words", concern.words())
        .with("advice", concern.advice(Wording.ENGLISH, store.served()));
  }

  private static Fields describe(
      Store store, Conference conference, Map<ConfNo, Integer> lags, List<Concern> concerns) {
    Optional<Mirrors.Subscription> atList =
        ListMembership.of(store, conference.number()).map(ListMembership::subscription);
    return new Fields()
        .with("number", conference.number())
        .with("name", store.served().stored(conference.number(), Served.Setting.NAME))
        .with("address", store.config().address(conference.address()))
        .with("list", conference.list())
        .with("membership", atList.map(Mirrors.Subscription::standing))
        .with(
            "membership-since",
            atList
                .filter(known -> known.standing() != Mirrors.Standing.UNKNOWN)
                .map(Mirrors.Subscription::since))
        .with("subscribers", store.subscribers().addressees(conference.number()).size())
        .with("lag", Optional.ofNullable(lags.get(conference.number())))
        .with(
            "trouble",
            concerns.stream()
                .filter(
                    concern ->
                        concern.conference().equals(conference.number())
                            && concern.kind() != Concern.Kind.OFF_THE_LIST)
                .map(Concern::words)
                .findFirst()
                .orElse(""));
  }

  private void print(
      Store store, boolean running, String trouble, List<Fields> conferences, List<Fields> concerns)
      throws IOException {
    Backlog backlog = store.backlog();
    Config.Lyskom lyskom = store.config().lyskom();
    String server = lyskom.host() + ":" + lyskom.port();
    Optional<String> stopped =
        store
            .troubles()
            .get(Troubles.Kind.IMPORT)
            .or(() -> running ? store.importStall() : Optional.empty());
    Optional<String> damage = store.troubles().get(Troubles.Kind.DAMAGE);
    Optional<String> refusal = store.troubles().get(Troubles.Kind.RELAY);
    Optional<String> reported = store.troubles().get(Troubles.Kind.REPORTED);
    Optional<Troubles.Pause> pause = store.troubles().pause();
    Optional<Instant> atRate = store.atRateUntil();
    Optional<Troubles.Pause> longest =
        Stream.concat(
                pause.stream(),
                atRate.map(until -> new Troubles.Pause("relay.rate is reached", until)).stream())
            .max(Comparator.comparing(Troubles.Pause::until));
    Optional<String> forAll = store.troubles().get(Troubles.Kind.REFUSED_FOR_ALL);
    int setAside = store.chores().allSetAside().size();
    ChatNotes chat = store.chatNotes();
    Optional<String> haver = store.config().haver().map(found -> found.host() + ":" + found.port());
    String chatTrouble = running ? chat.trouble() : "the daemon is not running";
    Optional<String> imap =
        store.config().mailbox().map(found -> found.host() + ":" + found.port());
    String imapTrouble =
        running
            ? store.troubles().get(Troubles.Kind.MAILBOX).orElse("")
            : "the daemon is not running";
    List<String> left = imap.isEmpty() ? List.of() : store.mailbox().left();
    if (json) {
      printJson(
          new Fields()
              .with("daemon", running)
              .with(
                  "lyskom",
                  new Fields()
                      .with("server", server)
                      .with("person", lyskom.person())
                      .with("connected", trouble.isEmpty())
                      .with("trouble", trouble))
              .with(
                  "inbox",
                  new Fields()
                      .with("waiting", backlog.incoming())
                      .with("oldest", backlog.oldestIncoming())
                      .with("held", backlog.held())
                      .with("trouble", stopped.orElse("")))
              .with(
                  "outbox",
                  new Fields()
                      .with("waiting", backlog.outgoing())
                      .with("oldest", backlog.oldestOutgoing())
                      .with("failed", backlog.failed())
                      .with("trouble", refusal.orElse(""))
                      .with("reported", reported.orElse(""))
                      .with("paused", pause.map(Troubles.Pause::words).orElse(""))
                      .with("paused-until", longest.map(Troubles.Pause::until))
                      .with("at-rate", atRate.isPresent())
                      .with("refused-for-all", forAll.orElse("")))
              .with(
                  "haver",
                  haver.map(
                      at ->
                          new Fields()
                              .with("server", at)
                              .with("connected", chatTrouble.isEmpty())
                              .with("trouble", chatTrouble)
                              .with("announced", chat.total(true))
                              .with("dropped", chat.total(false))))
              .with(
                  "mailbox",
                  imap.map(
                      at ->
                          new Fields()
                              .with("server", at)
                              .with("connected", imapTrouble.isEmpty())
                              .with("trouble", imapTrouble)
                              .with("left", left)))
              .with("damage", damage.orElse(""))
              .with("set-aside", setAside)
              .with("suspended", backlog.suspended())
              .with("conferences", conferences)
              .with("concerns", concerns));
      return;
    }
    printFields(
        new Fields()
            .with("daemon", running ? "running" : "not running")
            .with(
                "lyskom",
                trouble.isEmpty()
                    ? (running ? "connected to " : "can log in to ")
                        + server
                        + " as person "
                        + lyskom.person()
                    : "NOT CONNECTED: " + trouble)
            .with("mailbox", imap.map(at -> connection(at, imapTrouble)))
            .with(
                "left there",
                left.isEmpty()
                    ? ""
                    : left.size()
                        + (left.size() == 1 ? " mail: " : " mails; the latest: ")
                        + left.get(left.size() - 1))
            .with(
                "inbox",
                "%s waiting%s, %s held"
                    .formatted(backlog.incoming(), since(backlog.oldestIncoming()), backlog.held()))
            .with("import", stopped.map(words -> "STOPPED: " + words))
            .with(
                "outbox",
                "%s waiting%s, %s failed"
                    .formatted(
                        backlog.outgoing(), since(backlog.oldestOutgoing()), backlog.failed()))
            .with("relay", refusal.map(words -> "REFUSES THE GATEWAY: " + words))
            .with(
                "sending",
                longest.map(
                    found ->
                        "PAUSED until "
                            + found.until().truncatedTo(ChronoUnit.SECONDS)
                            + ": "
                            + found.words()))
            .with(
                "failed",
                forAll.map(
                    words ->
                        "A MAIL WAS REFUSED ALIKE FOR " + words + "; see kombridge queue list"))
            .with(
                "set-up",
                reported.map(words -> "BLAMED IN A BOUNCE IN THE LAST 24 HOURS: " + words))
            .with(
                "haver",
                haver.map(
                    at ->
                        "%s; %s texts announced, %s dropped"
                            .formatted(
                                connection(at, chatTrouble), chat.total(true), chat.total(false))))
            .with("store", damage)
            .with("set aside", setAside == 0 ? "" : setAside + "; see kombridge queue list")
            .with("subscribers", backlog.suspended() + " suspended"));
    out.println();
    printTable(
        conferences,
        "No conference is served.",
        "number",
        "address",
        "list",
        "membership",
        "subscribers",
        "lag",
        "name");
    for (Fields concern : concerns) {
      String words = cell(concern.get("words"));
      out.printf(
          "%nNEEDS THE OPERATOR: %s%s%n  %s%n",
          cell(concern.get("what")), words.equals("-") ? "" : ": " + words, concern.get("advice"));
    }
  }

  private static String connection(String server, String trouble) {
    return trouble.isEmpty()
        ? "connected to " + server
        : "NOT CONNECTED to " + server + ": " + trouble;
  }

  private static String since(Optional<Instant> oldest) {
    return oldest.map(time -> " since " + time.truncatedTo(ChronoUnit.SECONDS)).orElse("");
  }
}
