package kombridge.importer;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.ConfNo;
import kombridge.store.Entry;
import kombridge.store.Envelope;

/** Inbox entries as values, for the tests of decisions. */
public final class Entries {
  private Entries() {}

  public static Entry entry(Envelope.Kind kind, boolean released, ConfNo... targets) {
    return new Entry(
        1,
        Entry.State.WAITING,
        Instant.EPOCH,
        new Envelope(kind, "joe@example.com", List.of(targets), "", false),
        0,
        new Entry.Summary("", "joe@example.com", ""),
        "",
        released,
        false,
        0,
        0,
        Optional.empty());
  }

  /** A conference's settings, from the lines of its table. */
  public static Conference settings(ConfNo number, String lines) {
    try {
      String text =
          """
          lyskom = {person = 6, password = "x"}
          mail.domain = "kom.example.org"
          [[conference]]
          number = %s
          %s
          """
              .formatted(number, lines);
      return ConfigFile.parse(Path.of("k.toml"), text, Optional.empty()).conferences().get(0);
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
