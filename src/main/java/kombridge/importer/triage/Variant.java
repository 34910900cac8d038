package kombridge.importer.triage;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.kom.TextNo;

/**
 * How a text differs from the mail that it was made of. A further conference shares the text only
 * if it would have got the same.
 *
 * @param barredTypes the types of the files that were left out
 * @param reliedOn the texts that hold what a tidy text leaves out
 */
public record Variant(Set<String> barredTypes, boolean tidy, Set<TextNo> reliedOn) {
  private static final String TIDY = "tidy";

  /** Reads the index's column, in which a type has a slash and a text is a number. */
  static Variant parse(String column) {
    List<String> words = List.of(column.split(" ", -1));
    return new Variant(
        words.stream().filter(word -> word.contains("/")).collect(toSet()),
        words.contains(TIDY),
        words.stream().flatMap(word -> TextNo.parse(word).stream()).collect(toSet()));
  }

  public String column() {
    return Stream.of(barredTypes, tidy ? Set.of(TIDY) : Set.of(), reliedOn)
        .flatMap(Set::stream)
        .map(Object::toString)
        .sorted()
        .collect(joining(" "));
  }
}
