package kombridge.mime;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address as Mailman 2's archives hide it, in the language of the list: {@code ana en
 * example.org}.
 */
final class HiddenAddress {
  /** What stands for the {@code @}, as patterns. */
  private static final List<String> MARKS =
      List.of(
          " at ", // English, and most others
          " at", // Estonian
          " a ", // Catalan, Interlingua and Italian
          " a bildua ", // Basque
          " em ", // Brazilian Portuguese
          " en ", // Asturian, Galician and Spanish
          " la ", // Romanian
          " na ", // Czech, Slovak and Slovenian
          " op ", // Dutch
          " w ", // Polish
          "  ", // Portuguese
          // An archive does not name its charset, so any short word outside ASCII counts.
          " [a-z]?+[\\P{ASCII}?]{1,8}+[a-z]?+ ", // Arabic, Greek, Russian, Vietnamese and others
          "\\P{ASCII}{1,4}+"); // Chinese and Persian

  private static final String LOCAL_PART = "[!#-'*-9=?A-Z^-~]{1,200}+";

  /** The last label is in one case, so that "Ann at St.Olof" is a name. */
  private static final String DOMAIN =
      "(?:[A-Za-z0-9_-]{1,63}+\\.){1,12}+(?:xn--[a-z0-9-]++|[a-z]{2,}+|[A-Z]{2,}+)";

  private static final String MARK = "(?:" + String.join("|", MARKS) + ")";

  /** It has no groups, so that it can stand in another pattern. */
  static final String PATTERN = LOCAL_PART + MARK + DOMAIN;

  private static final Pattern OPENING =
      Pattern.compile("(" + LOCAL_PART + ")" + MARK + "(" + DOMAIN + ")(?=\\s*+\\z|\\s++\\()");

  private HiddenAddress() {}

  /** The text with its {@code @} back, if it is such an address and perhaps a comment. */
  static String reveal(String text) {
    Matcher hidden = OPENING.matcher(text);
    return hidden.lookingAt()
        ? hidden.group(1) + "@" + hidden.group(2) + text.substring(hidden.end())
        : text;
  }
}
