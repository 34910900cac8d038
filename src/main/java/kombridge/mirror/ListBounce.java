package kombridge.mirror;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.blame.Failure;
import kombridge.mime.DeliveryReport;
import kombridge.mime.Mail;

/**
 * A report that mail has failed for good, in a mail to a mirrored conference.
 *
 * @param recipients whom it failed for; empty if the report does not say so in a standard way
 */
public record ListBounce(Failure failure, List<String> recipients) {
  /** Empty for any other mail, such as a warning of a delay. */
  public static Optional<ListBounce> read(Mail mail) throws IOException {
    return DeliveryReport.isFromServer(mail)
        ? DeliveryReport.read(mail)
            .map(report -> new ListBounce(Failure.of(report), report.recipients()))
        : Optional.empty();
  }

  /** The reason, as the refusing server gave it where the report says. */
  public String words() {
    return failure.words();
  }

  /**
   * Whether it may be the list that was not reached. Some servers also send a post's author the
   * bounce that is about one of the list's members.
   */
  public boolean mayConcern(ListAddress list) {
    return recipients.isEmpty() || recipients.stream().anyMatch(list::owns);
  }
}
