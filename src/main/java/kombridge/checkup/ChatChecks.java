package kombridge.checkup;

import java.io.IOException;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.haver.Chat;

/** Tries the chat server's login. It opens no room, and says nothing. */
public final class ChatChecks {
  private ChatChecks() {}

  public static Optional<Finding> run(Config config) {
    boolean anyRoom =
        config.conferences().stream().anyMatch(conference -> conference.announce().isPresent());
    if (config.haver().isEmpty()) {
      return Optional.of(
              Finding.warning(
                  "haver",
                  "a conference has the setting announce, but no chat server is configured; add"
                      + " [haver]"))
          .filter(finding -> anyRoom);
    }
    Config.Haver haver = config.haver().get();
    String server = haver.host() + ":" + haver.port();
    try {
      String words = server + " " + Chat.tryLogin(haver);
      return Optional.of(
          anyRoom
              ? Finding.ok("haver", words)
              : Finding.warning(
                  "haver", words + ", but nothing is announced; set announce in a [[conference]]"));
    } catch (IOException e) {
      return Optional.of(
          Finding.failed(
              "haver",
              "%s: %s; check the chat server and the settings in [haver]. Until that works, announcements are dropped"
                  .formatted(server, e.getMessage())));
    }
  }
}
