package kombridge.lists;

import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import kombridge.mime.Plain;

/**
 * A command: one parsed line of a personal message to the gateway.
 *
 * @param target a conference, a text or a held mail, as it was typed
 * @param word an address or a setting's name; may be empty
 * @param rest a setting's value; may be empty
 */
public record Order(Verb verb, String target, String word, String rest) {
  /** What is ordered, with how many words must and may follow, and its names. */
  public enum Verb {
    ADD(2, 2, "+ add addera"),
    SUBTRACT(2, 2, "- sub subtract subtrahera"),
    SHOW(1, 2, "= show visa"),
    SET(2, 3, "! set sätt"),
    EXPORT(2, 2, "> export exportera"),
    RELEASE(1, 1, "release släpp"),
    DROP(1, 1, "drop kasta"),
    HELP(0, 0, "? help hjälp");

    private final int least;
    private final int most;
    private final String names;

    Verb(int least, int most, String names) {
      this.least = least;
      this.most = most;
      this.names = " " + names + " ";
    }
  }

  /** Empty for a line that is no command. A sign needs no space after it. */
  public static Optional<Order> parse(String line) {
    String[] words = Plain.line(line).replaceFirst("^([-+=!>?])", "$1 ").strip().split(" +", 4);
    IntFunction<String> word = index -> index < words.length ? words[index] : "";
    return Stream.of(Verb.values())
        .filter(
            verb ->
                verb.names.contains(" " + words[0].toLowerCase(Locale.ROOT) + " ")
                    && words.length > verb.least
                    && words.length <= verb.most + 1)
        .findFirst()
        .map(verb -> new Order(verb, word.apply(1), word.apply(2), word.apply(3)));
  }
}
