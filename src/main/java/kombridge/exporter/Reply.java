package kombridge.exporter;

import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.store.Delivery;

/** What the relay said of one mail, and whose fault it is if the mail was not sent. */
record Reply(Delivery.State outcome, Fault fault, Reach reach, String words) {
  /** Which mail would get the same reply now. */
  enum Reach {
    /** The reply is about this delivery. */
    DELIVERY,
    /** It is a limit or a breakdown, but the relay knew the recipient, who may be the cause. */
    PERHAPS_ALL,
    /** It is a limit, and came before any recipient was named. */
    ALL
  }

  static Reply sent(String words) {
    return new Reply(Delivery.State.SENT, Fault.UNKNOWN, Reach.DELIVERY, words);
  }

  /** The delivery is to be tried again, and nobody is at fault. */
  static Reply later(Reach reach, String words) {
    return new Reply(Delivery.State.WAITING, Fault.UNKNOWN, reach, words);
  }

  /** A limit passes, and the operator can mend our set-up, so the mail waits for both. */
  static Reply refusal(Failure.Command command, int code, String words) {
    Fault fault = Failure.atRelay(command, code, words).fault();
    boolean limit = Failure.isLimit(command, code, words);
    return new Reply(
        code < 500 || limit || fault == Fault.SETUP
            ? Delivery.State.WAITING
            : Delivery.State.FAILED,
        fault,
        !limit ? Reach.DELIVERY : command == Failure.Command.MAIL ? Reach.ALL : Reach.PERHAPS_ALL,
        words);
  }
}
