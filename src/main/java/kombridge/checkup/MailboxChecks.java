package kombridge.checkup;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import kombridge.config.Account;
import kombridge.config.Addresses;
import kombridge.config.Config;
import kombridge.mailbox.Folder;
import kombridge.oauth.Tokens;
import kombridge.store.Store;
import kombridge.store.StoreException;
import org.apiguardian.api.API;

/** Tries the mailbox's login and folder. It reads no mail. */
@API(status = INTERNAL)
public final class MailboxChecks {
  private static final String WHAT = "mailbox";

  /** What a signed address adds to a conference's, with a subscriber's number of six digits. */
  private static final int SIGNATURE = "+unsubscribe-123456-0123456789abcdef".length();

  private static final int LONGEST_LOCAL_PART = 64;

  private MailboxChecks() {}

  public static List<Finding> run(Config config) {
    if (config.mailbox().isEmpty()) {
      return List.of();
    }
    Account account = config.mailbox().get();
    List<Finding> findings = new ArrayList<>(List.of(login(config, account)));
    if (account.tls() == Config.Tls.NONE && !Addresses.isLoopback(account.host())) {
      findings.add(
          Finding.warning(
              WHAT,
              "the password and the mail cross the network unencrypted; remove mailbox.tls ="
                  + " \"none\""));
    }
    config.conferences().stream()
        .filter(conference -> conference.list().isEmpty())
        .map(conference -> config.address(conference.address()))
        .filter(address -> address.indexOf('@') + SIGNATURE > LONGEST_LOCAL_PART)
        .forEach(
            address ->
                findings.add(
                    Finding.warning(
                        WHAT,
                        "the addresses for unsubscribing and bounces that are made from "
                            + address
                            + " may be too long for some mail servers; give the conference a"
                            + " shorter address")));
    return findings;
  }

  /** A login by OAuth opens the store, since the provider may replace the refresh token. */
  private static Finding login(Config config, Account account) {
    String server = account.host() + ":" + account.port();
    try (Store store = account.password().isPresent() ? null : Store.open(config);
        Folder folder = Folder.open(account, () -> new Tokens(requireNonNull(store)))) {
      return Finding.ok(
          WHAT,
          "%s lets %s read %s, and %s"
              .formatted(
                  server,
                  account.user(),
                  account.folder(),
                  folder.hasIdle()
                      ? "tells of new mail at once"
                      : "has no IDLE, so it is asked every " + account.poll().toSeconds() + " s"));
    } catch (IOException | StoreException e) {
      String words = server + ": " + e.getMessage();
      return e instanceof Tokens.Refused && account.password().isPresent()
          ? Finding.failed(
              WHAT,
              words + "; check mailbox.user and the password. Many providers want an app password")
          : Finding.failed(
              WHAT,
              words,
              e,
              "check the settings in [mailbox] (a private certificate needs ca-file)");
    }
  }
}
