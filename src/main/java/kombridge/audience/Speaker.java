package kombridge.audience;

import java.io.IOException;
import java.util.Optional;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.mirror.ListAddress;
import kombridge.mirror.ListBounce;
import kombridge.mirror.ListNotice;

/** Who is speaking in a mail to a conference that mirrors a list. */
public sealed interface Speaker {
  /** Someone who writes to the whole list, through it or with a copy to it. */
  record Poster() implements Speaker {}

  /** Someone who writes to the conference's address alone. */
  record Correspondent() implements Speaker {}

  /** The program that runs the list. */
  record Manager(boolean maySpillSecret) implements Speaker {}

  /**
   * A mail server that reports a failure.
   *
   * @param ofList whether it may be the list that was not reached, and not one of its members
   * @param nullSender whether it came as bounces do; else it may be a report that someone passes on
   */
  record MailServer(boolean ofList, boolean nullSender) implements Speaker {}

  /** A program that answers for someone, such as a vacation notice. */
  record Responder(boolean report) implements Speaker {}

  /** {@code listHeaders} says whether the mail has the headers that the list puts on posts. */
  static Speaker of(Mail mail, String envelopeSender, ListAddress list, boolean listHeaders)
      throws IOException {
    Optional<ListNotice> notice = ListNotice.read(mail, envelopeSender, list);
    if (notice.isPresent()) {
      return new Manager(notice.get().maySpillSecret(mail));
    }
    if (listHeaders || list.sent(envelopeSender) || list.isNamedIn(mail.headers())) {
      return new Poster();
    }
    Optional<ListBounce> bounce = ListBounce.read(mail);
    if (bounce.isPresent()) {
      return new MailServer(bounce.get().mayConcern(list), envelopeSender.isEmpty());
    }
    boolean report = Robots.isReport(mail.headers());
    return report || Robots.isAutomaticReply(mail.headers())
        ? new Responder(report)
        : new Correspondent();
  }
}
