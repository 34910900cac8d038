package kombridge.checkup;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;

/** Looks for what large mail providers ask of a hosted list. It needs no server. */
public final class ListChecks {
  private ListChecks() {}

  /** A warning if some conference has or can get subscribers, who cannot leave with one click. */
  public static Optional<Finding> oneClick(Config config) {
    if (config.web().filter(web -> web.url().matches("(?i)https://.*")).isPresent()) {
      return Optional.empty();
    }
    String lists =
        hosted(config).stream().map(list -> config.address(list.address())).collect(joining(", "));
    String cure =
        config.web().isEmpty()
            ? "add [web], with an HTTPS proxy in front of it"
            : "give web.url an https:// address";
    return lists.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Finding.warning(
                "unsubscribing",
                "mail from %s has no one-click unsubscribing, which Gmail and Yahoo ask for; %s, as guide-hosting.md in the manual describes"
                    .formatted(lists, cure)));
  }

  private static List<Conference> hosted(Config config) {
    return StoreChecks.lookUp(
            config,
            store ->
                store.served().all().stream()
                    .filter(list -> isListInFile(list) || store.subscribers().any(list.number()))
                    .toList())
        .orElseGet(() -> config.conferences().stream().filter(ListChecks::isListInFile).toList());
  }

  private static boolean isListInFile(Conference conference) {
    return conference.subscribeByMail() || !conference.subscribers().isEmpty();
  }
}
