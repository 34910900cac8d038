package kombridge.haver;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import kombridge.config.Config;
import kombridge.store.ChatNotes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The connection to the chat server, which is made again, with back-off, whenever it is lost. */
public final class Chat {
  private static final Logger LOG = LoggerFactory.getLogger(Chat.class);
  private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

  private final ChatNotes notes;
  private final Set<String> entered = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private Optional<Config.Haver> settings = Optional.empty();
  private @Nullable HaverClient client;
  private Duration wait = FIRST_WAIT;
  private long triedAt;
  private long nextTry;

  Chat(ChatNotes notes) {
    this.notes = notes;
  }

  /** Logs in and out again, and tells how it went. */
  public static String tryLogin(Config.Haver settings) throws IOException {
    try (HaverClient tried = HaverClient.logIn(settings)) {
      return "takes the login as " + tried.name();
    } catch (HaverClient.NameInUse e) {
      return "answers that " + e.getMessage() + ", which is normal while the daemon runs";
    }
  }

  /**
   * Connects if it is time to, enters the rooms, and answers pings. False while it is not
   * connected.
   */
  boolean keepUp(Optional<Config.Haver> wanted, List<String> rooms) {
    if (!wanted.equals(settings)) {
      close();
      settings = wanted;
      wait = FIRST_WAIT;
      nextTry = System.nanoTime();
      notes.forgetTrouble();
    }
    try {
      if (client == null && settings.isPresent() && System.nanoTime() - nextTry >= 0) {
        triedAt = System.nanoTime();
        client = HaverClient.logIn(settings.get());
        LOG.info("logged in to the chat server as {}", client.name());
      }
      HaverClient open = client;
      if (open != null) {
        for (String room : rooms) {
          if (entered.add(room)) {
            open.enter(room);
          }
        }
        notes.setTrouble("");
        open.listen();
      }
    } catch (IOException e) {
      lose(e);
    }
    return client != null;
  }

  /** Says a line about so many texts, or else counts them as dropped. */
  void say(String room, String words, int texts) {
    try {
      if (client != null) {
        client.say(room, words);
      }
    } catch (IOException e) {
      lose(e);
    }
    notes.count(client != null, texts);
  }

  /** A server that takes the login and then hangs up gets longer waits too. */
  private void lose(IOException cause) {
    wait =
        client != null && System.nanoTime() - triedAt > LONGEST_WAIT.toNanos() ? FIRST_WAIT : wait;
    close();
    nextTry = System.nanoTime() + wait.toNanos();
    wait = Collections.min(List.of(wait.multipliedBy(2), LONGEST_WAIT));
    String words = String.valueOf(cause.getMessage());
    if (!words.equals(notes.trouble())) {
      LOG.warn("announcements are dropped, since the chat server cannot be used: {}", words);
    }
    notes.setTrouble(words);
  }

  private void close() {
    if (client != null) {
      client.close();
    }
    client = null;
    entered.clear();
  }
}
