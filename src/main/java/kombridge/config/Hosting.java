package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * How a conference behaves as a list.
 *
 * @param replyToAuthor whether a plain reply to a passed-on mail goes to its author, not the list
 * @param subjectPrefix empty for none
 * @param fromAnyone whether strangers' mail is passed on too
 * @param moderated whether all mail is held for the supervisor
 * @param digestSize a digest is sent when so many bytes have gathered
 */
@API(status = INTERNAL)
public record Hosting(
    boolean replyToAuthor,
    String subjectPrefix,
    boolean fromAnyone,
    boolean moderated,
    long digestSize) {
  public static final Hosting DEFAULT = new Hosting(false, "", false, false, 200_000);

  /** With the settings that can be changed in the store. */
  public Hosting with(boolean fromAnyone, boolean moderated) {
    return new Hosting(replyToAuthor, subjectPrefix, fromAnyone, moderated, digestSize);
  }
}
