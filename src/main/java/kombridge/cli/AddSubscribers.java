package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import kombridge.config.FileErrors;
import kombridge.hosting.Asker;
import kombridge.hosting.Manner;
import kombridge.hosting.Members;
import kombridge.hosting.Result;
import kombridge.migrate.Roster;
import kombridge.mime.Plain;
import kombridge.store.Changes;
import kombridge.store.Store;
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
  void change(Store store, Members members, Asker operator) throws Exit, IOException {
    if (addresses.isEmpty() == (file == null)) {
      throw new Exit(Exit.USAGE, "expected addresses, or else --file");
    }
    List<String> problems = new ArrayList<>();
    Changes changes =
        file == null
            ? given(members, operator)
            : listed(store, members, operator, read(file), problems);
    ServedConference.export(store, operator.conference());
    store.atomically(changes);
    printCount(store, operator.conference());
    if (!problems.isEmpty()) {
      throw new Exit(Exit.BAD_DATA, String.join("\n", problems));
    }
  }

  /** For all of them, or for none. */
  private Changes given(Members members, Asker operator) throws Exit {
    Manner manner = quiet ? Manner.QUIET : Manner.USUAL;
    for (String typed : addresses) {
      if (members.tryJoin(operator, typed, manner) instanceof Result.Refused why) {
        throw refusal(typed, why);
      }
    }
    return () -> addresses.forEach(typed -> members.join(operator, typed, manner));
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

  private Changes listed(
      Store store, Members members, Asker operator, Roster roster, List<String> problems) {
    List<Changes> changes = new ArrayList<>();
    problems.addAll(roster.problems());
    for (Roster.Member member : roster.members()) {
      String address = member.mailbox().address();
      String line = "line " + member.line() + ": " + address;
      Result result = members.tryJoin(operator, address, Manner.LISTED);
      if (result == Result.Refused.STAYS_OUT || result == Result.Refused.BANNED) {
        out.println(Log.escape(line) + " has left, or is suspended or banned, and stays out.");
      } else if (result instanceof Result.Refused why) {
        problems.add(refusal(line, why).getMessage());
      } else {
        boolean fresh = store.subscribers().find(operator.conference(), address).isEmpty();
        String name = Plain.shorten(member.mailbox().name(), 200);
        changes.add(
            () -> {
              members.join(operator, address, Manner.LISTED);
              members.choose(operator, address, own -> fresh ? own.with(member.delivery()) : own);
              store
                  .subscribers()
                  .current(operator.conference(), address)
                  .filter(named -> !name.isEmpty())
                  .ifPresent(named -> store.subscribers().setName(named, name));
            });
      }
    }
    return Changes.all(changes);
  }
}
