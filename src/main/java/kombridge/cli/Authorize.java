package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.OAuth;
import kombridge.oauth.Consent;
import kombridge.oauth.Tokens;
import kombridge.store.Store;
import picocli.CommandLine.Command;

@Command(
    name = "login",
    description = {
      "Logs in at a mail provider that needs OAuth.",
      "You give your consent in a browser on any machine. The gateway then keeps a token for the"
          + " mailbox and the relay."
    })
final class Authorize extends Kombridge.Action {
  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    Config config = config();
    OAuth settings =
        config
            .oauth()
            .orElseThrow(() -> new Exit(Exit.CONFIG, configFile() + " has no table [oauth]"));
    try (Store store = open(config)) {
      new Consent(new Tokens(store), settings, new AtTerminal()).obtain();
    } catch (Consent.NoUrl e) {
      throw new Exit(Exit.CONFIG, String.valueOf(e.getMessage()));
    } catch (Tokens.Refused e) {
      throw new Exit(Exit.NO_PERMISSION, String.valueOf(e.getMessage()));
    }
    out.println(
        "The token is in the store, and a running daemon uses it now. To try it, run: kombridge"
            + " check");
  }

  private final class AtTerminal implements Consent.Operator {
    @Override
    public void tell(String words) {
      out.println(Log.escape(words));
      out.flush();
    }

    @Override
    public String ask(String question) throws IOException {
      tell(question + ":");
      return requireNonNullElse(
          new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine(), "");
    }

    @Override
    public void waitFor(Duration time) throws InterruptedException {
      Thread.sleep(time.toMillis());
    }
  }
}
