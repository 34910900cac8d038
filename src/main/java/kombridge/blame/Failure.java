package kombridge.blame;

import static org.apiguardian.api.API.Status.INTERNAL;

import kombridge.mime.DeliveryReport;
import org.apiguardian.api.API;

/**
 * A failure of a delivery, and whose fault it is.
 *
 * @param words what the refusing server said
 */
@API(status = INTERNAL)
public record Failure(Fault fault, String words) {
  /** What the relay was answering. */
  public enum Command {
    MAIL,
    RCPT,
    DATA
  }

  /** A refusal by the relay. Where its words tell nothing, the command that it refused does. */
  public static Failure atRelay(Command command, int code, String words) {
    Cause cause = Cause.of(words);
    Fault fault =
        switch (command) {
          case MAIL -> code < 500 && cause.fault() != Fault.SETUP ? Fault.UNKNOWN : Fault.SETUP;
          // Postfix checks the sender and the client only when it has a recipient.
          case RCPT ->
              code == 530 || (cause == Cause.POLICY && code >= 500)
                  ? Fault.SETUP
                  : cause == Cause.OTHER && (code == 550 || code == 551 || code == 553)
                      ? Fault.ADDRESS
                      : cause.fault();
          case DATA ->
              code == 530
                  ? Fault.SETUP
                  : cause == Cause.POLICY || cause == Cause.OTHER ? Fault.MAIL : cause.fault();
        };
    return new Failure(fault, words);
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
