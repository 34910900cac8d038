package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * A Content-Type or a Content-Disposition, however it was mistyped.
 *
 * @param value in lower case; empty if the field is missing
 * @param parameters by name in lower case, decoded
 */
public record ContentField(String value, Map<String, String> parameters) {
  private static final String TOKEN = "[\\w!#$&^.+-]";
  private static final Pattern VALUE =
      Pattern.compile("[\\s\"']*(" + TOKEN + "{1,127})(?:\\s*/\\s*(" + TOKEN + "{1,127}))?");
  private static final Pattern NAME =
      Pattern.compile("(?<![\\w-])([\\w-]{1,64}+)(?:\\*(\\d{1,4}))?(\\*)?\\s{0,8}=\\s*");
  private static final Pattern NEXT =
      Pattern.compile(
          ";|\\s(?:charset|boundary|format|name|filename|size)\\*?=", Pattern.CASE_INSENSITIVE);
  private static final Pattern EXTENDED =
      Pattern.compile("([^']{0,40})'[^']{0,20}'(.*)", Pattern.DOTALL);

  /** The type of ordinary LysKOM texts, and its two older names. */
  private static final Set<String> KOM_BASIC =
      Set.of("text/x-kom-basic", "x-kom/basic", "x-kom/text");

  private record Piece(String text, boolean extended) {}

  public static ContentField parse(String text) {
    return parse(new String(text.getBytes(UTF_8), ISO_8859_1), Headers.NONE);
  }

  static ContentField parse(String raw, Headers headers) {
    Matcher value = VALUE.matcher(AddressParser.withoutComments(raw));
    String type =
        !value.lookingAt()
            ? ""
            : value.group(2) == null ? value.group(1) : value.group(1) + "/" + value.group(2);
    Map<String, String> parameters = new LinkedHashMap<>();
    Map<String, SortedMap<Integer, Piece>> pieces = new LinkedHashMap<>();
    Matcher name = NAME.matcher(raw);
    int at = 0;
    while (name.find(at)) {
      String key = name.group(1).toLowerCase(Locale.ROOT);
      StringBuilder text = new StringBuilder();
      at = readValue(raw, name.end(), key, text);
      if (name.group(2) != null || name.group(3) != null) {
        pieces
            .computeIfAbsent(key, k -> new TreeMap<>())
            .putIfAbsent(
                name.group(2) == null ? 0 : Integer.parseInt(name.group(2)),
                new Piece(text.toString(), name.group(3) != null));
      } else {
        parameters.putIfAbsent(
            key, key.equals("boundary") ? text.toString() : headers.decode(text.toString()));
      }
    }
    pieces.forEach((key, parts) -> parameters.put(key, join(parts.values(), headers)));
    return new ContentField(type.toLowerCase(Locale.ROOT), Collections.unmodifiableMap(parameters));
  }

  private static int readValue(String raw, int from, String key, StringBuilder text) {
    if (!raw.startsWith("\"", from)) {
      Matcher next = NEXT.matcher(raw);
      int end = next.find(from) ? next.start() : raw.length();
      String bare = raw.substring(from, end);
      // Spaces and parentheses are common in file names that lack their quotes.
      text.append((key.endsWith("name") ? bare : AddressParser.withoutComments(bare)).strip());
      return end;
    }
    int i = from + 1;
    for (; i < raw.length() && raw.charAt(i) != '"'; i++) {
      // A backslash before anything else belongs to a Windows path.
      i += raw.startsWith("\\\"", i) || raw.startsWith("\\\\", i) ? 1 : 0;
      text.append(raw.charAt(i));
    }
    return i;
  }

  /** RFC 2231. The bytes are joined first, since a piece may end inside a character. */
  private static String join(Collection<Piece> pieces, Headers headers) {
    String joined = pieces.stream().map(Piece::text).collect(joining());
    if (pieces.stream().noneMatch(Piece::extended)) {
      return headers.decode(joined);
    }
    String escaped =
        pieces.stream()
            .map(piece -> piece.extended() ? piece.text() : piece.text().replace("%", "%25"))
            .collect(joining());
    Matcher labelled = EXTENDED.matcher(escaped);
    boolean hasLabel = labelled.matches();
    byte[] data =
        EncodedWords.unescape((hasLabel ? labelled.group(2) : escaped).getBytes(ISO_8859_1), '%');
    return Plain.line(
        EncodedWords.decode(Charsets.decode(data, hasLabel ? labelled.group(1) : "")));
  }

  /** The parameter, or the empty string. */
  public String parameter(String name) {
    return parameters.getOrDefault(name, "");
  }

  /** Whether it is the type of ordinary LysKOM texts, whose lines may be broken anew. */
  @API(status = INTERNAL)
  public boolean isKomBasic() {
    return KOM_BASIC.contains(value);
  }

  /** Whether it is plain text, as mail or LysKOM names that. */
  @API(status = INTERNAL)
  public boolean isPlainText() {
    return value.equals("text/plain") || isKomBasic();
  }

  public String charset() {
    String label = parameter("charset").replace("'", "").replace("\"", "");
    // Some mailers quote the header as if it were a quoted-printable body.
    return label.startsWith("3D") ? label.substring(2) : label;
  }
}
