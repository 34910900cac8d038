package kombridge.hosting;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.hosting.Result.Refused;
import kombridge.kom.ConfNo;
import kombridge.store.Store;
import kombridge.store.Subscriber;

/** The subscribers that the configuration names. They meet the same rules as all others. */
public final class ConfiguredMembers {
  private static final Map<Result, String> BARS =
      Map.of(
          Refused.BANNED, "it is banned",
          Refused.MIRRORED_LIST, "it is the list that the conference mirrors",
          Refused.BAD_ADDRESS, "mail to it would come back to the gateway");

  private final Store store;
  private final Members members;

  ConfiguredMembers(Store store, Members members) {
    this.store = store;
    this.members = members;
  }

  /**
   * Takes up a configuration: adds those whom it names, drops those whom it no longer names, and
   * ends any subscription that it rules out. Whoever has left stays out. Mail that waits for the
   * subscribers of a conference that is no longer served fails, and so can be retried.
   */
  public void adopt(Config config) {
    store.atomically(
        () -> {
          addNamed(config);
          store.subscribers().dropUnnamed(config);
          for (Conference conference : config.conferences()) {
            for (String address :
                Stream.concat(conference.list().stream(), conference.subscribers().stream())
                    .toList()) {
              if (bar(config, conference, address).isPresent()) {
                members.leave(asker(conference.number()), address, false);
              }
            }
            for (String alias : conference.identity().aliases()) {
              store
                  .subscribers()
                  .withAddress(alias.contains("@") ? alias : config.address(alias))
                  .forEach(own -> members.leave(asker(own.conference()), own.address(), false));
            }
          }
          store.subscribers().conferences().stream()
              .filter(number -> store.served().under(config, number).isEmpty())
              .forEach(store.subscribers()::failUnsent);
        });
  }

  /**
   * Adds those whom the configuration names, and removes nobody. Commands use this in place of
   * {@link #adopt}, since their file may not be the one that the daemon has loaded.
   */
  public void addNamed(Config config) {
    store.atomically(
        () ->
            config
                .conferences()
                .forEach(
                    conference ->
                        awaited(config, conference)
                            .forEach(
                                named ->
                                    members.add(
                                        asker(conference.number()),
                                        named.address(),
                                        Manner.LISTED))));
  }

  /** The subscribers who will be added when the configuration is taken up. They have no ID. */
  public List<Subscriber> awaited(Config config, Conference conference) {
    return store.subscribers().unknownIn(conference).stream()
        .filter(named -> bar(config, conference, named.address()).isEmpty())
        .toList();
  }

  /** A sentence for the operator about each named address that cannot be a subscriber. */
  public List<String> barred(Config config) {
    List<String> sentences = new ArrayList<>();
    for (Conference conference : config.conferences()) {
      for (String address : conference.subscribers()) {
        bar(config, conference, address)
            .ifPresent(
                why ->
                    sentences.add(
                        address
                            + " is left out of conference "
                            + conference.number()
                            + ", since "
                            + why
                            + "; remove it from subscribers in the configuration file"));
      }
    }
    return sentences;
  }

  private Optional<String> bar(Config config, Conference conference, String address) {
    return Optional.ofNullable(
        BARS.get(members.tryJoin(config, asker(conference.number()), address, Manner.LISTED)));
  }

  private static Asker asker(ConfNo conference) {
    return new Asker(conference, Asker.Role.CONFIGURATION, ConfNo.NONE, "", false);
  }
}
