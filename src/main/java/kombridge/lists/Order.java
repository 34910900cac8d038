package kombridge.lists;

import java.util.Optional;

/**
 * One parsed line of a personal message.
 *
 * @deprecated The gateway no longer uses it.
 */
@Deprecated
public record Order(Verb verb, String target, String word, String rest) {
  /** What is ordered. */
  public enum Verb {
    ADD,
    SUBTRACT,
    SHOW,
    SET,
    EXPORT,
    RELEASE,
    DROP,
    HELP
  }

  public static Optional<Order> parse(String line) {
    return kombridge.commands.Command.parse(line)
        .map(it -> new Order(Verb.valueOf(it.verb().name()), it.target(), it.word(), it.rest()));
  }
}
