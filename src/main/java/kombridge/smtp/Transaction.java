package kombridge.smtp;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.store.Entry;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;

/** One mail's envelope, from MAIL until the end of its data or a reset. */
final class Transaction implements MessageHandler {
  private final Intake intake;
  private final String source;
  private final Runnable onEnd;
  private final List<Recipient> recipients = new ArrayList<>();
  private String sender = "";

  Transaction(Intake intake, String source, Runnable onEnd) {
    this.intake = intake;
    this.source = source;
    this.onEnd = onEnd;
  }

  @Override
  public void from(String address) {
    sender = address;
  }

  /** Takes a recipient, or leaves the transaction as it was. */
  @Override
  public void recipient(String address) throws RejectException {
    try {
      recipients.add(intake.resolve(address, recipients.size()));
    } catch (Refusal refusal) {
      String[] reply = refusal.smtpReply().split(" ", 2);
      throw new RejectException(Integer.parseInt(reply[0]), reply[1]);
    }
  }

  /** Stores the mail, and returns the ID to follow it by. */
  @Override
  public String data(InputStream in) throws IOException {
    return Entry.label(
        intake
            .accept(
                new Intake.Arrival(
                    Optional.of(sender), recipients, source, false, OptionalLong.empty()),
                in)
            .get(0));
  }

  @Override
  public void done() {
    onEnd.run();
  }
}
