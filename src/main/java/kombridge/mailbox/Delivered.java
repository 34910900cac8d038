package kombridge.mailbox;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Headers;
import kombridge.mime.MailDate;
import kombridge.mime.Mailbox;

/** Reads a mail's envelope from the headers that the provider's mail server has left it in. */
final class Delivered {
  private static final List<String> FIELDS =
      List.of("Delivered-To", "X-Original-To", "X-Delivered-To", "Envelope-To", "X-Envelope-To");
  private static final Pattern FOR = Pattern.compile("(?i)\\sfor\\s+<?([^\\s<>;]{3,254})");

  private Delivered() {}

  /** The envelope sender; empty for a bounce. Only the first Return-Path is the provider's. */
  static Optional<String> from(Headers headers) {
    return headers.texts("Return-Path").stream()
        .findFirst()
        .map(path -> path.replaceAll("[<>\\s]", ""));
  }

  /**
   * Whom it was delivered to. Exchange keeps no envelope, so To and Cc count where there is none.
   */
  static List<String> to(Headers headers) {
    List<String> fields = FIELDS.stream().anyMatch(headers::has) ? FIELDS : List.of("To", "Cc");
    return Stream.concat(
            fields.stream().flatMap(name -> headers.mailboxes(name).stream()).map(Mailbox::address),
            headers.texts("Received").stream()
                .flatMap(line -> FOR.matcher(line).results())
                .map(found -> found.group(1)))
        .distinct()
        .toList();
  }

  /** When the last mail server received it. */
  static Optional<Instant> at(Headers headers) {
    String line = headers.text("Received");
    return MailDate.parse(line.substring(line.lastIndexOf(';') + 1)).map(MailDate::instant);
  }
}
