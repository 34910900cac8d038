package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.config.FileErrors;
import kombridge.importer.Planner;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/**
 * The command line's root: the options that every command has, and the way from failure to status.
 */
@Command(
    name = "kombridge",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Kombridge.Version.class,
    description = "The mail gateway for LysKOM.",
    subcommands = {
      Serve.class,
      Deliver.class,
      ImportArchive.class,
      ExportConference.class,
      Preview.class,
      Init.class,
      Authorize.class,
      Check.class,
      Status.class,
      QueueCommands.class,
      Trace.class,
      SubscriberCommands.class,
      ShowSettings.class,
      SendDigest.class,
      MirrorCommands.class,
      FileCommands.class,
      Migrate.class,
      Reindex.class,
      Forget.class,
      BackUp.class,
      Restore.class
    })
public final class Kombridge {
  static final String USUAL_CONFIG = "/etc/kombridge/kombridge.toml";

  /** What a command does. Whatever it throws becomes a message and an exit status. */
  abstract static class Action implements Callable<Integer> {
    @Option(
        names = "--config",
        paramLabel = "FILE",
        description =
            "The configuration file. Default: the file that the environment variable"
                + " KOMBRIDGE_CONFIG names, or else "
                + USUAL_CONFIG
                + ".")
    @Nullable String configOption;

    @Option(
        names = "--log-level",
        paramLabel = "LEVEL",
        description = "How much to log: debug, info, warning or error.")
    @Nullable String logLevel;

    final PrintStream out =
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, UTF_8);

    abstract void run() throws Exit, IOException, ConfigException, InterruptedException;

    Level usualLevel() {
      return Level.WARN;
    }

    @Override
    public final Integer call() throws Exit, IOException, ConfigException, InterruptedException {
      Log.setLevel(
          switch (requireNonNullElse(logLevel, "").toLowerCase(Locale.ROOT)) {
            case "" -> usualLevel();
            case "debug" -> Level.DEBUG;
            case "info" -> Level.INFO;
            case "warn", "warning" -> Level.WARN;
            case "error", "critical" -> Level.ERROR;
            default ->
                throw new Exit(Exit.USAGE, "--log-level: expected debug, info, warning or error");
          });
      try {
        run();
      } finally {
        out.flush();
      }
      if (out.checkError()) {
        throw new Exit(Exit.IO_ERROR, "cannot write to standard output");
      }
      return Exit.OK;
    }

    Path configFile() {
      String named = configOption != null ? configOption : System.getenv("KOMBRIDGE_CONFIG");
      return Path.of(named == null || named.isEmpty() ? USUAL_CONFIG : named);
    }

    Config config() throws ConfigException {
      return ConfigFile.read(configFile());
    }

    Store openStore() throws ConfigException {
      return open(config());
    }

    static Store open(Config config) {
      Store store = Store.open(config);
      Names.takeFrom(store);
      return store;
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Planner.SOFTWARE};
    }
  }

  static int run(String[] given) {
    String[] arguments = configLast(given);
    String first = arguments.length == 0 ? "" : arguments[0];
    boolean piped = first.equals("deliver") || first.equals("komimportmail");
    // The pipe is run for each mail, so it spares picocli the other commands.
    CommandLine line =
        new CommandLine(
            first.equals("komimportmail")
                ? new Komimportmail()
                : piped ? new Deliver() : new Kombridge());
    if (first.equals("deliver")) {
      line.setCommandName("kombridge deliver");
    }
    // An address may start with an at sign, which must not make picocli read a file.
    line.setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, piped))
        .setParameterExceptionHandler(
            (failure, typed) -> {
              PrintWriter err = failure.getCommandLine().getErr();
              err.println("kombridge: " + Log.escape(String.valueOf(failure.getMessage())));
              CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
              err.print(failure.getCommandLine().getHelp().fullSynopsis());
              err.println("Add --help for more.");
              return Exit.USAGE;
            });
    try {
      return line.execute(piped ? Arrays.copyOfRange(arguments, 1, arguments.length) : arguments);
    } catch (VirtualMachineError | LinkageError e) {
      return report(e, piped);
    }
  }

  /** Lets {@code --config} stand before the command too. */
  private static String[] configLast(String[] arguments) {
    int length =
        arguments.length < 2
            ? 0
            : arguments[0].equals("--config") ? 2 : arguments[0].startsWith("--config=") ? 1 : 0;
    List<String> moved = new ArrayList<>(List.of(arguments));
    Collections.rotate(
        moved.subList(0, moved.contains("--") ? moved.indexOf("--") : moved.size()), -length);
    return moved.toArray(String[]::new);
  }

  private static int report(Throwable failure, boolean piped) {
    if (Exit.statusOf(failure, false) == Exit.SOFTWARE) {
      LoggerFactory.getLogger(Kombridge.class).error("internal error", failure);
    } else {
      FileErrors.describe(failure).lines().forEach(text -> Log.tell(Names.in(text)));
    }
    return Exit.statusOf(failure, piped);
  }
}
