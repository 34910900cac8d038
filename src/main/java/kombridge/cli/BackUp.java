package kombridge.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.store.Damage;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = {
      "Writes a backup of the store to one file.",
      "The backup has the database, the stored mail and files, and the signing key. The daemon may"
          + " be running."
    })
final class BackUp extends Kombridge.Action {
  @Parameters(paramLabel = "FILE", description = "The ZIP file to write.")
  Path file = Path.of("");

  @Override
  void run() throws Exit, ConfigException {
    Config config = config();
    if (!Store.exists(config)) {
      throw new Exit(Exit.NO_INPUT, "there is no store in " + config.stateDir());
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new Exit(Exit.CANNOT_CREATE, file + " is not a regular file");
    }
    try (Store store = open(config)) {
      store.backUp(file);
      for (Damage damage : store.inspect()) {
        LoggerFactory.getLogger(BackUp.class)
            .warn(
                "{}: {}; {}",
                damage.name(),
                damage.reason(),
                damage.kind() == Damage.Kind.DATABASE
                    ? "the backup has all that can be read"
                    : "the backup has no whole copy of it");
      }
    }
    out.println(
        "Wrote " + file + ". It holds mail and the gateway's signing key, so keep it private.");
  }
}
