package kombridge.hosting;

/** How an address is to join a list. */
public enum Manner {
  /** With a welcome. */
  USUAL,
  /** With a welcome, and as a reader of digests. */
  DIGESTS,
  /** Without a welcome. */
  QUIET,
  /** Without a welcome, and not if it has left or is suspended: it only stands in a file. */
  LISTED
}
