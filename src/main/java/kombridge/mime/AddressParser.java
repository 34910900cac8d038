package kombridge.mime;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads an address list with groups, comments, routes and missing quotes. Jakarta Mail's parser
 * leaves groups to its caller and gives up on a whole field for one fault.
 */
final class AddressParser {
  private static final String ADDRESS = "[\\w.+-]++@[\\w.-]++";
  private static final Pattern SPELLED_AT = Pattern.compile("\\S+ at \\S+");
  private static final Pattern LOCAL_PART = Pattern.compile("[\\w.+-]+");
  private static final Pattern BARE_ADDRESS = Pattern.compile("(?<!\\S)[^\\s@]++@\\S++");
  private static final Pattern LOOSE_SPACE = Pattern.compile(" ?([.@]) ?");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private static final Pattern ENCLOSED = Pattern.compile("'[^']*'|\"[^\"]*\"");

  /** Most fields are one address, alone or after a name of a few words. */
  private static final Pattern ONE_PLAIN =
      Pattern.compile("((?:[\\w.-]++ ){1,6}+)<(" + ADDRESS + ")>|" + ADDRESS);

  /** Looking for the end of each would take quadratic time in a field of opening marks. */
  private static final int MOST_UNCLOSED = 8;

  private final List<Mailbox> found = new ArrayList<>();
  private final StringBuilder phrase = new StringBuilder();
  private final StringBuilder spelling = new StringBuilder();
  private String comment = "";
  private String carried = "";
  private @Nullable String angled;

  private int unclosed;
  private final int lastSemicolon;

  private AddressParser(int lastSemicolon) {
    this.lastSemicolon = lastSemicolon;
  }

  static List<Mailbox> parse(String text) {
    return parseLiterally(HiddenAddress.reveal(text));
  }

  /** Of the words that archives write for {@code @}, it knows only the English one. */
  static List<Mailbox> parseLiterally(String text) {
    Matcher plain = ONE_PLAIN.matcher(text);
    if (plain.matches()) {
      return List.of(
          plain.group(1) == null
              ? new Mailbox("", text)
              : new Mailbox(plain.group(1).strip(), plain.group(2)));
    }
    AddressParser list = new AddressParser(text.lastIndexOf(';'));
    Matcher encoded = EncodedWords.WORD.matcher(text);
    int at = 0;
    while (at < text.length()) {
      boolean isWord =
          text.startsWith("=?", at)
              && encoded.region(at, text.length()).lookingAt()
              && encoded.group().endsWith("?=");
      at =
          isWord
              ? list.word(encoded.group(), encoded.group().replace("@", "=40"), encoded.end())
              : list.read(text, at);
    }
    list.finish(true);
    return list.found;
  }

  private int read(String text, int at) {
    char c = text.charAt(at);
    int end =
        (c == '"' || c == '(') && unclosed < MOST_UNCLOSED ? closing(text, at) : text.length();
    unclosed += (c == '"' || c == '(') && end == text.length() ? 1 : 0;
    if (c == '"' && end < text.length()) {
      return word(unquote(text.substring(at + 1, end)), text.substring(at, end + 1), end + 1);
    }
    if (c == '(' && end < text.length()) {
      comment = unquote(text.substring(at + 1, end));
      return end + 1;
    }
    switch (c) {
      case '<' -> {
        int close = at + 1;
        while (close < text.length() && text.charAt(close) != '>' && text.charAt(close) != '<') {
          close++;
        }
        if (angled != null && angled.contains("@")) {
          finish(false);
        }
        angled = text.substring(at + 1, close);
        return close;
      }
      case ',' -> finish(false);
      case ';' -> finish(true);
      case ':' -> {
        if (at > lastSemicolon) {
          return word(":", " ", at + 1);
        }
        phrase.setLength(0);
        spelling.setLength(0);
      }
      case '>', '"' -> {}
      default -> word(String.valueOf(c), String.valueOf(c), at);
    }
    return at + 1;
  }

  private int word(String meant, String written, int end) {
    phrase.append(meant);
    spelling.append(written);
    return end;
  }

  private void finish(boolean last) {
    String name = tidy(phrase.toString());
    if (angled != null) {
      String address = withoutComments(angled);
      add(
          name.isEmpty() ? comment : name,
          SPACES
              .matcher(address.substring(address.indexOf(':') + 1))
              .replaceAll(address.contains("\"") ? " " : ""));
    } else if (spelling.indexOf("@") >= 0) {
      addBare(LOOSE_SPACE.matcher(tidy(spelling.toString())).replaceAll("$1"));
    } else if (!(name + carried).isEmpty() || (found.isEmpty() && !comment.isEmpty())) {
      addWithoutAddress(name, last);
    }
    phrase.setLength(0);
    spelling.setLength(0);
    comment = "";
    angled = null;
  }

  private void addBare(String text) {
    if (text.startsWith("\"") && text.contains("\"@")) {
      add(comment, text);
      return;
    }
    String name = tidy(BARE_ADDRESS.matcher(text).replaceAll("").replace("\"", ""));
    List<String> addresses =
        BARE_ADDRESS
            .matcher(text)
            .results()
            .map(address -> address.group().replace("\"", ""))
            .toList();
    addresses.forEach(address -> add(name.isEmpty() ? comment : name, address));
    if (addresses.isEmpty()) {
      add(name, "");
    }
  }

  private void addWithoutAddress(String name, boolean last) {
    String decoded = EncodedWords.decode(name);
    if (decoded.contains("@") && !decoded.contains("=?")) {
      // The whole field was encoded, the address too.
      found.addAll(parseLiterally(decoded));
    } else if (SPELLED_AT.matcher(name).matches()) {
      // Mailman's archives write addresses so.
      add(comment, name.replace(" at ", "@"));
    } else if (last) {
      boolean local = LOCAL_PART.matcher(name).matches() && carried.isEmpty();
      add(local || name.isEmpty() ? comment : name, local ? name : "");
    } else if (!name.isEmpty()) {
      // As in: Doe, John <john@example.com>
      carried = Plain.shorten(carried + name, 200) + ", ";
    }
  }

  private void add(String name, String address) {
    String whole = Plain.line(EncodedWords.decode(name.isEmpty() ? "" : carried + name));
    boolean enclosed = ENCLOSED.matcher(whole).matches();
    Mailbox mailbox =
        new Mailbox(enclosed ? whole.substring(1, whole.length() - 1) : whole, Plain.line(address));
    if (name.isEmpty() && !carried.isEmpty()) {
      found.add(
          new Mailbox(
              Plain.line(EncodedWords.decode(carried.substring(0, carried.length() - 2))), ""));
    }
    if (!mailbox.toString().isEmpty()) {
      found.add(mailbox);
    }
    carried = "";
  }

  /** The text without what stands in parentheses outside quotes. */
  static String withoutComments(String text) {
    StringBuilder rest = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      int end = c == '"' || c == '(' ? closing(text, at) : at;
      if (c != '(' || end == text.length()) {
        rest.append(text, at, Math.min(end + 1, text.length()));
      }
      at = end + 1;
    }
    return rest.toString();
  }

  /** The index of what closes the quote or the comment that opens here, else the text's length. */
  private static int closing(String text, int open) {
    boolean quote = text.charAt(open) == '"';
    int depth = 1;

    for (int i = open + 1; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\\') {
        i++;
      } else if (c == (quote ? '"' : ')') && --depth == 0) {
        return i;
      } else if (c == '(' && !quote) {
        depth++;
      }
    }
    return text.length();
  }

  private static String unquote(String text) {
    return text.indexOf('\\') < 0 ? text : text.replaceAll("\\\\(.)", "$1");
  }

  private static String tidy(String text) {
    return SPACES.matcher(text).replaceAll(" ").strip();
  }
}
