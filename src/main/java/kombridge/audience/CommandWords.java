package kombridge.audience;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.mime.Subjects;
import kombridge.tidy.NewWords;

/** Reads the words by which people ask a list for something, and gives the name of that request. */
public final class CommandWords {
  public static final String LEAVE = "unsubscribe";

  /** These mean only one thing, so they count also in a reply to a post. */
  private static final String PLAINLY_LEAVING =
      "unsubscribe|unsub|remove me|avregistrera|avprenumerera";

  private static final String POLITE =
      "(?:please,? )?(?:%s)(?: me| mig)?(?: from (?:this|the) (?:mailing )?list| från listan)?(?:,?"
          + " (?:please|tack|thanks))?[.!]*";
  private static final Pattern PLAIN_LEAVE = polite(PLAINLY_LEAVING);
  private static final Map<String, Pattern> WORDS =
      Map.ofEntries(
          Map.entry(LEAVE, polite(PLAINLY_LEAVING + "|leave|signoff|avsluta")),
          Map.entry("subscribe", polite("subscribe|join|prenumerera")),
          Map.entry("digest", polite("digest|set digest on")),
          Map.entry("help", polite("help|hjälp")));

  private static final Pattern WISH =
      Pattern.compile(
          "(?i)\\b(?:unsubscribe me|please,? unsubscribe|remove me from (?:this|the|your)"
              + " (?:mailing )?list|av(?:registrera|prenumerera) mig)\\b");

  /** A mail that mentions leaving in more lines than this is taken to be a post about that. */
  private static final int SHORT_NOTE = 3;

  /** What a mail to a list's address for posts is. */
  public sealed interface Meaning {}

  /** It says nothing but this command. */
  public record Command(String request) implements Meaning {}

  /** It asks to leave, but says more, which may be meant for the list. */
  public record MaybeLeaving() implements Meaning {}

  public record Post() implements Meaning {}

  private CommandWords() {}

  private static Pattern polite(String words) {
    return Pattern.compile(
        POLITE.replace("%s", words), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  /** The command in the subject or the first line of a mail to the {@code -request} address. */
  public static Optional<String> in(Mail mail) {
    return Stream.concat(
            Stream.of(Subjects.topic(mail.subject())),
            NewWords.of(mail.body()).lines().stream().limit(1))
        .flatMap(line -> command(line).or(() -> command(line.split(" ", 2)[0])).stream())
        .findFirst();
  }

  /** Judges what is new in the mail. People ask to leave in a reply to any post. */
  public static Meaning of(Mail mail) {
    NewWords own = NewWords.of(mail.body());
    String topic = Subjects.topic(mail.subject());
    String said = own.lines().isEmpty() ? topic : own.lines().get(0);
    boolean alone =
        own.lines().size() <= 1 && mail.parts().stream().allMatch(part -> saysNothing(part, mail));
    if (PLAIN_LEAVE.matcher(said).matches()) {
      return alone ? new Command(LEAVE) : new MaybeLeaving();
    }
    Optional<String> command =
        command(said)
            .filter(
                found ->
                    alone && !own.history() && (topic.isEmpty() || command(topic).isPresent()));
    if (command.isPresent()) {
      return new Command(command.get());
    }
    boolean mentioned =
        PLAIN_LEAVE.matcher(topic).matches()
            || own.lines().stream().limit(SHORT_NOTE).anyMatch(WISH.asPredicate());
    return mentioned && own.lines().size() <= SHORT_NOTE ? new MaybeLeaving() : new Post();
  }

  /** A signature, a visiting card, or the body once more in another form. */
  private static boolean saysNothing(Part part, Mail mail) {
    return mail.origin().unpacked().contains(part)
        || (part instanceof Part.File file && file.type().matches(".*-signature|text/(x-)?vcard"));
  }

  private static Optional<String> command(String line) {
    return WORDS.entrySet().stream()
        .filter(word -> word.getValue().matcher(line).matches())
        .map(Map.Entry::getKey)
        .findFirst();
  }
}
