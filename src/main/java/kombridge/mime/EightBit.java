package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import org.apiguardian.api.API;

/**
 * Outgoing mail with a signed 8-bit part. It is stored as it is, since a new encoding would break
 * the signature, and is encoded only for a relay that does not offer 8BITMIME (RFC 6152).
 */
@API(status = INTERNAL)
public final class EightBit {
  private static final int LONGEST_HEAD = 1 << 20;

  private EightBit() {}

  /** Whether the headers of a mail that {@link Letter} has written say that it is such a mail. */
  public static boolean isDeclared(Content mail) throws IOException {
    String start = new String(mail.first(LONGEST_HEAD), ISO_8859_1);
    int label = start.indexOf("\r\n" + SevenBit.EIGHT_BIT);
    return label >= 0 && label < start.indexOf("\r\n\r\n");
  }

  /** The whole mail, headers included, in 7 bits. */
  public static Body encoded(Content mail) {
    return out -> SevenBit.writeEntity(Outline.of(mail, MailLimits.LOOSE), true, false, out);
  }
}
