package kombridge.blame;

/** Who is at fault when a delivery fails. That decides all that follows from the failure. */
public enum Fault {
  /** The address or its mailbox. This alone counts against a subscriber. */
  ADDRESS,
  /** The mail's size or content. The mail fails, and its author hears. */
  MAIL,
  /** Our own set-up. At the relay the mail waits, and the operator is shown. */
  SETUP,
  /** Nothing tells. The delivery fails, and nothing else follows. */
  UNKNOWN
}
