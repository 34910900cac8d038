package kombridge.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.hosting.Asker;
import kombridge.hosting.Operations;
import kombridge.hosting.SettingKey;
import kombridge.kom.ConfNo;
import kombridge.store.Served;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "settings",
    description = {
      "Shows a conference's settings, and where each value comes from.",
      "A value is the default, comes from the configuration file, or has been set by a supervisor."
    })
final class ShowSettings extends Listing {
  @Parameters(paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
  String conference = "";

  @Option(
      names = "--unset",
      paramLabel = "KEY",
      description =
          "First removes the value that a supervisor has set for KEY, so that the configuration"
              + " file applies again.")
  List<String> unset = List.of();

  @Override
  void run() throws Exit, IOException, ConfigException {
    try (Store store = openStore()) {
      ConfNo number = ServedConference.find(store, conference).number();
      List<Served.Setting> removed = new ArrayList<>();
      for (String key : unset) {
        removed.add(overrideOf(key));
      }
      removed.forEach(
          setting ->
              Operations.of(store)
                  .settings()
                  .set(Asker.operator(number), setting, Optional.empty()));
      Conference effective = store.served().get(number).orElseThrow();
      Set<String> written = ConfigFile.keysOf(configFile(), number);
      printTable(
          Stream.of(SettingKey.values())
              .map(
                  key ->
                      new Fields()
                          .with("key", key.key())
                          .with("value", key.valueIn(effective, store.config()))
                          .with("from", key.origin(store.served(), number, written)))
              .toList(),
          "",
          "key",
          "from",
          "value");
    }
  }

  private static Served.Setting overrideOf(String typed) throws Exit {
    Map<String, Served.Setting> overrides = new TreeMap<>();
    for (SettingKey key : SettingKey.values()) {
      key.override().ifPresent(setting -> overrides.put(key.key(), setting));
    }
    return Optional.ofNullable(overrides.get(typed))
        .orElseThrow(
            () ->
                new Exit(
                    Exit.USAGE,
                    "--unset %s: a supervisor can only set %s"
                        .formatted(typed, String.join(", ", overrides.keySet()))));
  }
}
