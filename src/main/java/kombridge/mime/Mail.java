package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A mail as its reader should see it.
 *
 * @param bodyHeaders the MIME headers of the first part that the body comes from
 * @param body all inline text, safe for a terminal, with LF between lines and none at the end. A
 *     patch keeps its form feeds, its DOS line ends and its last line feed.
 * @param htmlOnly whether some of the body came as HTML with no plain alternative
 * @param parts all else that the mail holds, in order
 */
public record Mail(
    Headers headers,
    Headers bodyHeaders,
    String body,
    boolean htmlOnly,
    List<Part> parts,
    @API(status = INTERNAL) Origin origin)
    implements Part {
  @API(status = INTERNAL)
  public Mail {}

  /** A mail that was not read from bytes. */
  public Mail(
      Headers headers, Headers bodyHeaders, String body, boolean htmlOnly, List<Part> parts) {
    this(
        headers,
        bodyHeaders,
        body,
        htmlOnly,
        parts,
        new Origin(
            Optional.empty(),
            List.of(),
            Optional.empty(),
            Optional.empty(),
            new Budget(MailLimits.LOOSE).stepsLeft()));
  }

  /**
   * What a mail was made from.
   *
   * @param entity the mail as it came, which no setting changes
   * @param unpacked those of its files whose content it also shows in a readable form
   * @param patchCharset the charset that the body must be written in for its patch to keep its
   *     bytes
   * @param asProse if the body has a patch: the mail as it would be if that were ordinary text
   * @param stepsLeft the work that its {@link Budget} has left; zero if a part did not fit that
   */
  @API(status = INTERNAL)
  public record Origin(
      Optional<Entity> entity,
      List<Part> unpacked,
      Optional<Charset> patchCharset,
      Optional<Mail> asProse,
      long stepsLeft) {}

  /**
   * The mail with any patch in its body cleaned like other text. Fingerprints are taken of this.
   */
  @API(status = INTERNAL)
  public Mail asProse() {
    return origin.asProse().map(prose -> with(headers, prose.body, prose.parts)).orElse(this);
  }

  /** The same mail, shown in another way. */
  @API(status = INTERNAL)
  public Mail with(Headers shown, String words, List<Part> remaining) {
    return new Mail(shown, bodyHeaders, words, htmlOnly, remaining, origin);
  }

  /**
   * Reads a mail. Whatever cannot be understood becomes a file.
   *
   * @param keepHtml whether HTML is kept as a file besides being turned into text
   * @throws LimitException if the mail is past a limit
   */
  public static Mail read(Content raw, MailLimits limits, boolean keepHtml) throws IOException {
    return new MailReader(limits, keepHtml).read(raw);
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
