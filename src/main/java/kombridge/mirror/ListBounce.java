package kombridge.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.mime.Mail;
import kombridge.mime.Mailbox;
import kombridge.mime.Part;
import kombridge.mime.Plain;
import kombridge.mime.Robots;
import org.apiguardian.api.API;

/**
 * A report that mail has failed for good.
 *
 * @param words the reason, as the refusing server gave it where the report says
 * @param recipients whom it failed for; empty if the report does not say so in a standard way
 */
@API(status = INTERNAL)
public record ListBounce(String words, List<String> recipients) {
  private static final Pattern RECIPIENT =
      Pattern.compile("(?im)^(?:Final|Original)-Recipient:[^;\\n]*;\\s*<?([^\\s<>]+)");
  private static final Pattern DIAGNOSTIC =
      Pattern.compile("(?im)^Diagnostic-Code:(?:[^;\\n]*;)?(.*(?:\\n[ \\t].*){0,10})");

  /** Empty for any other mail, such as a warning of a delay. */
  public static Optional<ListBounce> read(Mail mail) throws IOException {
    Optional<String> failure = Robots.permanentFailure(mail);
    if (failure.isEmpty()) {
      return Optional.empty();
    }
    for (Part part : mail.parts()) {
      if (part instanceof Part.File file
          && file.headers().contentField("Content-Type").value().endsWith("delivery-status")) {
        try (InputStream in = file.content().open()) {
          return Optional.of(
              fromReport(Plain.text(new String(in.readNBytes(1 << 16), UTF_8)), failure.get()));
        }
      }
    }
    // A bounce in plain text ends with a copy of the mail, which only its author should be shown.
    String reason =
        mail.body()
            .lines()
            .takeWhile(
                line -> !line.matches("(?i)(Received|Return-Path|Message-ID|X-Kombridge-Loop):.*"))
            .collect(joining(" "));
    return Optional.of(
        new ListBounce(
            line(failure.get() + ": " + reason),
            mail.headers().mailboxes("X-Failed-Recipients").stream()
                .map(Mailbox::address)
                .toList()));
  }

  private static ListBounce fromReport(String report, String status) {
    Matcher diagnostic = DIAGNOSTIC.matcher(report);
    return new ListBounce(
        diagnostic.find() ? line(diagnostic.group(1)) : status,
        RECIPIENT.matcher(report).results().map(found -> found.group(1)).toList());
  }

  private static String line(String words) {
    return Plain.shorten(Plain.line(words).replaceAll(" +", " "), 600);
  }

  /**
   * Whether it may be the list that was not reached. Some servers also send a post's author the
   * bounce that is about one of the list's members.
   */
  public boolean mayConcern(ListAddress list) {
    return recipients.isEmpty() || recipients.stream().anyMatch(list::owns);
  }
}
