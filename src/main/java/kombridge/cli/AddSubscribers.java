package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.config.FileErrors;
import kombridge.hosting.Asker;
import kombridge.hosting.Manner;
import kombridge.hosting.Members;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.kom.ConfNo;
import kombridge.migrate.Roster;
import kombridge.mime.Plain;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "add",
    description = {
      "Subscribes addresses at once, without asking them to confirm.",
      "An address on the command line gets a welcome mail, and is subscribed even if it has left"
          + " the list before."
    })
final class AddSubscribers extends SubscriberCommands.Change {
  @Parameters(index = "1..*", paramLabel = "ADDRESS", description = "A mail address.")
  List<String> addresses = List.of();

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description =
          "Reads the addresses from a file, such as a CSV file, or from standard input for -. They"
              + " get no welcome mail, and an address that has left the list stays out.")
  @Nullable String file;

  @Option(names = "--quiet", description = "Sends no welcome mail.")
  boolean quiet;

  @Option(names = "--dry-run", description = "Shows what would happen, and changes nothing.")
  boolean dryRun;

  /** Ends the transaction of a dry run, so that none of it is kept. */
  private static final class Undone extends RuntimeException {
    Undone() {
      super("a dry run", null, false, false);
    }
  }

  /** What the command prints when its transaction has ended. */
  private final List<String> said = new ArrayList<>();

  private final List<String> problems = new ArrayList<>();

  /** The configuration's subscribers are taken up in the transaction, which a dry run undoes. */
  @Override
  void run() throws Exit, IOException, ConfigException {
    try (Store store = openStore()) {
      change(
          store,
          Operations.of(store).members(),
          Asker.operator(ServedConference.findAny(store, conference).number()));
    }
  }

  @Override
  void change(Store store, Members members, Asker operator) throws Exit, IOException {
    if (addresses.isEmpty() == (file == null)) {
      throw new Exit(Exit.USAGE, "give either addresses or --file, but not both");
    }
    ConfNo number = operator.conference();
    Changes changes =
        file == null
            ? given(store, members, operator)
            : listed(store, members, operator, read(file, number));
    ServedConference.export(store, number, dryRun);
    try {
      store.atomically(
          () -> {
            Operations.of(store).configured().addNamed(store.config());
            changes.run();
            if (dryRun) {
              said.add(
                  "This was a dry run, and nothing is changed. Conference %s would go to %s addresses."
                      .formatted(number, store.subscribers().addressees(number).size()));
              throw new Undone();
            }
          });
      said.forEach(line -> out.println(Log.escape(line)));
      printCount(store, number);
    } catch (Undone e) {
      said.forEach(line -> out.println(Log.escape(line)));
    }
    if (!problems.isEmpty()) {
      throw new Exit(Exit.BAD_DATA, String.join("\n", problems));
    }
  }

  /** Subscribes the addresses on the command line. If one is refused, none is subscribed. */
  private Changes given(Store store, Members members, Asker operator) throws Exit {
    Manner manner = quiet || dryRun ? Manner.QUIET : Manner.USUAL;
    for (String typed : addresses) {
      if (members.tryJoin(operator, typed, manner) instanceof Result.Refused why) {
        throw refusal(typed, why);
      }
    }
    return () -> {
      for (String typed : addresses) {
        boolean fresh =
            store.subscribers().current(operator.conference(), Addresses.bare(typed)).isEmpty();
        members.join(operator, typed, manner);
        if (dryRun) {
          said.add(
              typed
                  + (!fresh
                      ? " would stay subscribed."
                      : quiet ? " would be added." : " would be added, and get a welcome."));
        }
      }
    };
  }

  private static Roster read(String file, ConfNo number) throws Exit {
    try {
      byte[] data = file.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(Path.of(file));
      if (data.length > 3
          && new String(data, 0, 4, ISO_8859_1).matches("PK\3\4|\u00d0\u00cf\u0011\u00e0")) {
        throw new Exit(
            Exit.BAD_DATA, file + " is in a spreadsheet program's own format; save it as CSV");
      }
      String text = ConfigFile.text(data).strip();
      return text.matches("(?s)(\\{\\s*+\"|\\[\\s*+[{\"\\]]).*")
          ? Roster.ofJson(JSON.std.anyFrom(text), number)
          : Roster.read(data, number);
    } catch (JacksonException e) {
      throw new Exit(Exit.BAD_DATA, file + " is damaged JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw new Exit(Exit.NO_INPUT, FileErrors.describe(e));
    }
  }

  private Changes listed(Store store, Members members, Asker operator, Roster roster) {
    problems.addAll(roster.problems());
    return () -> roster.members().forEach(member -> apply(store, members, operator, member));
  }

  private void apply(Store store, Members members, Asker operator, Roster.Member member) {
    String address = member.mailbox().address();
    String row = member.place() + ": " + address;
    Optional<Subscriber> before = store.subscribers().current(operator.conference(), address);
    if (member.standing() == Roster.Standing.WAITING
        || (member.standing() == Roster.Standing.GONE && before.isEmpty())) {
      said.add(row + " is left out (" + member.words() + ").");
      return;
    }
    Result result =
        member.standing() == Roster.Standing.GONE
            ? new Result.Done(address)
            : members.join(operator, address, Manner.LISTED);
    if (result == Result.Refused.STAYS_OUT || result == Result.Refused.BANNED) {
      said.add(row + " has left, or is suspended or banned, and stays out.");
    } else if (result instanceof Result.Refused why) {
      problems.add(refusal(row, why).getMessage());
    } else {
      members.choose(operator, address, member::change);
      Subscriber after = store.subscribers().current(operator.conference(), address).orElseThrow();
      String name = Plain.shorten(member.mailbox().name(), 200);
      if (!name.isEmpty()) {
        store.subscribers().setName(after, name);
      }
      tell(
          row + (name.isEmpty() ? "" : " (" + name + ")"),
          member,
          before.map(Subscriber::choices),
          after.choices());
    }
  }

  /** A real run is silent about an ordinary member who is added, or is there already. */
  private void tell(String row, Roster.Member member, Optional<Choices> before, Choices after) {
    String delivery = "delivery=" + after.delivery().name().toLowerCase(Locale.ROOT);
    boolean ordinary = member.standing() == Roster.Standing.MEMBER;
    String why = ordinary ? "." : " (" + member.words() + ").";
    if (before.isEmpty() && (dryRun || !ordinary)) {
      said.add(row + (dryRun ? " would be added with " : " is added with ") + delivery + why);
    } else if (before.filter(old -> !old.equals(after)).isPresent()) {
      String changed =
          member.choices().entrySet().stream().map(String::valueOf).collect(joining(" "));
      said.add(row + (dryRun ? " would get " : " now has ") + changed + why);
    } else if (dryRun) {
      said.add(row + " would stay subscribed, with " + delivery + why);
    }
  }
}
