package kombridge.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.daemon.Login;
import kombridge.hosting.Asker;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.hosting.Settings;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Served;
import kombridge.store.Store;

/** A served conference, as an argument names it. */
final class ServedConference {
  static final String DESCRIPTION =
      "The number, address or name of a conference that the gateway serves.";

  private ServedConference() {}

  /** Only a name needs lyskomd. */
  static Conference find(Store store, String typed) throws Exit {
    return find(store, typed, false);
  }

  /** With {@code accept = "any"}, also a conference whose export has not been started. */
  static Conference findAny(Store store, String typed) throws Exit {
    return find(store, typed, store.config().mail().acceptAny());
  }

  /** As {@link #findAny}, but a number can also be that of a conference that was once served. */
  static Conference findAlsoRetired(Store store, String typed) throws Exit {
    Optional<Conference> retired =
        Served.numberIn(typed)
            .filter(number -> store.served().get(number).isEmpty())
            .filter(
                number ->
                    store.subscribers().conferences().contains(number)
                        || store.served().stored(number, Served.Setting.NAME).isPresent())
            .map(Conference::unnamed);
    return retired.isPresent() ? retired.get() : findAny(store, typed);
  }

  /**
   * Starts the export of a conference that has none, from its next text on. A dry run only fails
   * where that would.
   */
  static void export(Store store, ConfNo number, boolean dryRun) throws Exit, IOException {
    if (store.served().get(number).isEmpty()) {
      try (Connection kom = Login.open(store)) {
        ConfStat conference = kom.call(Calls.getConfStat(number));
        Settings settings = Operations.of(store).settings();
        Asker operator = Asker.operator(number);
        Result result =
            dryRun
                ? settings.tryServe(operator, conference, new Access(kom))
                : settings.serve(operator, conference, kom);
        if (result instanceof Result.Refused) {
          throw closed(store, conference);
        }
      }
    }
  }

  static Exit closed(Store store, ConfStat conference) {
    return new Exit(
        Exit.NO_PERMISSION,
        "%s is closed; have its supervisor add person %s as a member"
            .formatted(conference.name(), store.config().lyskom().person()));
  }

  private static Conference find(Store store, String typed, boolean any) throws Exit {
    Optional<Conference> addressed = store.served().addressed(typed);
    if (addressed.isPresent()) {
      return addressed.get();
    }
    String unknown = typed + " is not a served conference";
    try (Connection kom = Login.open(store)) {
      List<Conference> named = new ArrayList<>();
      for (ConfNo number : new Access(kom).lookUpJoined(typed)) {
        boolean exists = any && new Access(kom).conference(number).isPresent();
        store
            .served()
            .get(number)
            .or(() -> Optional.of(Conference.unnamed(number)).filter(found -> exists))
            .ifPresent(named::add);
      }
      if (named.size() != 1) {
        throw new Exit(
            Exit.NO_USER,
            named.isEmpty()
                ? unknown
                : "several conferences match " + typed + "; give more of the name, or the address");
      }
      return named.get(0);
    } catch (IOException e) {
      throw new Exit(
          Exit.NO_USER, unknown + "'s address, and names cannot be looked up: " + e.getMessage());
    }
  }
}
