package kombridge.mailbox;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.hosting.Notices;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Changes;
import kombridge.store.Store;
import kombridge.wording.Sentence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports mail that cannot be taken. It stays in the mailbox, and is tried again while it is there.
 */
public final class LeftMail {
  private static final Logger LOG = LoggerFactory.getLogger(LeftMail.class);
  private static final int LETTERS_AN_HOUR = 10;

  private final Store store;
  private final Notices notices;
  private final Supplier<Optional<Connection>> lyskom;

  /** The supplier gives a connection only if there is one at hand. */
  public LeftMail(Store store, Notices notices, Supplier<Optional<Connection>> lyskom) {
    this.store = store;
    this.notices = notices;
    this.lyskom = lyskom;
  }

  /** Nobody can refuse it to its sender any more, so the conference's supervisor is told. */
  Changes pastLimit(Folder.Head head, ConfNo conference, String reason) {
    String from = head.headers().fromAddress();
    Optional<ConfStat> stat = statOf(conference);
    return () -> {
      if (note(
          head.uid(),
          "from <" + from + "> at " + head.arrived() + ": " + reason,
          Duration.ofDays(1))) {
        stat.ifPresent(
            found ->
                notices.tellKeeper(
                    found,
                    "left in the mailbox",
                    LETTERS_AN_HOUR,
                    store
                        .config()
                        .say(
                            Sentence.LEFT_IN_MAILBOX, from, found.name(), head.arrived(), reason)));
      }
    };
  }

  /** Tells no supervisor, since it is not known which conference the mail is for. */
  void unreadable(long uid, String reason) {
    note(uid, "cannot be read: " + reason, Duration.ofHours(1));
  }

  private boolean note(long uid, String words, Duration wait) {
    boolean first = store.mailbox().noteLeft(uid, "UID " + uid + " " + words, wait);
    if (first) {
      store.afterCommit(() -> LOG.warn("a mail stays in the mailbox: UID {} {}", uid, words));
    }
    return first;
  }

  private Optional<ConfStat> statOf(ConfNo conference) {
    try {
      Optional<Connection> kom = lyskom.get().filter(any -> !conference.equals(ConfNo.NONE));
      return kom.isEmpty() ? Optional.empty() : new Access(kom.get()).conference(conference);
    } catch (IOException e) {
      LOG.debug("no supervisor is told of mail that stays in the mailbox", e);
      return Optional.empty();
    }
  }
}
