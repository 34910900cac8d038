package kombridge.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import kombridge.lists.Subscriptions;
import kombridge.store.Changes;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "subscribers",
    description = "Shows and changes who gets a conference by mail.",
    subcommands = {
      SubscriberCommands.ListAll.class,
      SubscriberCommands.Add.class,
      SubscriberCommands.Remove.class
    })
final class SubscriberCommands {
  private static final String CONFERENCE = ServedConference.DESCRIPTION;

  static Map<String, @Nullable Object> describe(Subscriber subscriber) {
    return Listing.row(
        "conference",
        subscriber.conference(),
        "address",
        subscriber.address(),
        "state",
        subscriber.state(),
        "source",
        subscriber.source(),
        "since",
        subscriber.since(),
        "score",
        Math.round(subscriber.score() * 10) / 10.0);
  }

  @Command(name = "list", description = "Lists the subscribers, with their bounce scores.")
  static final class ListAll extends Listing {
    @Parameters(
        paramLabel = "CONFERENCE",
        arity = "0..1",
        description = CONFERENCE + " Without it, all.")
    @Nullable String conference;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        store.subscribers().adopt(store.config());
        List<ConfNo> numbers =
            conference == null
                ? store.served().all().stream().map(Conference::number).toList()
                : List.of(ServedConference.find(store, conference).number());
        printTable(
            numbers.stream()
                .flatMap(number -> store.subscribers().of(number).stream())
                .map(SubscriberCommands::describe)
                .toList(),
            "There are no subscribers.",
            "conference",
            "address",
            "state",
            "source",
            "since",
            "score");
      }
    }
  }

  /** A change for each of some addresses: for all of them, or for none. */
  abstract static class Change extends Kombridge.Action {
    @Parameters(index = "0", paramLabel = "CONFERENCE", description = CONFERENCE)
    String conference = "";

    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ADDRESS",
        description = "A mail address.")
    List<String> addresses = List.of();

    abstract Changes prepare(Store store, ConfNo number, String address) throws Exit;

    @Override
    void run() throws Exit, ConfigException {
      try (Store store = openStore()) {
        store.subscribers().adopt(store.config());
        ConfNo number = ServedConference.find(store, conference).number();
        List<Changes> changes = new ArrayList<>();
        for (String typed : addresses) {
          changes.add(
              prepare(
                  store,
                  number,
                  new Subscriptions(store)
                      .usable(typed)
                      .orElseThrow(
                          () ->
                              new Exit(
                                  Exit.BAD_DATA,
                                  typed + " is not an address that the gateway can send to"))));
        }
        store.atomically(Changes.all(changes));
        out.println(
            "Conference "
                + number
                + " now goes to "
                + store.subscribers().addressees(number).size()
                + " addresses.");
      }
    }
  }

  @Command(
      name = "add",
      description = "Subscribes at once, also an address that has left or is suspended.")
  static final class Add extends Change {
    @Override
    Changes prepare(Store store, ConfNo number, String address) {
      return () ->
          new Subscriptions(store).join(number, address, Subscriber.Source.OPERATOR, ConfNo.NONE);
    }
  }

  @Command(
      name = "remove",
      description = "Unsubscribes, also an address that the configuration names.")
  static final class Remove extends Change {
    @Override
    Changes prepare(Store store, ConfNo number, String address) throws Exit {
      Subscriber subscriber =
          store
              .subscribers()
              .current(number, address)
              .orElseThrow(
                  () ->
                      new Exit(
                          Exit.NO_USER, address + " is not subscribed to conference " + number));
      return () -> new Subscriptions(store).leave(subscriber);
    }
  }
}
