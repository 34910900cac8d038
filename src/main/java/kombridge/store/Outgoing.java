package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/**
 * A mail to be sent.
 *
 * @param conference the conference that it is sent for; for personal mail, its author
 */
public record Outgoing(
    Kind kind, ConfNo conference, Optional<TextNo> text, String messageId, String subject) {
  /** Why a mail is sent. */
  public enum Kind {
    /** A text in a served conference. */
    TEXT,
    /** A subscriber's mail. */
    PASSED_ON,
    /** A person's text to someone outside. */
    PERSONAL,
    /**
     * The gateway's own words, or a single text that someone asked for. Nobody hears if it fails.
     */
    NOTICE,
    /** A request to join or leave the conference's list, or the confirmation of one. */
    @API(status = INTERNAL)
    LIST_COMMAND,
    /** Posts that have gathered for those who get digests. */
    @API(status = INTERNAL)
    DIGEST
  }
}
