package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.config.FileErrors;
import kombridge.kom.ConfNo;
import kombridge.lists.Subscriptions;
import kombridge.migrate.Roster;
import kombridge.mime.Plain;
import kombridge.store.Changes;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "add",
    description =
        "Subscribes at once. An address that is given here gets a welcome, also if it has left.")
final class AddSubscribers extends SubscriberCommands.Change {
  @Parameters(index = "1..*", paramLabel = "ADDRESS", description = "A mail address.")
  List<String> addresses = List.of();

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description =
          "A roster, or - for standard input. It sends no welcome, and brings back nobody who has"
              + " left.")
  @Nullable String file;

  @Option(names = "--quiet", description = "Sends no welcome.")
  boolean quiet;

  @Override
  void change(Store store, ConfNo number) throws Exit, IOException {
    if (addresses.isEmpty() == (file == null)) {
      throw new Exit(Exit.USAGE, "expected addresses, or else --file");
    }
    List<String> problems = new ArrayList<>();
    Changes changes =
        file == null ? given(store, number) : listed(store, number, read(file), problems);
    ServedConference.export(store, number);
    store.atomically(changes);
    printCount(store, number);
    if (!problems.isEmpty()) {
      throw new Exit(Exit.BAD_DATA, String.join("\n", problems));
    }
  }

  /** For all of them, or for none. */
  private Changes given(Store store, ConfNo number) throws Exit {
    Subscriptions subscriptions = new Subscriptions(store);
    List<Changes> changes = new ArrayList<>();
    for (String typed : addresses) {
      String address = usable(store, typed);
      if (store.bans().covers(number, address)) {
        throw new Exit(Exit.NO_PERMISSION, address + " is banned; subscribers unban lifts that");
      }
      changes.add(
          quiet
              ? () -> subscriptions.join(number, address, Subscriber.Source.OPERATOR, ConfNo.NONE)
              : () ->
                  subscriptions.joinAndWelcome(
                      number, address, Subscriber.Source.OPERATOR, ConfNo.NONE));
    }
    return Changes.all(changes);
  }

  private static Roster read(String file) throws Exit {
    try {
      byte[] data = file.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(Path.of(file));
      if (data.length > 3
          && new String(data, 0, 4, ISO_8859_1).matches("PK\3\4|\u00d0\u00cf\u0011\u00e0")) {
        throw new Exit(Exit.BAD_DATA, file + " is a spreadsheet's own format; save it as CSV");
      }
      return Roster.read(data);
    } catch (IOException e) {
      throw new Exit(Exit.NO_INPUT, FileErrors.describe(e));
    }
  }

  private Changes listed(Store store, ConfNo number, Roster roster, List<String> problems) {
    Subscriptions subscriptions = new Subscriptions(store);
    List<Changes> changes = new ArrayList<>();
    problems.addAll(roster.problems());
    for (Roster.Member member : roster.members()) {
      String line = "line " + member.line() + ": " + member.mailbox().address();
      Optional<String> address = subscriptions.usable(member.mailbox().address());
      Optional<Subscriber> known =
          address.flatMap(found -> store.subscribers().find(number, found));
      if (address.isEmpty()) {
        problems.add(line + " is not an address that the gateway can send to");
      } else if (known.filter(found -> found.state() != Subscriber.State.ACTIVE).isPresent()
          || store.bans().covers(number, address.get())) {
        out.println(Log.escape(line) + " has left, or is suspended or banned, and stays out.");
      } else {
        changes.add(
            () -> {
              subscriptions.join(number, address.get(), Subscriber.Source.OPERATOR, ConfNo.NONE);
              Subscriber subscriber =
                  store.subscribers().current(number, address.get()).orElseThrow();
              store
                  .subscribers()
                  .setName(
                      subscriber,
                      member.mailbox().name().isEmpty()
                          ? subscriber.name()
                          : Plain.shorten(member.mailbox().name(), 200));
              if (known.isEmpty()) {
                store
                    .subscribers()
                    .choose(subscriber, subscriber.choices().with(member.delivery()));
              }
            });
      }
    }
    return Changes.all(changes);
  }
}
