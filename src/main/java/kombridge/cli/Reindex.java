package kombridge.cli;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.Login;
import kombridge.importer.Reindexer;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.StateLock;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "reindex",
    description = {
      "Rebuilds the index of imported mail from the texts on the server.",
      "The index gives the text for each Message-ID. Run this after a migration, a restore or a"
          + " lost store."
    })
final class Reindex extends Kombridge.Action {
  @Option(
      names = "--person",
      paramLabel = "NUMBER",
      split = ",",
      description =
          "Also reads the texts of this person, such as the one that komimportmail logged in as."
              + " The gateway's own texts are always read.")
  List<String> persons = List.of();

  @Option(
      names = "--new-server",
      description =
          "First prepares the store for another LysKOM server. That removes the index, the large"
              + " files, all bans and the settings that supervisors have made. Waiting mail and"
              + " subscribers stay.")
  boolean newServer;

  @Override
  void run() throws Exit, IOException, ConfigException {
    Config config = config();
    Set<ConfNo> trusted = new LinkedHashSet<>(List.of(config.lyskom().person()));
    for (String person : persons) {
      trusted.add(
          ConfNo.parse(person)
              .orElseThrow(
                  () ->
                      new Exit(
                          Exit.USAGE, "--person: expected a person's number, found " + person)));
    }
    try (Store store = open(config)) {
      if (newServer) {
        Login.open(config.lyskom(), config.lyskom().timeout(), true).close();
        StateLock posting =
            store
                .tryLock(StateLock.Purpose.POSTING)
                .orElseThrow(() -> new Exit(Exit.TRY_LATER, "stop the daemon first"));
        try (posting) {
          store.server().forgetServer();
        }
      }
      try (Connection kom = Login.open(store)) {
        for (ConfNo person : trusted) {
          if (new Access(kom).conference(person).filter(ConfStat::letterbox).isEmpty()) {
            throw new Exit(Exit.NO_USER, "there is no person " + person);
          }
          out.println(
              "Person %s: %s mails added to the index."
                  .formatted(person, new Reindexer(store, kom).index(person)));
        }
      }
    }
  }
}
