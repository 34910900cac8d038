package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** A name and an address. Either may be empty, and the address need not be a valid one. */
public record Mailbox(String name, String address) {
  private static final Pattern SPECIALS = Pattern.compile("[()<>\\[\\]:;@\\\\,\"]");

  /** Reads an address list as it stands in a header. */
  public static List<Mailbox> parse(String text) {
    return AddressParser.parse(text);
  }

  /**
   * The authors as fingerprints have them, which must not change between releases: there, {@code
   * ana en example.org} is a name without an address.
   */
  @API(status = INTERNAL)
  public static List<Mailbox> literalAuthors(Headers headers) {
    List<Mailbox> authors = headers.wholeMailboxes("From");
    List<String> fields = headers.raw("From").stream().map(headers::characters).toList();
    boolean revealed =
        fields.stream().anyMatch(field -> !HiddenAddress.reveal(field).equals(field))
            && authors.equals(fields.stream().flatMap(field -> parse(field).stream()).toList());
    return revealed
        ? fields.stream().flatMap(field -> AddressParser.parseLiterally(field).stream()).toList()
        : authors;
  }

  /** {@code Name <address>} for people to read, with quotes where the name needs them. */
  @Override
  public String toString() {
    if (name.isEmpty() || address.isEmpty()) {
      return name + address;
    }
    return (SPECIALS.matcher(name).find() ? quoted(name) : name) + " <" + address + ">";
  }

  /** As it is written in a header. The address must be a valid ASCII one. */
  String encoded() {
    String line = Plain.shorten(Plain.line(name), 200);
    return line.isEmpty()
        ? address
        : (EncodedWords.isPlain(line) ? quoted(line) : onePhrase(line)) + " <" + address + ">";
  }

  /**
   * Encodes only the words that need it. Some readers keep the space between two encoded words in a
   * name, which would show inside a word that is cut there.
   */
  private static String onePhrase(String line) {
    StringJoiner phrase = new StringJoiner(" ");
    StringJoiner run = new StringJoiner(" ");
    for (String word : line.split(" +", -1)) {
      if (word.matches("[A-Za-z0-9-]+")) {
        phrase.add(run.length() == 0 ? word : EncodedWords.encode(run.toString()) + " " + word);
        run = new StringJoiner(" ");
      } else {
        run.add(word);
      }
    }
    return (phrase + " " + EncodedWords.encode(run.toString())).strip();
  }

  static String quoted(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
  }
}
