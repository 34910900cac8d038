package kombridge.alerts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.alerts.Concern.Kind;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.mirror.ListMembership;
import kombridge.store.Store;
import kombridge.store.Troubles;

/**
 * Finds all that needs the operator. It reads only the store, so a command finds what the daemon
 * does. What passes by itself is left out, such as a pause, and so is what a supervisor decides on.
 */
public final class Concerns {
  private final Store store;
  private final Troubles troubles;
  private final List<Concern> found = new ArrayList<>();

  private Concerns(Store store) {
    this.store = store;
    this.troubles = store.troubles();
  }

  /**
   * All the concerns.
   *
   * @param running whether the daemon runs; what a stopped one has noted of its connections is
   *     stale
   * @param lyskom why lyskomd cannot be reached; empty if it can
   */
  public static List<Concern> of(Store store, boolean running, String lyskom) {
    Concerns concerns = new Concerns(store);
    concerns.daemon(running, lyskom);
    concerns.sending();
    concerns.keeping();
    concerns.conferences(running);
    return List.copyOf(concerns.found);
  }

  private void add(Kind kind, Optional<String> words) {
    words.ifPresent(given -> found.add(Concern.of(kind, given)));
  }

  /** A lost lyskomd also stalls the import and fails the threads, so these are one concern. */
  private void daemon(boolean running, String lyskom) {
    add(Kind.DAEMON, Optional.of("").filter(down -> !running));
    add(
        Kind.WORK,
        Optional.of(lyskom)
            .filter(words -> !words.isEmpty())
            .or(() -> troubles.get(Troubles.Kind.IMPORT))
            .or(
                () ->
                    running
                        ? troubles.get(Troubles.Kind.WORK).or(store::importStall)
                        : Optional.empty()));
    if (store.config().mailbox().isPresent()) {
      add(Kind.MAILBOX, troubles.get(Troubles.Kind.MAILBOX).filter(words -> running));
      add(
          Kind.LEFT_IN_MAILBOX,
          store.mailbox().left().stream().reduce((earlier, latest) -> latest));
    }
  }

  private void sending() {
    add(
        Kind.RELAY,
        troubles
            .get(Troubles.Kind.RELAY)
            .or(
                () ->
                    troubles
                        .get(Troubles.Kind.RELAY_DOWN)
                        .filter(words -> store.backlog().outgoing() > 0)));
    add(Kind.BLAMED, troubles.get(Troubles.Kind.REPORTED));
    add(Kind.REFUSED_FOR_ALL, troubles.get(Troubles.Kind.REFUSED_FOR_ALL));
  }

  /** A nearly full disk is a concern already, since no alert can be stored on a full one. */
  private void keeping() {
    long free = store.config().stateDir().toFile().getUsableSpace();
    add(
        Kind.DISK,
        Optional.of(free / 1_000_000 + " MB free in " + store.config().stateDir())
            .filter(words -> free < 2 * store.config().mail().maxSize()));
    add(Kind.DAMAGE, troubles.get(Troubles.Kind.DAMAGE));
    add(
        Kind.QUEUE,
        store
            .inbox()
            .firstForOperator()
            .map(entry -> entry.label() + ": " + entry.reason())
            .or(
                () ->
                    store.chores().allSetAside().stream()
                        .findFirst()
                        .map(aside -> aside.label() + ": " + aside.reason())));
  }

  private void conferences(boolean running) {
    Map<ConfNo, String> inFile = store.config().conferenceDigests();
    Map<ConfNo, String> loaded = running ? store.alerts().loaded() : inFile;
    Stream.concat(inFile.keySet().stream(), loaded.keySet().stream())
        .distinct()
        .filter(number -> !Objects.equals(inFile.get(number), loaded.get(number)))
        .forEach(
            number ->
                found.add(
                    new Concern(
                        Kind.NOT_LOADED,
                        number,
                        !loaded.containsKey(number)
                            ? "the daemon has not loaded it"
                            : inFile.containsKey(number)
                                ? "the daemon has not loaded its new settings"
                                : "the daemon still serves it")));
    Map<ConfNo, String> unfollowed = troubles.conferences();
    for (Conference conference : store.served().all()) {
      ConfNo number = conference.number();
      Optional.ofNullable(unfollowed.get(number))
          .ifPresent(words -> found.add(new Concern(Kind.NOT_FOLLOWED, number, words)));
      ListMembership.of(store, number)
          .filter(ListMembership::isCutOff)
          .ifPresent(
              membership ->
                  found.add(new Concern(Kind.OFF_THE_LIST, number, membership.list().posting())));
    }
  }
}
