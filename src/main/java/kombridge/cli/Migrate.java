package kombridge.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import kombridge.config.ConfigException;
import kombridge.config.FileErrors;
import kombridge.daemon.Login;
import kombridge.kom.Connection;
import kombridge.migrate.ExporterDatabase;
import kombridge.migrate.Migration;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "migrate",
    description = {
      "Takes over komexportmail's subscribers and settings.",
      "It sends no mail, and is safe to run again."
    })
final class Migrate extends Kombridge.Action {
  @Option(
      names = "--exporter-db",
      required = true,
      paramLabel = "FILE",
      description = "komexportmail's database: dumbdbm files, or the output of db_dump -p.")
  Path database = Path.of("");

  @Option(names = "--dry-run", description = "Shows what would happen, and changes nothing.")
  boolean dryRun;

  @Override
  void run() throws Exit, IOException, ConfigException {
    List<ExporterDatabase.Export> exports;
    try {
      exports = ExporterDatabase.read(database);
    } catch (IOException e) {
      throw new Exit(
          e instanceof ExporterDatabase.Unreadable ? Exit.BAD_DATA : Exit.NO_INPUT,
          FileErrors.describe(e));
    }
    try (Store store = openStore();
        Connection kom = Login.open(store)) {
      Migration migration = new Migration(store, kom, dryRun);
      migration.run(exports);
      migration
          .done()
          .forEach(line -> out.println((dryRun ? "Would add " : "Added ") + Log.escape(line)));
      migration.left().forEach(line -> out.println("NOT CARRIED OVER: " + Log.escape(line)));
      out.println(
          migration.done().size()
              + (dryRun ? " to add, " : " added, ")
              + migration.left().size()
              + " not carried over.");
    }
  }
}
