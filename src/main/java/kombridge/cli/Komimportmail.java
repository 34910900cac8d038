package kombridge.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.config.ConfigException;
import kombridge.daemon.Login;
import kombridge.importer.Reindexer;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.store.Index;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "komimportmail",
    mixinStandardHelpOptions = true,
    versionProvider = Kombridge.Version.class,
    description = "Takes one mail on standard input, with the old importer's command line.",
    customSynopsis = {
      "komimportmail [--with-hdr] [--log-level=LEVEL] SENDER RECIPIENT...",
      "       komimportmail --dump | --gc"
    })
final class Komimportmail extends Piped {
  @Option(names = "--with-hdr", description = "Starts the body with From, To, Cc and Message-ID.")
  boolean withHeaders;

  @Option(
      names = "--dump",
      description =
          "Prints the Message-ID and text number of each imported mail, and each Message-ID that"
              + " has replies but has not arrived.")
  boolean dump;

  @Option(names = "--gc", description = "Forgets the imported mails whose texts have been deleted.")
  boolean collect;

  @Parameters(paramLabel = "ADDRESS", description = "The envelope sender, and then the recipients.")
  List<String> addresses = List.of();

  @Override
  boolean takesForSome() {
    return true;
  }

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    if ((dump || collect) ? !addresses.isEmpty() : addresses.size() < 2) {
      throw new Exit(
          Exit.USAGE, "expected SENDER and at least one RECIPIENT, or else --dump or --gc");
    }
    if (!dump && !collect) {
      deliver(Optional.of(addresses.get(0)), addresses.subList(1, addresses.size()), withHeaders);
      return;
    }
    try (Store store = openStore()) {
      if (collect) {
        try (Connection kom = Login.open(store)) {
          LoggerFactory.getLogger(Komimportmail.class)
              .info("forgot {} texts that are gone", new Reindexer(store, kom).forgetGone());
        }
      }
      if (dump) {
        dump(store.index());
      }
    }
  }

  private void dump(Index index) {
    for (List<Index.Known> page = index.mailsAfter(new TextNo(0));
        !page.isEmpty();
        page = index.mailsAfter(page.get(page.size() - 1).text())) {
      page.forEach(mail -> out.println(Log.escape(mail.messageId()) + " --> " + mail.text()));
    }
    index.awaitedIds().forEach((id, replies) -> out.println(Log.escape(id) + " <== " + replies));
  }
}
