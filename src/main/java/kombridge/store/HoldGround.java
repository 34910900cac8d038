package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import kombridge.kom.ConfNo;
import org.apiguardian.api.API;

/**
 * Why a mail is {@link Entry.State#HELD}. This one table says who decides on the mail, and gives
 * the words that the queue and the log show. The names are stored, so none may change.
 */
@API(status = INTERNAL)
public enum HoldGround {
  SUBSCRIBERS_ONLY(Decider.ASKED_SUPERVISOR, "conference %s takes mail from its subscribers only"),
  MODERATED(Decider.ASKED_SUPERVISOR, "conference %s moderates the author's mail"),
  MARKED_SPAM(
      Decider.ASKED_SUPERVISOR, "conference %s has subscribers, and the mail is marked as spam"),
  ROBOTS_SUBJECT(
      Decider.ASKED_SUPERVISOR,
      "conference %s has subscribers, and the subject looks like that of an automatic reply"),
  MAYBE_LEAVING(
      Decider.ASKED_SUPERVISOR,
      "conference %s has subscribers, and the mail may be a request to unsubscribe, not a post"),
  BANNED(Decider.SUPERVISOR, "conference %s has banned the author"),
  SPAM(Decider.SUPERVISOR, "conference %s refuses spam (mx-refuse-import)"),
  HTML_ONLY(
      Decider.SUPERVISOR,
      "conference %s refuses HTML with no plain alternative (mx-refuse-import)"),
  SENDER(Decider.SUPERVISOR, "conference %s does not allow the envelope sender (aux-item 10105)"),
  PLAIN_TEXT(Decider.SUPERVISOR, "conference %s does not allow text/plain (allowed-content-type)"),
  DENIED_HEADER(Decider.SUPERVISOR, "conference %s denies the header pattern %s"),
  NO_ALLOWED_HEADER(Decider.SUPERVISOR, "conference %s has no allow pattern that matches a header"),
  UNWRITABLE(Decider.SUPERVISOR, "conference %s: %s"),
  REPLY_TO_NOBODY(
      Decider.SUPERVISOR,
      "conference %s got a private reply, but the text that it answers is anonymous or deleted; if"
          + " you release the reply, it goes into the conference"),
  NO_READER(
      Decider.OPERATOR,
      "the mail is for the supervisor of conference %s, but %s; read it with queue show --raw"),
  FILE_QUOTA(Decider.OPERATOR, "its files would exceed the quota (keep.files-size)");

  /** Who may release or drop the mail. The operator always may. */
  public enum Decider {
    /** The conference's supervisor, who gets a letter about the mail. */
    ASKED_SUPERVISOR,
    /** The conference's supervisor, who gets no letter. */
    SUPERVISOR,
    OPERATOR
  }

  private final Decider decider;
  private final String words;

  HoldGround(Decider decider, String words) {
    this.decider = decider;
    this.words = words;
  }

  public Decider decider() {
    return decider;
  }

  /** The reason in words. Only some grounds show the detail, such as the pattern that matched. */
  public String words(ConfNo conference, String detail) {
    return words.formatted(conference, detail);
  }
}
