package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.importer.Intake;
import kombridge.mime.Content;
import kombridge.mime.Mail;

/** Mail for tests, as strings in which each character stands for a byte. */
public final class Mails {
  private static final AtomicInteger SERIAL = new AtomicInteger();

  private Mails() {}

  /** A header replaces the usual one of its name; with no value, it takes that away. */
  public static String mail(String subject, String body, String... headers) {
    Map<String, String> fields = new LinkedHashMap<>();
    Stream.concat(
            Stream.of(
                "From: Joe Public <joe@example.com>",
                "To: " + Site.DEV,
                "Subject: " + subject,
                "Date: Tue, 03 Mar 2026 10:20:30 +0100",
                "Message-ID: <m" + SERIAL.incrementAndGet() + "@example.com>"),
            Stream.of(headers))
        .forEach(line -> fields.put(line.substring(0, line.indexOf(':')), line));
    return fields.values().stream()
            .filter(line -> !line.endsWith(":"))
            .collect(joining("\n", "", "\n\n"))
        + body
        + "\n";
  }

  public static String mail(String subject) {
    return mail(subject, "Hello.");
  }

  /** A mail with a body and further parts. */
  public static String mixed(String subject, List<String> parts, String... headers) {
    String[] entity =
        multipart(
                "mixed",
                Stream.concat(Stream.of("\nSee the files."), parts.stream()).toArray(String[]::new))
            .split("\n\n", 2);
    return mail(
        subject,
        entity[1],
        Stream.concat(Stream.of(entity[0]), Stream.of(headers)).toArray(String[]::new));
  }

  public static String multipart(String subtype, String... parts) {
    String boundary = "b" + SERIAL.incrementAndGet() + "x";
    return "Content-Type: multipart/"
        + subtype
        + "; boundary="
        + boundary
        + "\n\n"
        + Stream.of(parts).map(part -> "--" + boundary + "\n" + part + "\n").collect(joining())
        + "--"
        + boundary
        + "--";
  }

  public static String file(String type, String name, byte[] data) {
    return "Content-Type: "
        + type
        + "\nContent-Disposition: attachment; filename=\""
        + name
        + "\"\nContent-Transfer-Encoding: base64\n\n"
        + Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(data);
  }

  public static String file(String name) {
    return file("application/octet-stream", name, name.getBytes(UTF_8));
  }

  /** The content in a transfer encoding, less the line feed that {@link #mail} adds. */
  public static String encoded(String content, String encoding) {
    if (encoding.equals("base64")) {
      return Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(bytes(content));
    }
    String lines = content.replaceFirst("\n\\z", "");
    return encoding.equals("quoted-printable")
        ? Pattern.compile("[^ -<>-~\n]| (?=\n|\\z)")
            .matcher(lines)
            .replaceAll(found -> "=%02X".formatted((int) found.group().charAt(0)))
        : lines;
  }

  public static String in(String charset, String text) {
    return new String(text.getBytes(Charset.forName(charset)), ISO_8859_1);
  }

  public static String utf8(String text) {
    return in("UTF-8", text);
  }

  public static byte[] bytes(String mail) {
    return mail.getBytes(ISO_8859_1);
  }

  public static byte[] noise(int size) {
    byte[] data = new byte[size];
    new Random(size).nextBytes(data);
    return data;
  }

  public static Mail read(String mail) {
    try {
      return Mail.read(Content.of(bytes(mail)), Intake.limits(Config.Limits.DEFAULT), false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A delivery report in which the action is "failed" or "delayed". */
  public static String report(String action) {
    return report(action, action.equals("failed") ? "5.1.1" : "4.4.1", "");
  }

  /** The same with a status and further fields, and any further parts. */
  public static String report(String action, String status, String fields, String... parts) {
    String recipient =
        String.join(
            "\n",
            "Final-Recipient: rfc822; x@example.com",
            "Action: " + action,
            "Status: " + status,
            fields);
    Stream<String> own =
        Stream.of(
            "\nAbout your mail.",
            String.join(
                "\n\n",
                "Content-Type: message/delivery-status",
                "Reporting-MTA: dns; example.com",
                recipient));
    return "From: MAILER-DAEMON@example.com\nSubject: Report\n"
        + multipart(
            "report; report-type=delivery-status",
            Stream.concat(own, Stream.of(parts)).toArray(String[]::new));
  }
}
