package kombridge.hosting;

import java.io.IOException;
import java.util.Optional;
import kombridge.config.Config;
import kombridge.exporter.Follower;
import kombridge.hosting.Result.Refused;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Served;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes what the store has of a conference's settings. {@link Served} gives the outcome. */
public final class Settings {
  private static final Logger LOG = LoggerFactory.getLogger(Settings.class);

  private final Store store;

  Settings(Store store) {
    this.store = store;
  }

  /**
   * Sets a value in place of the file's, or with none removes it. A value that the file gives
   * anyway is not stored, so that undoing a change lets the file decide again.
   */
  public Result set(Asker asker, Served.Setting setting, Optional<String> value) {
    if (!asker.manages()) {
      return Refused.NOT_ALLOWED;
    }
    Optional<String> valid =
        setting == Served.Setting.SENDER
            ? value.flatMap(
                typed ->
                    ConfNo.parse(typed)
                        .map(ConfNo::toString)
                        .or(() -> new Destinations(store.config()).usable(typed)))
            : value;
    if (valid.isEmpty() && value.isPresent()) {
      return Refused.BAD_ADDRESS;
    }
    ConfNo number = asker.conference();
    Optional<String> stored =
        valid.filter(wanted -> store.served().overrides(number, setting, wanted));
    String key = SettingKey.of(setting).key();
    store.served().set(number, setting, stored);
    store.afterCommit(
        () ->
            LOG.info(
                "{} of conference {} is {}, by {}",
                key,
                number,
                stored
                    .map(text -> "set to " + text)
                    .orElse("reset to the value in the configuration file"),
                asker));
    return new Result.Done(key);
  }

  /** What {@link #serve} would answer. It changes nothing. */
  public Result tryServe(Asker asker, ConfStat conference, Access access) throws IOException {
    if (!asker.manages()) {
      return Refused.NOT_ALLOWED;
    }
    if (!isServable(asker)) {
      return Refused.NOT_SERVED;
    }
    return access.mayRead(store.config().lyskom().person(), conference)
        ? new Result.Done(conference.name())
        : Refused.UNREADABLE;
  }

  /** Whether the conference is served, or the asker may have it served. */
  public boolean isServable(Asker asker) {
    Config config = store.config();
    return store.served().get(asker.conference()).isPresent()
        || (asker.manages()
            && config.mail().acceptAny()
            && !asker.conference().equals(config.lyskom().person()));
  }

  /**
   * Sees to it that the conference is exported from its next text on. Open no transaction first.
   */
  public Result serve(Asker asker, ConfStat conference, Connection kom) throws IOException {
    Result result = tryServe(asker, conference, new Access(kom));
    if (result instanceof Result.Done) {
      if (store.served().get(conference.number()).isEmpty()) {
        store.served().set(conference.number(), Served.Setting.EXPORTED, Optional.of(""));
        LOG.info("conference {} is exported from now on, by {}", conference.number(), asker);
      }
      store.served().noteName(conference);
      Follower.place(store, kom, conference.number());
    }
    return result;
  }
}
