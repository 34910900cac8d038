package kombridge.mirror;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.mime.Plain;

/** Finds which of the gateway's own mails a notice, a bounce or an automatic reply is about. */
public final class Mentions {
  private static final int SAMPLE = 1 << 16;
  private static final Pattern QUOTED_ID =
      Pattern.compile("(?im)^[> \\t]{0,20}Message-ID:\\s{0,20}(<[^<>\\s]{1,900}>)");

  private Mentions() {}

  /**
   * The Message-IDs of the mails that it encloses, quotes the headers of, or answers, the surest
   * first. The References of an enclosed mail name other mails, and are left out.
   */
  public static List<String> ids(Mail mail) throws IOException {
    List<String> ids = new ArrayList<>();
    for (Part part : mail.parts()) {
      if (part instanceof Mail enclosed) {
        enclosed.headers().messageId().ifPresent(ids::add);
      } else if (part instanceof Part.File file && file.type().matches("(text|message)/.*")) {
        ids.addAll(quotedIds(new String(file.content().first(SAMPLE), ISO_8859_1)));
      }
    }
    ids.addAll(quotedIds(Plain.shorten(mail.body(), SAMPLE)));
    ids.addAll(mail.headers().ids("In-Reply-To"));
    mail.headers().ids("References").stream()
        .reduce((earlier, later) -> later)
        .filter(last -> ids.isEmpty())
        .ifPresent(ids::add);
    return ids;
  }

  private static List<String> quotedIds(String text) {
    return QUOTED_ID.matcher(text).results().limit(1).map(id -> id.group(1)).toList();
  }

  /**
   * Whether the mail quotes this subject: in quotes, on a line of its own, or after a colon at the
   * end of a line or of a closing parenthesis. Mere words do not count, since any member can choose
   * a subject.
   */
  public static boolean quotes(Mail mail, String subject) {
    if (subject.isBlank()) {
      return false;
    }
    // Mailman may fold the line, and puts question marks for what its language cannot spell.
    String words =
        subject
            .strip()
            .replaceFirst("\\.\\.\\.$", "")
            .codePoints()
            .mapToObj(
                c ->
                    Character.isWhitespace(c)
                        ? "\\s*+"
                        : c < 127
                            ? Pattern.quote(Character.toString(c))
                            : "[?\\x{" + Integer.toHexString(c) + "}]")
            .collect(joining("", "", subject.endsWith("...") ? "[^\\n]*" : ""));
    String tagged = "(?:\\[[^\\[\\]\\n]{1,80}] {0,2})?" + words;
    return Pattern.compile(
            "(?m)[\"“„«']\\h?"
                + tagged
                + "\\h?[\"”“»']|(?:^[ \\t]{0,20}|: )"
                + tagged
                + "\\)?[ \\t]*$")
        .matcher(mail.subject() + "\n" + Plain.shorten(mail.body(), 4000))
        .find();
  }
}
