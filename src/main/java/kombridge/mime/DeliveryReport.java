package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A mail server's report that mail has failed for good: an RFC 3464 report, or plain text.
 *
 * @param status its Status field, such as {@code 5.1.1}; empty if it has none
 * @param diagnostic what the refusing server said, where the report gives that apart; else empty
 * @param explanation its text for people, without any copy of the failed mail
 * @param recipients whom it failed for; empty if the report does not say so in a standard way
 */
@API(status = INTERNAL)
public record DeliveryReport(
    String status, String diagnostic, String explanation, List<String> recipients) {
  private static final int SAMPLE = 1 << 16;
  private static final Pattern SERVER =
      Pattern.compile("(?i)\\b(mailer[-_ ]?daemon|post_?master|mail delivery (sub)?system)\\b");
  private static final Pattern ACTION = Pattern.compile("(?im)^Action[ \t]*:[ \t]*(\\w+)");
  private static final Pattern FAILED =
      Pattern.compile("(?im)^Action[ \t]*:[ \t]*(?:fail|expired)");
  private static final Pattern STATUS =
      Pattern.compile("(?im)^Status[ \t]*:[ \t]*(\\d\\.\\d{1,3}\\.\\d{1,3})");
  private static final Pattern RECIPIENT =
      Pattern.compile("(?im)^(?:Final|Original)-Recipient[ \t]*:(?:[^;\n]*;)?\\s*<?([^\\s<>]+)");
  private static final Pattern DIAGNOSTIC =
      Pattern.compile(
          "(?im)^Diagnostic-Code[ \t]*:(?:\\s*[\\w-]{1,40};)?(.*(?:\n(?![A-Za-z-]+:).+){0,15})");
  private static final Pattern COPY =
      Pattern.compile(
          "(?im)^[> "
              + "\t]{0,8}(?:(?:Received|Return-Path|Message-ID|DKIM-Signature|X-Kombridge-Loop|MIME-Version):|[-=|"
              + " ]*(?:this is a copy of|below this line is|original message(?: follows| headers|["
              + " -]*$)|unsent message follows|message (?:headers|text) follow))");
  private static final Pattern DELAY =
      Pattern.compile(
          "(?i)\\bdelay|\\bwarning\\b|still (being )?(tr|retr)|will (be )?(retr|keep"
              + " tr|continue)|not yet been delivered|no need to resend|do not need to resend");
  private static final Pattern FINAL =
      Pattern.compile("(?i)permanent|giv(en|ing) up|not going to try again|too long");
  private static final Pattern FAILURE =
      Pattern.compile(
          "(?i)fail|undeliver|returned mail|(not|unable to|n't) (be |been )?deliver|not"
              + " reach|permanent|error|rejected|unknown user|user unknown|\\b5\\d\\d[ -]");
  private static final Pattern REPLY = Pattern.compile("(?<![\\w.])[45]\\d\\d[ :-]+\\S");

  /**
   * Empty for a delay, a receipt or a vacation notice. A person's mail can read like a failure, so
   * unless it came to a bounce address, ask {@link #isFromServer} too.
   */
  public static Optional<DeliveryReport> read(Mail mail) throws IOException {
    String body = Plain.shorten(mail.body(), SAMPLE);
    Matcher copy = COPY.matcher(body);
    // Some servers start with headers of their own.
    String explanation =
        body.length() > 40 && copy.find(40) ? body.substring(0, copy.start()) : body;
    Optional<String> fields =
        fields(mail)
            .or(() -> Optional.of(explanation).filter(text -> RECIPIENT.matcher(text).find()));
    if (fields.filter(text -> ACTION.matcher(text).find()).isPresent()) {
      return Stream.of(fields.get().split("\n\\s*\n", -1))
          .filter(block -> FAILED.matcher(block).find())
          .findFirst()
          .map(
              block ->
                  new DeliveryReport(
                      group(STATUS, block),
                      line(group(DIAGNOSTIC, block)),
                      explanation,
                      all(RECIPIENT, block)));
    }
    String start = Plain.shorten(explanation, 1500);
    boolean delayed =
        (DELAY.matcher(mail.subject()).find() || DELAY.matcher(start).find())
            && !FINAL.matcher(start).find();
    boolean away =
        Robots.isAutomaticReply(mail.headers())
            && !isFromServer(mail)
            && !REPLY.matcher(start).find();
    if (delayed
        || away
        || isOtherReport(mail)
        || !(isFromServer(mail) || FAILURE.matcher(mail.subject() + " " + start).find())) {
      return Optional.empty();
    }
    List<String> failed =
        mail.headers().mailboxes("X-Failed-Recipients").stream().map(Mailbox::address).toList();
    return Optional.of(
        new DeliveryReport(
            group(STATUS, fields.orElse("")),
            "",
            explanation.isBlank() ? mail.subject() : explanation,
            failed));
  }

  /** Whether the mail is a standard report, or says that a mail server wrote it. */
  public static boolean isFromServer(Mail mail) {
    return SERVER.matcher(mail.headers().text("From")).find()
        || mail.headers().has("X-Failed-Recipients")
        || mail.parts().stream().anyMatch(DeliveryReport::isFields);
  }

  private static boolean isOtherReport(Mail mail) {
    String type = mail.headers().contentField("Content-Type").parameter("report-type");
    return !type.isEmpty() && !type.toLowerCase(Locale.ROOT).endsWith("delivery-status");
  }

  private static Optional<String> fields(Mail mail) throws IOException {
    for (Part part : mail.parts()) {
      if (isFields(part)) {
        return Optional.of(
            Plain.text(new String(((Part.File) part).content().first(SAMPLE), UTF_8)));
      }
    }
    return Optional.empty();
  }

  private static boolean isFields(Part part) {
    return part instanceof Part.File file
        && file.headers().contentField("Content-Type").value().endsWith("delivery-status");
  }

  /** The reason on one line, in the refusing server's own words as far as they can be told. */
  public String words() {
    if (!diagnostic.isEmpty()) {
      return Plain.shorten(diagnostic, 600);
    }
    Matcher reply = REPLY.matcher(explanation);
    String said =
        line(
            reply.find()
                ? explanation.substring(reply.start()).split("\n\\s*\n", 2)[0]
                : explanation);
    return Plain.shorten(
            (status.isEmpty() || said.contains(status) ? "" : status + " ") + said, 600)
        .strip();
  }

  private static String line(String text) {
    return Plain.line(text).replaceAll(" +", " ");
  }

  private static String group(Pattern pattern, String text) {
    return all(pattern, text).stream().findFirst().orElse("");
  }

  private static List<String> all(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(found -> found.group(1)).toList();
  }
}
