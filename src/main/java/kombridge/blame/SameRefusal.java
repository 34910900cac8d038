package kombridge.blame;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Judges a mail that the relay has taken for nobody. Many addresses do not die at once, so the same
 * words for many recipients point to ourselves, whatever they say.
 */
public final class SameRefusal {
  public static final int MANY = 5;

  private static final Pattern CODE = Pattern.compile("[45]\\.\\d\\.\\d{1,3}");

  /** What an address, a queue ID or a time has, and an ordinary word has not. */
  private static final Pattern PARTICULAR = Pattern.compile("[@\\d]|.\\p{Lu}");

  private SameRefusal() {}

  /** The recipients who share their refusal with many, given the relay's words for each. */
  public static Set<String> among(Map<String, String> refusals) {
    Set<String> names =
        refusals.keySet().stream()
            .flatMap(address -> Stream.of(address.toLowerCase(Locale.ROOT).split("@", -1)))
            .collect(toSet());
    return refusals.entrySet().stream()
        .collect(groupingBy(refusal -> gist(refusal.getValue(), names)))
        .values()
        .stream()
        .filter(same -> same.size() >= MANY)
        .flatMap(List::stream)
        .map(Map.Entry::getKey)
        .collect(toSet());
  }

  /** The codes and the words, less all that may differ from one recipient to the next. */
  private static String gist(String reply, Set<String> names) {
    return reply.substring(0, Math.min(3, reply.length()))
        + Stream.of(reply.split("[\\s<>()\\[\\]\"',;:=]+", -1))
            .map(word -> word.replaceFirst("(?<!\\.)\\.++$", ""))
            .filter(word -> !word.isEmpty() && !names.contains(word.toLowerCase(Locale.ROOT)))
            .filter(word -> CODE.matcher(word).matches() || !PARTICULAR.matcher(word).find())
            .collect(joining(" "));
  }
}
