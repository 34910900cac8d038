package kombridge.importer.reading;

import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.mime.Headers;

/** Reads the headers that a mailing list puts on its mail. */
public final class ListHeaders {
  private static final Pattern ADDRESS = Pattern.compile("[\\w.+=-]++(?:@[\\w.-]++)?");

  private ListHeaders() {}

  /** Whether the mail has come through the outside list that the conference mirrors. */
  public static boolean cameViaList(Headers headers, Conference conference) {
    return conference
        .list()
        .filter(list -> cameVia(headers, list.toLowerCase(Locale.ROOT)))
        .isPresent();
  }

  private static boolean cameVia(Headers headers, String list) {
    return words(headers, "List-Id").anyMatch(list.replace('@', '.')::equals)
        || words(headers, "List-Post", "X-BeenThere", "X-Mailing-List", "Mailing-List", "X-Loop")
            .anyMatch(list::equals)
        // A list's ID need not resemble its address.
        || (headers.has("List-Id")
            && !headers.has("List-Post")
            && words(headers, "To", "Cc").anyMatch(list::equals));
  }

  /** The words and addresses in these headers, in lower case. */
  public static Stream<String> words(Headers headers, String... names) {
    return Stream.of(names)
        .flatMap(name -> headers.texts(name).stream())
        .flatMap(value -> ADDRESS.matcher(value.toLowerCase(Locale.ROOT)).results())
        .map(MatchResult::group);
  }
}
