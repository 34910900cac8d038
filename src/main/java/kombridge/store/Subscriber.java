package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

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
    Instant scored,
    @API(status = INTERNAL) String name,
    @API(status = INTERNAL) Choices choices) {
  @API(status = INTERNAL)
  public Subscriber {}

  /** One without a name, who has chosen nothing. */
  public Subscriber(
      long id,
      ConfNo conference,
      String address,
      State state,
      Source source,
      ConfNo person,
      Instant since,
      double score,
      Instant scored) {
    this(id, conference, address, state, source, person, since, score, scored, "", Choices.USUAL);
  }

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
