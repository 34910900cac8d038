package kombridge.cli;

import java.io.IOException;
import kombridge.config.ConfigException;
import kombridge.digest.Digester;
import kombridge.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "digest",
    description = "Sends what has gathered for those who get a conference as digests.")
final class SendDigest extends Kombridge.Action {
  @Parameters(paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
  String conference = "";

  @Override
  void run() throws Exit, IOException, ConfigException {
    try (Store store = openStore()) {
      int readers = new Digester(store).send(ServedConference.find(store, conference).number());
      out.println(
          readers == 0
              ? "Nothing has gathered."
              : "A digest is on its way to "
                  + readers
                  + (readers == 1 ? " subscriber." : " subscribers."));
    }
  }
}
