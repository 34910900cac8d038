package kombridge.exporter;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.blame.Failure;

/**
 * Matches the relay's replies to our commands. SMTP does that by order alone, so after a line too
 * many or too few, each reply is taken for another command's. Only two things prove that the
 * replies so far were in step: a 354 in its place, and a single reply to QUIT.
 */
final class Conversation {
  /** What is answered, and the codes that say yes to it. Any step may also be refused. */
  enum Step {
    MAIL("MAIL", Failure.Command.MAIL, 250),
    RCPT("RCPT", Failure.Command.RCPT, 250, 251, 252),
    DATA("DATA", Failure.Command.DATA, 354),
    DOT("the end of the mail", Failure.Command.DATA, 250),
    RSET("RSET", Failure.Command.MAIL, 250);

    private final String name;
    private final Failure.Command command;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<Integer> good;

    Step(String name, Failure.Command command, Integer... good) {
      this.name = name;
      this.command = command;
      this.good = Set.of(good);
    }
  }

  /** RFC 5321's time. The relay may be scanning the mail, and a second try would send it twice. */
  private static final Duration FINAL_DOT = Duration.ofMinutes(10);

  private final RelayTransport transport;
  private Optional<String> confusion = Optional.empty();
  private boolean objected;
  private boolean over;

  Conversation(RelayTransport transport) {
    this.transport = transport;
  }

  /** What showed that the replies are out of step, or that one is missing. */
  Optional<String> confusion() {
    return confusion;
  }

  /**
   * Whether any reply since the last accepted mail has been other than 2xx. If not, that mail was
   * accepted whichever of the replies was its own.
   */
  boolean hasObjected() {
    return objected;
  }

  /** Whether no further command can be given. */
  boolean isOver() {
    return over;
  }

  void end() {
    over = true;
  }

  void say(List<String> commands) throws MessagingException {
    try {
      transport.say(commands);
    } catch (MessagingException e) {
      over = true;
      throw e;
    }
  }

  /** Sends all of a mail but its final dot. */
  void sayMail(InputStream mail) throws IOException, MessagingException {
    over = true;
    transport.sayMail(mail);
    over = false;
  }

  /**
   * The reply to a step: {@link Reply#sent} for any yes.
   *
   * @throws MessagingException if the relay hangs up or is out of step
   */
  Reply hear(Step step) throws MessagingException {
    RelayTransport.Answer answer;
    try {
      answer = next(step == Step.DOT ? FINAL_DOT : Duration.ZERO);
    } catch (MessagingException e) {
      over = true;
      if (e.getCause() instanceof SocketTimeoutException) {
        confusion = Optional.of("no reply to " + step.name);
      }
      throw e;
    }
    if (step.good.contains(answer.code())) {
      objected &= step != Step.DOT;
      return Reply.sent(answer.words());
    }
    if (answer.code() >= 400 && answer.code() < 600) {
      return Reply.refusal(step.command, answer.code(), answer.words());
    }
    over = true;
    confusion = Optional.of(outOfStep(step.name, answer));
    throw new MessagingException(confusion.get());
  }

  /** Says QUIT, and notes a {@link #confusion} if more than one reply is left. */
  void quit() {
    over = true;
    try {
      transport.say(List.of("QUIT"));
      RelayTransport.Answer first = next(Duration.ZERO);
      if (first.code() != 221) {
        next(Duration.ZERO);
        confusion = Optional.of(outOfStep("QUIT", first));
      }
    } catch (MessagingException e) {
      // The relay has hung up, so no reply is left.
    }
  }

  private RelayTransport.Answer next(Duration patience) throws MessagingException {
    RelayTransport.Answer answer = transport.hear(patience);
    objected |= answer.code() >= 300;
    return answer;
  }

  private static String outOfStep(String command, RelayTransport.Answer answer) {
    return "the relay's replies do not match the commands: "
        + command
        + " got \""
        + answer.words()
        + "\"";
  }
}
