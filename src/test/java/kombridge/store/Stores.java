package kombridge.store;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;

/** Opens stores for tests that need no server. */
public final class Stores {
  private Stores() {}

  /** The store in the folder, with a clock that stands still. */
  public static Store at(Path folder, Instant time) throws ConfigException {
    String text =
        """
        state-dir = "state"
        lyskom = {person = 6, password = "x"}
        mail.domain = "example.org"
        """;
    Config config = ConfigFile.parse(folder.resolve("k.toml"), text, Optional.empty());
    return Store.open(() -> config, Clock.fixed(time, ZoneOffset.UTC));
  }
}
