package kombridge.mirror;

import java.util.Optional;
import java.util.regex.MatchResult;
import kombridge.config.Addresses;
import kombridge.mime.Mail;
import kombridge.mime.Plain;

/**
 * A mail that gives a list manager a command.
 *
 * @param words the command alone, as someone would type it
 */
public record ListCommand(String to, String words, String subject, String body) {
  /** Some managers read the subject and some the body, so the words are put in both. */
  public static ListCommand of(String to, String words) {
    return new ListCommand(to, words, words, words);
  }

  /**
   * Empty unless mail can be sent to the address. One of ezmlm's for confirming has both a token
   * and the member's address in it, and so is often longer than the 64 characters that RFC 5321
   * allows before the at sign.
   */
  public static Optional<String> address(String text) {
    String local = ListAddress.local(text);
    return local.matches("\\w[\\w.+=-]{64,200}")
        ? Addresses.mailbox("x@" + ListAddress.domain(text))
            .map(valid -> local + valid.substring(1))
        : Addresses.mailbox(text);
  }

  /** An address that serves all the lists of a site must be told which one is meant. */
  static ListCommand request(String to, String verb, ListAddress list) {
    Optional<ListManager> site = ListManager.serving(ListAddress.local(to));
    String words = site.isPresent() ? verb + " " + list.name() : verb;
    return new ListCommand(
        to, words, words, site.filter(ListManager::readsBody).isPresent() ? words : "");
  }

  /** The answer to a request to confirm, in which the sign has been found. */
  static ListCommand answering(
      Mail request, ListManager.Sign sign, MatchResult found, String to, ListAddress list) {
    // Where the address has the key, any mail to it confirms.
    String key = found.groupCount() == 0 ? "confirm" : found.group(1).replaceAll("[\\s\\\\]+", " ");
    String words = sign.answer().replace(" L", " " + list.name()).replace("KEY", key);
    return new ListCommand(
        to,
        words,
        sign.place() == ListManager.Place.BODY
            ? words
            : "Re: " + Plain.shorten(request.subject(), 500),
        sign.manager().readsBody() ? words : "");
  }

  /** The line that sends it from a shell, for the conference with this address. */
  public String line(String conference) {
    return "kombridge mirror send "
        + quoted(conference)
        + " --to "
        + quoted(to)
        + " "
        + quoted(words);
  }

  private static String quoted(String word) {
    return word.matches("[\\w.+=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
