package kombridge.mime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Chooses among the renderings of one body, such as its plain text and its HTML. */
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
  private static final int STEPS_FOR_A_BYTE = 10;

  private Renderings() {}

  /** Whether an alternative of this type only repeats the body for some special reader. */
  static boolean isFurther(String type) {
    return FURTHER.matcher(type).matches();
  }

  /**
   * What is shown of a multipart/alternative: its plain parts, and its last rich part if the plain
   * ones are missing or too short. Plain parts that differ all stay, since some lists add their
   * footer as one.
   */
  static List<Passage> choose(List<List<Passage>> renderings, Budget budget) {
    List<List<Passage>> plain = renderings.stream().filter(Renderings::isPlain).toList();
    List<List<Passage>> chosen = new ArrayList<>(plain);
    List<Passage> rich =
        renderings.stream()
            .filter(other -> !other.isEmpty() && !isPlain(other))
            .reduce(List.of(), (first, last) -> last);
    if (!rich.isEmpty()) {
      String richWords = Passage.words(rich);
      String plainWords = Passage.words(plain.stream().flatMap(List::stream).toList());
      boolean compared = !plain.isEmpty() && canCompare(plainWords, richWords, budget);
      if (!compared || isStub(plainWords, richWords)) {
        chosen.removeIf(
            stub ->
                compared
                    && canCompare(Passage.words(stub), richWords, budget)
                    && isIdle(Passage.words(stub), richWords));
        // The mail has a plain alternative, however poor, so it is not refused as HTML alone.
        chosen.add(
            plain.isEmpty()
                ? rich
                : List.of(new Passage(richWords, rich.get(0).headers(), "", Optional.empty())));
      }
    }
    Set<String> seen = new HashSet<>();
    return chosen.stream()
        .flatMap(List::stream)
        .filter(passage -> seen.add(passage.text()) || chosen.size() == 1)
        .toList();
  }

  private static boolean isPlain(List<Passage> rendering) {
    return !rendering.isEmpty() && rendering.stream().allMatch(one -> one.markup().isEmpty());
  }

  /** Pays for comparing two renderings. If the budget does not allow that, both are shown. */
  static boolean canCompare(String one, String other, Budget budget) {
    return budget.affords((long) STEPS_FOR_A_BYTE * (one.length() + other.length()));
  }

  /** Whether the plain text is too short to be a rendering of the other. */
  private static boolean isStub(String plain, String rich) {
    int count = words(plain).limit(LONGEST_STUB + 1L).toList().size();
    return count <= LONGEST_STUB
        && (words(rich).count() >= 3L * count + 10
            || (isExcuse(plain) && count <= 30 && share(plain, rich) < 0.5));
  }

  /** Whether a stub says nothing that a reader of the other rendering would miss. */
  private static boolean isIdle(String stub, String rich) {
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
