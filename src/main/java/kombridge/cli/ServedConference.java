package kombridge.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.daemon.Login;
import kombridge.kom.Access;
import kombridge.kom.Connection;
import kombridge.lists.ConferenceFinder;
import kombridge.store.Store;

/** A served conference, as an argument names it. */
final class ServedConference {
  static final String DESCRIPTION = "A served conference's number, address or name.";

  private ServedConference() {}

  /** Only a name needs lyskomd. */
  static Conference find(Store store, String typed) throws Exit {
    Optional<Conference> addressed =
        new ConferenceFinder(store.served(), store.config()).byAddress(typed);
    if (addressed.isPresent()) {
      return addressed.get();
    }
    String unknown = typed + " is not a served conference";
    try (Connection kom = Login.open(store)) {
      List<Conference> named =
          ConferenceFinder.byName(typed, new Access(kom)).stream()
              .flatMap(number -> store.served().get(number).stream())
              .toList();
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
