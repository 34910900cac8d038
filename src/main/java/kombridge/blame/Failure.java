package kombridge.blame;

import kombridge.mime.DeliveryReport;

/**
 * A failure of a delivery, and whose fault it is.
 *
 * @param words what the refusing server said
 */
public record Failure(Fault fault, String words) {
  /** What the relay was answering. */
  public enum Command {
    MAIL,
    RCPT,
    DATA
  }

  /** A refusal by the relay. Where its words tell nothing, the command that it refused does. */
  public static Failure atRelay(Command command, int code, String words) {
    Cause cause = causeAtRelay(command, words);
    if (code == 530 || cause.fault() == Fault.SETUP) {
      return new Failure(Fault.SETUP, words);
    }
    Fault fault =
        switch (command) {
          case MAIL -> code < 500 || cause == Cause.RATE_LIMITED ? Fault.UNKNOWN : Fault.SETUP;
          // Postfix checks the sender and the client only when it has a recipient.
          case RCPT ->
              cause == Cause.POLICY && code >= 500
                  ? Fault.SETUP
                  : cause == Cause.OTHER && (code == 550 || code == 551 || code == 553)
                      ? Fault.ADDRESS
                      : cause.fault();
          case DATA ->
              switch (cause) {
                case POLICY, OTHER -> Fault.MAIL;
                case NO_SUCH_ADDRESS -> Fault.UNKNOWN;
                default -> cause.fault();
              };
        };
    return new Failure(fault, words);
  }

  /**
   * Whether the relay's refusal is a limit on how much it takes from us. MAIL names no recipient,
   * so a deferral of it is one, unless it is about that sender.
   */
  public static boolean isLimit(Command command, int code, String words) {
    Cause cause = causeAtRelay(command, words);
    return cause == Cause.RATE_LIMITED
        || cause == Cause.SENDING_QUOTA
        || (command == Command.MAIL && code < 500 && cause.fault() != Fault.SETUP);
  }

  /** Only the reply to RCPT is about the recipient. A mailbox in any other reply is our own. */
  private static Cause causeAtRelay(Command command, String words) {
    Cause cause = Cause.of(words);
    return command == Command.RCPT
        ? cause
        : switch (cause) {
          case MAILBOX_FULL -> Cause.SENDING_QUOTA;
          case MAILBOX_CLOSED -> Cause.SENDER_REFUSED;
          default -> cause;
        };
  }

  /**
   * A report's text for people lists all that could be wrong, so it counts only as a last resort.
   */
  public static Failure of(DeliveryReport report) {
    Cause stated = Cause.of(report.diagnostic() + " " + report.status());
    Cause cause = stated == Cause.OTHER ? Cause.of(report.words()) : stated;
    return new Failure(
        (cause == Cause.OTHER ? Cause.of(report.explanation()) : cause).fault(), report.words());
  }
}
