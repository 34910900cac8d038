package kombridge.importer.triage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Mail;
import kombridge.mime.Subjects;

/** Reads the words by which people ask a list for something, and gives the name of that request. */
public final class CommandWords {
  private static final String POLITE =
      "(?:please,? )?(?:%s)(?: me| mig)?(?: from (?:this|the) list)?(?:,?"
          + " (?:please|tack|thanks))?[.!]*";
  private static final Map<String, Pattern> WORDS =
      Map.of(
          "unsubscribe",
              polite(
                  "unsubscribe|unsub|leave|signoff|remove me|avsluta|avregistrera|avprenumerera"),
          "subscribe", polite("subscribe|join|prenumerera"),
          "digest", polite("digest|set digest on"),
          "help", polite("help|hjälp"));

  private CommandWords() {}

  private static Pattern polite(String words) {
    return Pattern.compile(
        POLITE.replace("%s", words), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** The command in the subject or the first line of a mail to the {@code -request} address. */
  public static Optional<String> in(Mail mail) {
    return Stream.concat(
            Stream.of(Subjects.topic(mail.subject())), ownLines(mail).stream().limit(1))
        .flatMap(line -> command(line).or(() -> command(line.split(" ", 2)[0])).stream())
        .findFirst();
  }

  /**
   * The command, if the mail says nothing else. A plain wish to leave counts under any subject,
   * since people send that as a reply to a post.
   */
  static Optional<String> only(Mail mail) {
    List<String> lines = ownLines(mail);
    if (lines.size() > 1) {
      return Optional.empty();
    }
    String topic = Subjects.topic(mail.subject());
    Optional<String> subject = command(topic);
    if (lines.isEmpty()) {
      return subject.filter(command -> mail.parts().isEmpty());
    }
    return command(lines.get(0))
        .filter(
            command ->
                topic.isEmpty()
                    || subject.isPresent()
                    || (command.equals("unsubscribe")
                        && lines.get(0).matches("(?i).*(unsub|remove me|avreg|avpren).*")));
  }

  /** The first two lines above any signature or quotation. */
  private static List<String> ownLines(Mail mail) {
    List<String> lines =
        mail.body().lines().map(String::strip).filter(line -> !line.isEmpty()).limit(4).toList();
    List<String> own =
        lines.stream()
            .takeWhile(line -> !line.matches("--|(Sent|Skickat) (from|från) .*"))
            .toList();
    // What follows a quotation may be an answer to it.
    boolean quoteEnds =
        own.size() > 1
            && mail.body()
                .lines()
                .dropWhile(line -> !line.startsWith(">"))
                .allMatch(line -> line.startsWith(">") || line.isBlank());
    return own.stream()
        .filter(line -> !quoteEnds || !(line.startsWith(">") || isIntroduction(line)))
        .limit(2)
        .toList();
  }

  private static boolean isIntroduction(String line) {
    return line.endsWith(":") && line.chars().anyMatch(c -> c >= '0' && c <= '9');
  }

  private static Optional<String> command(String line) {
    return line.length() > 60
        ? Optional.empty()
        : WORDS.entrySet().stream()
            .filter(word -> word.getValue().matcher(line).matches())
            .map(Map.Entry::getKey)
            .findFirst();
  }
}
