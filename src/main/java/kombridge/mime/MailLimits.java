package kombridge.mime;

/**
 * All limits of the parser.
 *
 * @param headerBytes for the headers of the mail, and of each part
 * @param bodyBytes text past this is not refused, but treated as a file
 */
public record MailLimits(int headerBytes, int nesting, int parts, int received, int bodyBytes) {
  /** For what is small, or has passed the stated limits already. */
  public static final MailLimits LOOSE =
      new MailLimits(Integer.MAX_VALUE, 500, 1_000_000, Integer.MAX_VALUE, 8_000_000);
}
