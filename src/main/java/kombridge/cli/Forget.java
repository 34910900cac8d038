package kombridge.cli;

import java.io.IOException;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.daemon.Login;
import kombridge.forget.Address;
import kombridge.forget.Forgetting;
import kombridge.forget.Report;
import kombridge.kom.Link;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "forget",
    description = {
      "Erases a person from the store.",
      "It removes their subscriptions, their mail and all traces of their address."
    })
final class Forget extends Kombridge.Action {
  @Parameters(paramLabel = "ADDRESS", description = "The person's address.")
  String typed = "";

  @Option(names = "--texts", description = "Also deletes the texts made from their mail.")
  boolean texts;

  @Option(names = "--dry-run", description = "Shows what would be erased, and changes nothing.")
  boolean dryRun;

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    Address address =
        Address.parse(typed)
            .orElseThrow(
                () -> new Exit(Exit.BAD_DATA, "expected one mail address, found " + typed));
    Config config = config();
    boolean configured = address.isIn(ConfigFile.text(configFile()));
    Report report;
    try (Store store = open(config);
        Link link = new Link(() -> Login.open(store))) {
      report =
          new Forgetting(
                  store,
                  link,
                  new Forgetting.Terms(address, texts, dryRun, Forgetting.LARGEST_REWRITE))
              .run();
    }
    if (configured) {
      report.leave(
          configFile()
              + ", which names the address. Remove it there: a subscriber that the file names comes"
              + " back at the next start or reload");
    }
    report.lines().forEach(line -> out.println(Log.escape(line)));
    if (dryRun) {
      report.doubts().forEach(doubt -> out.println("  " + Log.escape(doubt)));
      out.println("This was a dry run, and nothing has been changed.");
    } else if (!report.doubts().isEmpty()) {
      throw new Exit(Exit.TRY_LATER, String.join("\n", report.doubts()));
    }
  }
}
