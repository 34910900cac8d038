package kombridge.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipException;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.FileErrors;
import kombridge.store.Backup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = "Unpacks a backup into the state folder, which must not hold a store.")
final class Restore extends Kombridge.Action {
  @Parameters(paramLabel = "FILE", description = "A file that 'kombridge backup' wrote.")
  Path file = Path.of("");

  @Override
  void run() throws Exit, ConfigException {
    Config config = config();
    if (!Files.isReadable(file)) {
      throw new Exit(Exit.NO_INPUT, "cannot read " + file);
    }
    try {
      Backup.restore(file, config.stateDir());
    } catch (IOException e) {
      throw new Exit(
          e instanceof ZipException ? Exit.BAD_DATA : Exit.CANNOT_CREATE,
          "cannot restore " + file + ": " + FileErrors.describe(e));
    }
    out.println(
        "Restored into "
            + config.stateDir()
            + ". Run kombridge reindex before you start the daemon, so that the daemon knows the"
            + " mail that was imported after the backup.");
  }
}
