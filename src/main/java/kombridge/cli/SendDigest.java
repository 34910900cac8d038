package kombridge.cli;

import java.io.IOException;
import kombridge.config.ConfigException;
import kombridge.daemon.Login;
import kombridge.digest.Digester;
import kombridge.digest.Withdrawals;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "digest",
    description = "Sends a conference's digests now, with the posts that are waiting.")
final class SendDigest extends Kombridge.Action {
  @Parameters(paramLabel = "CONFERENCE", description = ServedConference.DESCRIPTION)
  String conference = "";

  @Override
  void run() throws Exit, IOException, ConfigException {
    try (Store store = openStore()) {
      int readers =
          new Digester(store, number -> review(store, number))
              .send(ServedConference.find(store, conference).number());
      out.println(
          readers == 0
              ? "Nothing has gathered."
              : "A digest is on its way to "
                  + readers
                  + (readers == 1 ? " subscriber." : " subscribers."));
    }
  }

  private static void review(Store store, ConfNo conference) {
    try (Connection kom = Login.open(store)) {
      Withdrawals.drop(store, kom, conference);
    } catch (IOException e) {
      LoggerFactory.getLogger(SendDigest.class)
          .warn(
              "the digest may have texts that have been deleted, since lyskomd cannot be asked: {}",
              e.getMessage());
    }
  }
}
