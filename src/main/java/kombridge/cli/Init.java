package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.daemon.Login;
import kombridge.kom.Access;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
import kombridge.store.PrivateFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = {
      "Writes a first configuration file.",
      "It asks for what the options leave out, and creates the gateway's person in LysKOM if that"
          + " person is new. Only the file's owner can read the file.",
      "If the file exists, init leaves it as it is. It then only sets the person's aux-item"
          + " send-comments-to to match lists.personal-mail."
    })
final class Init extends Kombridge.Action {
  private static final String PASSWORD_LETTERS =
      "abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The LysKOM server's host (default: localhost).")
  @Nullable String host;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The LysKOM server's port (default: 4894).")
  @Nullable String port;

  @Option(
      names = "--person",
      paramLabel = "PERSON",
      description =
          "The LysKOM person that the gateway logs in as, by number or name. If no person has the"
              + " name, init creates one.")
  @Nullable String person;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "A file with the LysKOM person's password on its first line. Without this option, a new"
              + " person gets a random password.")
  @Nullable Path passwordFile;

  @Mixin MailTables mail = new MailTables();

  @Option(
      names = "--conference",
      paramLabel = "CONFERENCE",
      description = "The first conference to connect to mail, by number or name.")
  @Nullable String conference;

  @Option(
      names = "--address",
      paramLabel = "LOCAL-PART",
      description =
          "The name in the first conference's mail address, such as dev (default: its number).")
  @Nullable String address;

  @Option(
      names = "--list",
      paramLabel = "ADDRESS",
      description = "The address of the mailing list that the first conference mirrors.")
  @Nullable String list;

  @Option(
      names = "--language",
      paramLabel = "LANGUAGE",
      description = "The language of the gateway's letters and web pages: en or sv (default: en).")
  @Nullable String language;

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "The folder where the gateway keeps its data (default: ${DEFAULT-VALUE}).")
  Path stateDir = Path.of("/var/lib/kombridge");

  @Option(
      names = "--personal-mail",
      description = "Lets LysKOM users send personal mail through the gateway.")
  boolean personalMail;

  @Option(names = "--force", description = "Replaces an existing configuration file.")
  boolean force;

  @Override
  void run() throws Exit, IOException, ConfigException {
    boolean kept = Files.exists(configFile()) && !force;
    if (kept) {
      if (mail.isChosen() || Stream.of(host, port, person, conference).anyMatch(Objects::nonNull)) {
        throw new Exit(Exit.CANNOT_CREATE, configFile() + " exists; add --force to replace it");
      }
      out.println(configFile() + " exists, and stays as it is; --force replaces it.");
    } else {
      write(new Questions(out, mail.isChosen()));
    }
    Config config = config();
    try (Connection kom = Login.open(config.lyskom(), config.lyskom().timeout(), true)) {
      ConfNo self = config.lyskom().person();
      String wanted = config.lists().personalMail() ? self.toString() : "0";
      List<AuxItem> old =
          kom.call(Calls.getConfStat(self)).auxItems().stream()
              .filter(item -> item.is(AuxTag.SEND_COMMENTS_TO))
              .toList();
      // The item is unique, and lyskomd checks that before it deletes.
      kom.call(Calls.modifyConfInfo(self, old, List.of()));
      kom.call(
          Calls.modifyConfInfo(
              self, List.of(), List.of(AuxItem.of(AuxTag.SEND_COMMENTS_TO, wanted))));
      out.println(
          "Set send-comments-to to "
              + wanted
              + " on person "
              + self
              + ". Next: "
              + (!kept && config.oauth().isPresent() ? "kombridge login, and then " : "")
              + "kombridge check");
    }
  }

  private void write(Questions questions) throws Exit, IOException {
    Path file = configFile().toAbsolutePath();
    Files.createDirectories(file.resolveSibling(""));
    if (!Files.isWritable(file.resolveSibling(""))) {
      throw new Exit(
          Exit.CANNOT_CREATE, "cannot write " + file + "; run this as root, or give --config FILE");
    }
    String server = questions.ask(host, "--host", "LysKOM server", "localhost");
    int serverPort =
        ConfNo.parse(questions.ask(port, "--port", "The LysKOM server's port", "4894"))
            .orElseThrow(() -> new Exit(Exit.USAGE, "--port: expected a number from 1 to 65535"))
            .value();
    try (Connection kom = Connection.open(server, serverPort, Duration.ofSeconds(20))) {
      String who =
          questions.ask(
              person,
              "--person",
              "The gateway's person in LysKOM, by number or name (a new name makes a new person)",
              "Mail gateway");
      Optional<ConfNo> known =
          who.matches("\\d+")
              ? Optional.of(ConfNo.parse(who).orElse(ConfNo.NONE))
              : kom.call(Calls.lookupZName(who)).entrySet().stream()
                  .filter(match -> match.getValue().equalsIgnoreCase(who))
                  .map(Map.Entry::getKey)
                  .findFirst();
      String password = password(questions, known.isPresent());
      if (known.isPresent()) {
        logIn(kom, known.get(), password);
      }
      String rest = otherTables(questions, new Access(kom));
      Function<ConfNo, String> text =
          number ->
              "# The manual's settings.md describes every setting. After a change, run: kombridge"
                  + " check\n"
                  + "state-dir = "
                  + ConfigFile.quote(stateDir.toAbsolutePath().toString())
                  + "\n\n[lyskom]\nhost = "
                  + ConfigFile.quote(server)
                  + "\nport = "
                  + serverPort
                  + "\nperson = "
                  + number
                  + "\npassword = "
                  + ConfigFile.quote(password)
                  + "\n"
                  + rest;
      // No person is created for a configuration that would be refused.
      validate(file, text.apply(new ConfNo(1)));
      ConfNo number = known.isPresent() ? known.get() : create(kom, who, password);
      PrivateFiles.write(file, to -> to.write(text.apply(number).getBytes(UTF_8)));
    }
    if (System.getProperty("user.name").equals("root") && Files.exists(stateDir)) {
      Files.setOwner(file, Files.getOwner(stateDir));
    }
    out.println("Wrote " + file + ", which only " + Files.getOwner(file).getName() + " can read.");
  }

  /** The tables after {@code [lyskom]}, with the settings that a new site should have. */
  private String otherTables(Questions questions, Access access) throws Exit, IOException {
    String own = mail.askWhich(questions);
    String first = conferenceTable(questions, access);
    MailTables.Text tables = mail.ask(own, questions, out);
    String spoken =
        questions.ask(
            language,
            "--language",
            "The language of the gateway's letters and web pages, en or sv",
            "en");
    return """

    %s
    [import]
    tidy = true

    [keep]
    held-size = "1GB"
    files-size = "10GB"
    originals = "5GB"

    %s
    [lists]
    language = %s
    personal-mail = %s
    """
            .formatted(tables.own(), tables.transport(), ConfigFile.quote(spoken), personalMail)
        + first;
  }

  private static void validate(Path file, String text) throws Exit {
    try {
      ConfigFile.parse(file, text, Optional.empty());
    } catch (ConfigException e) {
      throw new Exit(
          Exit.USAGE, String.valueOf(e.getMessage()).replaceAll("(?m)^.*?, line \\d+: ", ""));
    }
  }

  private static void logIn(Connection kom, ConfNo number, String password)
      throws Exit, IOException {
    try {
      kom.call(Calls.login(number, password, true));
    } catch (KomException e) {
      throw new Exit(
          Exit.NO_PERMISSION, "cannot log in as person " + number + ": " + e.getMessage());
    }
  }

  private ConfNo create(Connection kom, String name, String password) throws Exit, IOException {
    try {
      ConfNo number = kom.call(Calls.createPerson(name, password));
      out.println("Created " + name + " as person " + number + ".");
      return number;
    } catch (KomException e) {
      throw new Exit(
          Exit.NO_PERMISSION,
          "cannot create "
              + name
              + "; choose another name, or have the administrator create the person: "
              + e.getMessage());
    }
  }

  private String conferenceTable(Questions questions, Access access) throws Exit, IOException {
    String typed =
        questions.ask(
            conference,
            "--conference",
            "A conference to connect to mail, by number or name (Enter for none)",
            "");
    if (typed.isEmpty()) {
      return "";
    }
    List<ConfNo> matches = access.lookUp(typed);
    if (matches.size() != 1) {
      throw new Exit(
          Exit.NO_USER, matches.size() + " conferences match " + typed + "; give its number");
    }
    out.println(
        "That is conference "
            + matches.get(0)
            + access
                .conference(matches.get(0))
                .map(found -> ", " + Log.escape(found.name()))
                .orElse(", which the gateway cannot see")
            + ".");
    String local =
        questions.ask(
            address,
            "--address",
            "The name in the conference's mail address, such as dev (Enter for its number)",
            "");
    String mirrored =
        questions.ask(
            list, "--list", "The address of the mailing list that it mirrors (Enter for none)", "");
    return "\n[[conference]]\nnumber = "
        + matches.get(0)
        + "\n"
        + (local.isEmpty() ? "" : "address = " + ConfigFile.quote(local) + "\n")
        + "send-after = \"1m\"\n"
        + (mirrored.isEmpty()
            ? ""
            : "list = " + ConfigFile.quote(mirrored) + "\noff-list = \"author\"\n");
  }

  private String password(Questions questions, boolean existing) throws Exit, IOException {
    if (passwordFile != null || existing) {
      return questions.askSecret(passwordFile, "--password-file", "That person's password");
    }
    // lyskomd counts only eight characters.
    return new SecureRandom()
        .ints(8, 0, PASSWORD_LETTERS.length())
        .mapToObj(i -> PASSWORD_LETTERS.substring(i, i + 1))
        .collect(joining());
  }
}
