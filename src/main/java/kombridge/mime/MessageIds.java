package kombridge.mime;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds Message-IDs among comments, quotes and prose. */
public final class MessageIds {
  private static final Pattern ONE_PLAIN = Pattern.compile("<[\\w.@+$%=-]{1,900}+>");
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]{0,500}+\"|<([^<>]{1,900}+)>");
  private static final Pattern BARE = Pattern.compile("<?([^\\s<>\"]{1,900}+)>?");
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Cc}]+");
  private static final Pattern WRITABLE = Pattern.compile("<[!-;=?-~]{1,900}>");

  private MessageIds() {}

  static List<String> parse(String value) {
    if (ONE_PLAIN.matcher(value).matches()) {
      return List.of(value);
    }
    String text = AddressParser.withoutComments(EncodedWords.decode(value)).strip();
    List<String> ids =
        TOKEN
            .matcher(text)
            .results()
            .filter(token -> token.group(1) != null)
            .map(token -> "<" + SPACE.matcher(token.group(1)).replaceAll("") + ">")
            .filter(id -> id.length() > 2)
            .toList();
    Matcher bare = BARE.matcher(Plain.line(text));
    return ids.isEmpty() && bare.matches() ? List.of("<" + bare.group(1) + ">") : ids;
  }

  /** Whether the ID can stand in a header of outgoing mail. */
  public static boolean isWritable(String id) {
    return WRITABLE.matcher(id).matches() && id.contains("@");
  }
}
