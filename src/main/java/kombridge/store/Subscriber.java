package kombridge.store;

import java.time.Instant;
import kombridge.kom.ConfNo;

/**
 * An address on a conference's list.
 *
 * @param person who asked for it from LysKOM, if anyone
 * @param score permanent failures, as they counted at {@code scored}
 */
public record Subscriber(
    long id,
    ConfNo conference,
    String address,
    State state,
    Source source,
    ConfNo person,
    Instant since,
    double score,
    Instant scored) {
  /** Whether mail goes to the address. */
  public enum State {
    ACTIVE,
    SUSPENDED,
    LEFT
  }

  /** How the address came on the list. */
  public enum Source {
    CONFIGURATION,
    OPERATOR,
    MESSAGE,
    MAIL
  }
}
