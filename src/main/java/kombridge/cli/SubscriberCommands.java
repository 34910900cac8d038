package kombridge.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.hosting.Asker;
import kombridge.hosting.Members;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.kom.ConfNo;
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
  static Fields describe(Subscriber subscriber) {
    Choices choices = subscriber.choices();
    return new Fields()
        .with("conference", subscriber.conference())
        .with("address", subscriber.address())
        .with("state", subscriber.state())
        .with("source", subscriber.source())
        .with("since", subscriber.since())
        .with("score", Math.round(subscriber.score() * 10) / 10.0)
        .with("name", subscriber.name())
        .with("delivery", choices.delivery())
        .with("own-posts", choices.ownPosts())
        .with("passed-on", choices.passedOn())
        .with("moderated", choices.moderated())
        .with("own-footer", choices.style().isPresent());
  }

  @Command(
      name = "list",
      description = "Lists the subscribers, with their bounce scores and choices.")
  static final class ListAll extends Listing {
    @Parameters(
        paramLabel = "CONFERENCE",
        arity = "0..1",
        description = ServedConference.DESCRIPTION + " Default: all conferences.")
    @Nullable String conference;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        List<Conference> conferences =
            conference == null
                ? Stream.concat(
                        store.served().all().stream(),
                        store.subscribers().conferences().stream()
                            .filter(number -> store.served().get(number).isEmpty())
                            .map(Conference::unnamed))
                    .toList()
                : List.of(ServedConference.findAlsoRetired(store, conference));
        printTable(
            conferences.stream()
                .flatMap(
                    each ->
                        Stream.concat(
                            store.subscribers().of(each.number()).stream(),
                            Operations.of(store)
                                .configured()
                                .awaited(store.config(), each)
                                .stream()))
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

    abstract void change(Store store, Members members, Asker operator) throws Exit, IOException;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        Operations operations = Operations.of(store);
        operations.configured().addNamed(store.config());
        ConfNo number = ServedConference.findAlsoRetired(store, conference).number();
        change(store, operations.members(), Asker.operator(number));
      }
    }

    /** The subject is the address, and perhaps the line that it stands on. */
    static Exit refusal(String subject, Result.Refused why) {
      return switch (why) {
        case BANNED ->
            new Exit(
                Exit.NO_PERMISSION,
                subject + " is banned; to lift the ban, use kombridge subscribers unban");
        case MIRRORED_LIST ->
            new Exit(
                Exit.BAD_DATA,
                subject + " is the list that the conference mirrors, and gets its texts already");
        default ->
            new Exit(Exit.BAD_DATA, subject + " is not an address that the gateway can send to");
      };
    }

    static Subscriber subscriber(Store store, ConfNo number, String typed) throws Exit {
      String address =
          Addresses.mailbox(Addresses.bare(typed))
              .orElseThrow(() -> refusal(typed, Result.Refused.BAD_ADDRESS));
      return store
          .subscribers()
          .current(number, address)
          .orElseThrow(
              () -> new Exit(Exit.NO_USER, typed + " is not subscribed to conference " + number));
    }

    static void checkBan(Result result, String typed, ConfNo number) throws Exit {
      if (result instanceof Result.Refused why) {
        throw why == Result.Refused.NOT_FOUND
            ? new Exit(Exit.NO_USER, typed + " is not banned from conference " + number)
            : new Exit(Exit.BAD_DATA, typed + " is neither an address nor @DOMAIN");
      }
    }

    void printCount(Store store, ConfNo number) {
      out.println(
          (store.served().get(number).isPresent()
                  ? "Conference %s now goes to %s addresses."
                  : "Conference %s is not served, and sends nothing to its %s addresses.")
              .formatted(number, store.subscribers().addressees(number).size()));
    }
  }

  @Command(
      name = "remove",
      description = "Unsubscribes addresses, even if the configuration file names them.")
  static final class Remove extends Change {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ADDRESS",
        description = "A mail address.")
    List<String> addresses = List.of();

    @Option(names = "--quiet", description = "Sends no goodbye mail.")
    boolean quiet;

    @Override
    void change(Store store, Members members, Asker operator) throws Exit {
      // All of them leave, or none.
      for (String typed : addresses) {
        subscriber(store, operator.conference(), typed);
      }
      store.atomically(() -> addresses.forEach(typed -> members.leave(operator, typed, !quiet)));
      printCount(store, operator.conference());
    }
  }

  @Command(name = "set", description = "Changes a subscriber's choices or address.")
  static final class Choose extends Change {
    private static final String KEYS =
        "address=NEW, delivery=mail|digest|none, own-posts=true|false, passed-on=true|false,"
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
    void change(Store store, Members members, Asker operator) throws Exit {
      Subscriber subscriber = subscriber(store, operator.conference(), address);
      Choices choices = subscriber.choices();
      Optional<String> wanted = Optional.empty();
      for (String pair : pairs) {
        if (pair.startsWith("address=")) {
          wanted = Optional.of(pair.substring("address=".length()));
          continue;
        }
        String[] halves = (pair + "=").split("=", 3);
        choices =
            choices
                .with(halves[0], halves[1])
                .orElseThrow(() -> new Exit(Exit.USAGE, pair + ": expected " + KEYS));
      }
      Choices chosen = choices;
      Optional<String> moveTo = wanted;
      Result result =
          store.transaction(
              () -> {
                Result moved =
                    moveTo
                        .map(to -> members.move(operator, address, to))
                        .orElse(new Result.Done(address));
                return moved instanceof Result.Done done
                    ? members.choose(operator, done.subject(), before -> chosen)
                    : moved;
              });
      if (result instanceof Result.Refused why) {
        String subject = moveTo.orElse(address);
        throw why == Result.Refused.NOT_ALLOWED
            ? new Exit(
                Exit.BAD_DATA, subject + " is subscribed already; remove one of the two addresses")
            : refusal(subject, why);
      }
      out.println(subscriber.address() + " now has " + String.join(" ", pairs) + ".");
      if (moveTo.isPresent() && subscriber.source() == Subscriber.Source.CONFIGURATION) {
        out.println(
            "The configuration still names the old address; remove it from the conference's setting"
                + " subscribers.");
      }
    }
  }

  @Command(
      name = "ban",
      description = "Bans addresses from posting and joining, and lists the bans.")
  static final class Ban extends Change {
    @Parameters(index = "1..*", paramLabel = "ADDRESS", description = "An address, or @DOMAIN.")
    List<String> addresses = List.of();

    @Override
    void change(Store store, Members members, Asker operator) throws Exit {
      for (String typed : addresses) {
        checkBan(members.ban(operator, typed), typed, operator.conference());
      }
      List<String> all = store.bans().of(operator.conference());
      out.println(all.isEmpty() ? "Nobody is banned." : String.join("\n", all));
    }
  }

  @Command(name = "unban", description = "Lifts bans.")
  static final class Unban extends Change {
    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "ADDRESS",
        description = "An address or @DOMAIN, as 'subscribers ban' lists it.")
    List<String> addresses = List.of();

    @Override
    void change(Store store, Members members, Asker operator) throws Exit {
      for (String typed : addresses) {
        checkBan(members.unban(operator, typed), typed, operator.conference());
        out.println(typed + " is no longer banned.");
      }
    }
  }
}
