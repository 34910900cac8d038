package kombridge.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.kom.ConfNo;
import kombridge.lists.Subscriptions;
import kombridge.store.Bans;
import kombridge.store.Choices;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "subscribers",
    description = "Shows and changes who gets a conference by mail.",
    subcommands = {
      SubscriberCommands.ListAll.class,
      AddSubscribers.class,
      SubscriberCommands.Remove.class,
      SubscriberCommands.Choose.class,
      SubscriberCommands.Ban.class,
      SubscriberCommands.Unban.class
    })
final class SubscriberCommands {
  static Map<String, @Nullable Object> describe(Subscriber subscriber) {
    Choices choices = subscriber.choices();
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
        Math.round(subscriber.score() * 10) / 10.0,
        "name",
        subscriber.name(),
        "delivery",
        choices.delivery(),
        "own-posts",
        choices.ownPosts(),
        "passed-on",
        choices.passedOn(),
        "moderated",
        choices.moderated(),
        "own-footer",
        choices.style().isPresent());
  }

  @Command(
      name = "list",
      description = "Lists the subscribers, with their bounce scores and choices.")
  static final class ListAll extends Listing {
    @Parameters(
        paramLabel = "CONFERENCE",
        arity = "0..1",
        description = ServedConference.DESCRIPTION + " Without it, all.")
    @Nullable String conference;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        List<Conference> conferences =
            conference == null
                ? store.served().all()
                : List.of(ServedConference.findAny(store, conference));
        printTable(
            conferences.stream()
                .flatMap(
                    each ->
                        Stream.concat(
                            store.subscribers().of(each.number()).stream(),
                            store.subscribers().unknownIn(each).stream()))
                .map(SubscriberCommands::describe)
                .toList(),
            "There are no subscribers.",
            "conference",
            "address",
            "state",
            "source",
            "since",
            "score",
            "delivery",
            "name");
      }
    }
  }

  /** A change to one conference's list. */
  abstract static class Change extends Kombridge.Action {
    @Parameters(index = "0", paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
    String conference = "";

    abstract void change(Store store, ConfNo number) throws Exit, IOException;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        store.subscribers().addConfigured(store.config());
        change(store, ServedConference.findAny(store, conference).number());
      }
    }

    static String usable(Store store, String typed) throws Exit {
      return new Subscriptions(store)
          .usable(typed)
          .orElseThrow(
              () ->
                  new Exit(
                      Exit.BAD_DATA, typed + " is not an address that the gateway can send to"));
    }

    static Subscriber subscriber(Store store, ConfNo number, String typed) throws Exit {
      return store
          .subscribers()
          .current(number, usable(store, typed))
          .orElseThrow(
              () -> new Exit(Exit.NO_USER, typed + " is not subscribed to conference " + number));
    }

    static String banned(String typed) throws Exit {
      return Bans.parse(typed)
          .orElseThrow(() -> new Exit(Exit.BAD_DATA, typed + " is neither an address nor @DOMAIN"));
    }

    void printCount(Store store, ConfNo number) {
      out.println(
          "Conference "
              + number
              + " now goes to "
              + store.subscribers().addressees(number).size()
              + " addresses.");
    }
  }

  @Command(
      name = "remove",
      description = "Unsubscribes, also an address that the configuration names.")
  static final class Remove extends Change {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ADDRESS",
        description = "A mail address.")
    List<String> addresses = List.of();

    @Option(names = "--quiet", description = "Sends no goodbye.")
    boolean quiet;

    @Override
    void change(Store store, ConfNo number) throws Exit {
      Subscriptions subscriptions = new Subscriptions(store);
      List<Subscriber> leaving = new ArrayList<>();
      for (String typed : addresses) {
        leaving.add(subscriber(store, number, typed));
      }
      store.atomically(
          () -> leaving.forEach(quiet ? subscriptions::leave : subscriptions::leaveWithGoodbye));
      printCount(store, number);
    }
  }

  @Command(name = "set", description = "Changes a subscriber's choices.")
  static final class Choose extends Change {
    private static final String KEYS =
        "delivery=mail|digest|none, own-posts=true|false, passed-on=true|false,"
            + " moderated=true|false or own-footer=false";

    @Parameters(index = "1", paramLabel = "ADDRESS", description = "A subscriber.")
    String address = "";

    @Parameters(
        index = "2..*",
        arity = "1..*",
        paramLabel = "KEY=VALUE",
        description = "One of " + KEYS + ".")
    List<String> pairs = List.of();

    @Override
    void change(Store store, ConfNo number) throws Exit {
      Subscriber subscriber = subscriber(store, number, address);
      Choices choices = subscriber.choices();
      for (String pair : pairs) {
        String[] halves = (pair + "=").split("=", 3);
        choices =
            choices
                .with(halves[0], halves[1])
                .orElseThrow(() -> new Exit(Exit.USAGE, pair + ": expected " + KEYS));
      }
      store.subscribers().choose(subscriber, choices);
      out.println(subscriber.address() + " now has " + String.join(" ", pairs) + ".");
    }
  }

  @Command(
      name = "ban",
      description = "Bans addresses from posting and joining, and lists the bans.")
  static final class Ban extends Change {
    @Parameters(index = "1..*", paramLabel = "ADDRESS", description = "An address, or @DOMAIN.")
    List<String> addresses = List.of();

    @Override
    void change(Store store, ConfNo number) throws Exit {
      for (String typed : addresses) {
        new Subscriptions(store).ban(number, banned(typed));
      }
      List<String> all = store.bans().of(number);
      out.println(all.isEmpty() ? "Nobody is banned." : String.join("\n", all));
    }
  }

  @Command(name = "unban", description = "Lifts bans.")
  static final class Unban extends Change {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ADDRESS",
        description = "As it was banned.")
    List<String> addresses = List.of();

    @Override
    void change(Store store, ConfNo number) throws Exit {
      for (String typed : addresses) {
        if (!store.bans().remove(number, banned(typed))) {
          throw new Exit(Exit.NO_USER, typed + " is not banned from conference " + number);
        }
        out.println(typed + " is no longer banned.");
      }
    }
  }
}
