package kombridge.mime;

import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compares the renderings of one body, such as its plain text and its HTML. */
final class Renderings {
  private static final Pattern FURTHER =
      Pattern.compile(
          "text/(x-amp-html|watch-html|vnd\\.google\\.email-reaction\\+json|(x-|x-web-)?markdown|rtf)");
  private static final Pattern WORD =
      Pattern.compile(
          "<?https?://\\S++|([\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}]|[\\p{L}\\p{N}]++)");
  private static final Pattern EXCUSE =
      Pattern.compile("(?iu)html|browser|webbläsare|plain.?text|mail (client|reader|program)");
  private static final int LONGEST_STUB = 80;

  private Renderings() {}

  /** Whether an alternative of this type only repeats the body for some special reader. */
  static boolean isFurther(String type) {
    return FURTHER.matcher(type).matches();
  }

  /** Whether the plain text is too short to be a rendering of the other. */
  static boolean isStub(String plain, String rich) {
    int count = words(plain).limit(LONGEST_STUB + 1L).toList().size();
    return count <= LONGEST_STUB
        && (words(rich).count() >= 3L * count + 10
            || (isExcuse(plain) && count <= 30 && share(plain, rich) < 0.5));
  }

  /** Whether a stub says nothing that a reader of the other rendering would miss. */
  static boolean isIdle(String stub, String rich) {
    return isExcuse(stub) || repeats(stub, rich);
  }

  private static boolean isExcuse(String plain) {
    return EXCUSE.matcher(plain).find();
  }

  /** Whether nearly all the words of a text stand in another. Renderers differ in a few. */
  static boolean repeats(String text, String other) {
    return share(text, other) >= 0.9;
  }

  /** A set of a large text's words would fill the heap, so their hash codes stand for them. */
  private static double share(String text, String other) {
    int[] known = words(other).mapToInt(String::hashCode).sorted().toArray();
    return words(text)
        .mapToInt(word -> Arrays.binarySearch(known, word.hashCode()) >= 0 ? 1 : 0)
        .average()
        .orElse(1);
  }

  private static Stream<String> words(String text) {
    return WORD.matcher(text)
        .results()
        .map(word -> word.group(1))
        .filter(Objects::nonNull)
        .map(word -> word.toLowerCase(Locale.ROOT));
  }
}
