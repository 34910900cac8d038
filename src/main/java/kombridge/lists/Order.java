package kombridge.lists;

import java.util.Optional;
import java.util.stream.Stream;
import kombridge.commands.Command;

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

  /** Empty for a line that is no command, or whose verb is not one of {@link Verb}. */
  public static Optional<Order> parse(String line) {
    return Command.parse(line)
        .flatMap(
            it ->
                Stream.of(Verb.values())
                    .filter(verb -> verb.name().equals(it.verb().name()))
                    .findFirst()
                    .map(verb -> new Order(verb, it.target(), it.word(), it.rest())));
  }
}
