package kombridge.migrate;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.Addresses;
import kombridge.config.Citation;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.mime.Plain;
import kombridge.store.Choices;
import kombridge.store.Served;
import kombridge.wording.Sentence;

/** What komexportmail's settings for one person and conference are in ours. */
record OldSettings(Choices.Style style, boolean passedOn, String sender) {
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(x\\p{XDigit}{2}|[0-7]{1,3}|[nrt\\\\'\"])|%[s%]");

  static OldSettings of(ExporterDatabase.Export export, Config config) {
    Map<String, String> old = export.settings();
    String sender = old.getOrDefault("sender", config.address(export.person().toString()));
    // It had a footer of its own for those who set none, which named the same two things.
    String footer = old.getOrDefault("footer", config.say(Sentence.MIGRATED_FOOTER, "%c", "%s"));
    Citation citation =
        switch (old.getOrDefault("citation", "all")) {
          case "none", "ingen" -> Citation.NONE;
          case "some", "viss" -> Citation.SOME;
          default -> Citation.ALL;
        };
    return new OldSettings(
        new Choices.Style(citation, Plain.text(footer(footer, sender))),
        !old.getOrDefault("filter", "").contains("import"),
        sender);
  }

  /** There, %s was the sender and Python's escapes counted. Here, %s is the author. */
  private static String footer(String old, String sender) {
    return ESCAPE
        .matcher(old)
        .replaceAll(
            mark ->
                Matcher.quoteReplacement(
                    mark.group(1) != null
                        ? unescape(mark.group(1))
                        : mark.group().equals("%s") ? sender.replace("%", "%%") : "%%"));
  }

  private static String unescape(String escape) {
    return switch (escape.charAt(0)) {
      case 'n', 'r' -> "\n";
      case 't' -> "\t";
      case 'x' -> Character.toString(Integer.parseInt(escape.substring(1), 16));
      case '\\', '\'', '"' -> escape;
      default -> Character.toString(Integer.parseInt(escape, 8));
    };
  }

  /**
   * Who hears of bounces, as the setting {@code sender} has it: a person's number, or an address.
   */
  Optional<String> keeper(Config config) {
    return config
        .own()
        .localPart(sender)
        .flatMap(Served::numberIn)
        .map(ConfNo::toString)
        .or(() -> Addresses.mailbox(sender));
  }
}
