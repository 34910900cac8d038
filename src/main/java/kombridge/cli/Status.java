package kombridge.cli;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
import kombridge.store.Store;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
    name = "status",
    description =
        "Shows the connection, each conference's lag, and what waits, is held or is suspended.")
final class Status extends Listing {
  @Override
  void run() throws IOException, ConfigException {
    try (Store store = openStore()) {
      boolean running = Daemon.isRunning(store);
      String trouble = running ? store.server().trouble() : "";
      Map<ConfNo, Integer> lags = new HashMap<>();
      try (Connection kom = Login.open(store, Duration.ofSeconds(5), true)) {
        lags.putAll(Lags.of(store, kom));
      } catch (IOException e) {
        trouble = String.valueOf(e.getMessage());
      }
      Map<ConfNo, String> unfollowed = store.troubles().conferences();
      List<Map<String, @Nullable Object>> conferences =
          store.served().all().stream()
              .map(conference -> describe(store, conference, lags, unfollowed))
              .toList();
      print(store, running, trouble, conferences);
    }
  }

  private static Map<String, @Nullable Object> describe(
      Store store,
      Conference conference,
      Map<ConfNo, Integer> lags,
      Map<ConfNo, String> unfollowed) {
    Optional<Mirrors.Subscription> atList =
        ListMembership.of(store, conference.number()).map(ListMembership::subscription);
    return row(
        "number",
        conference.number(),
        "address",
        store.config().address(conference.address()),
        "list",
        conference.list(),
        "membership",
        atList.map(Mirrors.Subscription::standing),
        "membership-since",
        atList
            .filter(known -> known.standing() != Mirrors.Standing.UNKNOWN)
            .map(Mirrors.Subscription::since),
        "subscribers",
        store.subscribers().addressees(conference.number()).size(),
        "lag",
        Optional.ofNullable(lags.get(conference.number())),
        "trouble",
        unfollowed.getOrDefault(conference.number(), ""));
  }

  private void print(
      Store store, boolean running, String trouble, List<Map<String, @Nullable Object>> conferences)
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
    Optional<String> forAll = store.troubles().get(Troubles.Kind.REFUSED_FOR_ALL);
    int setAside = store.chores().allSetAside().size();
    ChatNotes chat = store.chatNotes();
    Optional<String> haver = store.config().haver().map(found -> found.host() + ":" + found.port());
    String chatTrouble = running ? chat.trouble() : "the daemon is not running";
    if (json) {
      printJson(
          row(
              "daemon",
              running,
              "lyskom",
              row(
                  "server",
                  server,
                  "person",
                  lyskom.person(),
                  "connected",
                  trouble.isEmpty(),
                  "trouble",
                  trouble),
              "inbox",
              row(
                  "waiting",
                  backlog.incoming(),
                  "oldest",
                  backlog.oldestIncoming(),
                  "held",
                  backlog.held(),
                  "trouble",
                  stopped.orElse("")),
              "outbox",
              row(
                  "waiting",
                  backlog.outgoing(),
                  "oldest",
                  backlog.oldestOutgoing(),
                  "failed",
                  backlog.failed(),
                  "trouble",
                  refusal.orElse(""),
                  "reported",
                  reported.orElse(""),
                  "paused",
                  pause.map(Troubles.Pause::words).orElse(""),
                  "refused-for-all",
                  forAll.orElse("")),
              "haver",
              haver.map(
                  at ->
                      row(
                          "server",
                          at,
                          "connected",
                          chatTrouble.isEmpty(),
                          "trouble",
                          chatTrouble,
                          "announced",
                          chat.total(true),
                          "dropped",
                          chat.total(false))),
              "damage",
              damage.orElse(""),
              "set-aside",
              setAside,
              "suspended",
              backlog.suspended(),
              "conferences",
              conferences));
      return;
    }
    printFields(
        row(
            "daemon",
            running ? "running" : "not running",
            "lyskom",
            trouble.isEmpty()
                ? (running ? "connected to " : "can log in to ")
                    + server
                    + " as person "
                    + lyskom.person()
                : "NOT CONNECTED: " + trouble,
            "inbox",
            backlog.incoming()
                + " waiting"
                + since(backlog.oldestIncoming())
                + ", "
                + backlog.held()
                + " held",
            "import",
            stopped.map(words -> "STOPPED: " + words),
            "outbox",
            backlog.outgoing()
                + " waiting"
                + since(backlog.oldestOutgoing())
                + ", "
                + backlog.failed()
                + " failed",
            "relay",
            refusal.map(words -> "REFUSES THE GATEWAY: " + words),
            "sending",
            pause.map(
                found ->
                    "PAUSED until "
                        + found.until().truncatedTo(ChronoUnit.SECONDS)
                        + ": "
                        + found.words()),
            "failed",
            forAll.map(words -> "ALIKE FOR " + words + "; see kombridge queue list"),
            "set-up",
            reported.map(words -> "BLAMED IN A BOUNCE WITHIN A DAY: " + words),
            "haver",
            haver.map(
                at ->
                    (chatTrouble.isEmpty()
                            ? "connected to " + at
                            : "NOT CONNECTED to " + at + ": " + chatTrouble)
                        + "; "
                        + chat.total(true)
                        + " texts announced, "
                        + chat.total(false)
                        + " dropped"),
            "store",
            damage,
            "set aside",
            setAside == 0 ? "" : setAside + "; see kombridge queue list",
            "subscribers",
            backlog.suspended() + " suspended"));
    out.println();
    printTable(
        conferences,
        "No conference is served.",
        "number",
        "address",
        "list",
        "membership",
        "subscribers",
        "lag");
    for (Map<String, @Nullable Object> conference : conferences) {
      if (!Objects.equals(conference.get("trouble"), "")) {
        out.println(
            "Conference "
                + conference.get("number")
                + " IS NOT FOLLOWED: "
                + cell(conference.get("trouble")));
      }
    }
  }

  private static String since(Optional<Instant> oldest) {
    return oldest.map(time -> " since " + time.truncatedTo(ChronoUnit.SECONDS)).orElse("");
  }
}
