package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** What the mail server in front has found out about a mail's From (RFC 8601). */
@API(status = INTERNAL)
public final class Authentication {
  private static final String HEADER = "Authentication-Results";
  private static final Pattern DMARC = Pattern.compile("(?i);\\s*dmarc\\s*=\\s*(\\w+)");

  private Authentication() {}

  /** By the latest result. Who forges a failure harms only their own mail, so any is believed. */
  public static boolean failsDmarc(Headers headers) {
    return headers.texts(HEADER).stream()
        .flatMap(value -> result(value).stream())
        .limit(1)
        .anyMatch("fail"::equalsIgnoreCase);
  }

  /**
   * A sender can write this header too. So it counts only under the server's own name, if that is
   * given, and else only above every Received line, where no sender can put it.
   */
  public static boolean passesDmarc(Headers headers, Optional<String> server) {
    Stream<String> own =
        headers.lines().stream()
            .takeWhile(
                line -> server.isPresent() || !line.regionMatches(true, 0, "Received:", 0, 9))
            .filter(line -> line.regionMatches(true, 0, HEADER + ":", 0, HEADER.length() + 1))
            .filter(
                line ->
                    server.isEmpty()
                        || (line + " ;").split("[\\s;]+", 3)[1].equalsIgnoreCase(server.get()));
    return own.flatMap(line -> result(line).stream()).limit(1).anyMatch("pass"::equalsIgnoreCase);
  }

  private static Optional<String> result(String value) {
    return DMARC
        .matcher(AddressParser.withoutComments(value))
        .results()
        .map(found -> found.group(1))
        .findFirst();
  }
}
