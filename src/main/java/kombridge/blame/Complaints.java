package kombridge.blame;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.mime.Plain;

/** Reads a mail provider's report that one of its users does not want a mail (RFC 5965). */
public final class Complaints {
  private static final int SAMPLE = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("(?im)^Feedback-Type:\\s*([\\w-]+)");

  private Complaints() {}

  /**
   * The parts of the report that may tell whom the mail was sent to, the surest first. The body of
   * that mail is not among them, since it may quote someone else's link. There are none if the
   * report is about anything but abuse or opting out, such as a failure of DMARC.
   */
  public static List<String> evidence(Mail report) throws IOException {
    List<String> texts = new ArrayList<>(List.of(report.headers().text("To")));
    for (Part part : report.parts()) {
      if (part instanceof Mail enclosed) {
        texts.addAll(enclosed.headers().lines());
      } else if (part instanceof Part.File file
          && file.headers().contentField("Content-Type").value().matches("(text|message)/.*")) {
        texts.add(
            new String(file.content().first(SAMPLE), ISO_8859_1).strip().split("\\R\\R", 2)[0]);
      }
    }
    texts.add(Plain.shorten(report.body(), SAMPLE));
    boolean unwanted =
        texts.stream()
            .flatMap(text -> TYPE.matcher(text).results())
            .limit(1)
            .allMatch(type -> type.group(1).matches("(?i)abuse|opt-out"));
    return unwanted ? texts : List.of();
  }
}
