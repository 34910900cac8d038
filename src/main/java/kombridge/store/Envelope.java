package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/**
 * How a mail came, and where it is to go.
 *
 * @param sender empty for a bounce
 * @param request for {@link Kind#REQUEST}, what follows the plus sign in the address; for {@link
 *     Kind#ARCHIVE}, the mail's place in its archive
 * @param withHeaders whether the body is to start with a few of the headers
 */
public record Envelope(
    Kind kind, String sender, List<ConfNo> targets, String request, boolean withHeaders) {
  /** What is to become of a mail. */
  public enum Kind {
    /** It becomes texts, and may be passed on to subscribers. */
    MAIL,
    /** It becomes texts, and is never passed on. */
    ARCHIVE,
    /** It is no mail but a subject, a line feed and a body, from the gateway itself. */
    NOTICE,
    /** It is for the gateway: a bounce, or a wish to join or leave. */
    REQUEST,
    /** It was sent to a conference, but becomes texts for the one reader whom it concerns. */
    @API(status = INTERNAL)
    FORWARDED
  }
}
