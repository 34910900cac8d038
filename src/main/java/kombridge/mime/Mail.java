package kombridge.mime;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * A mail as its reader should see it.
 *
 * @param bodyHeaders the MIME headers of the first part that the body comes from
 * @param body all inline text, safe for a terminal, with LF between lines and none at the end
 * @param htmlOnly whether some of the body came as HTML with no plain alternative
 * @param parts all else that the mail holds, in order
 */
public record Mail(
    Headers headers, Headers bodyHeaders, String body, boolean htmlOnly, List<Part> parts)
    implements Part {
  /**
   * Reads a mail. Whatever cannot be understood becomes a file.
   *
   * @param keepHtml whether HTML is kept as a file besides being turned into text
   * @throws LimitException if the mail is past a limit
   */
  public static Mail read(Content raw, MailLimits limits, boolean keepHtml) throws IOException {
    return new MailReader(limits, keepHtml).mail(Outline.of(raw, limits), 0);
  }

  /** This mail's files and those of all mail within it. */
  public Stream<Part.File> files() {
    return parts.stream()
        .flatMap(part -> part instanceof Mail mail ? mail.files() : Stream.of((Part.File) part));
  }

  public String subject() {
    return headers.text("Subject");
  }
}
