package kombridge.exporter;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Base64;
import kombridge.kom.TextNo;

/**
 * Outlook's Thread-Index, by which it threads mail: 22 bytes for the conversation, of which the
 * first six are the high bytes of its time, and then five for each reply on the way to a mail.
 */
final class ThreadIndex {
  private static final int ROOT = 22;
  private static final int STEP = 5;

  /** Longer, and its Base64 would not fit in a header's line. */
  private static final int LONGEST = ROOT + 120 * STEP;

  /** Windows counts tenths of a microsecond since 1601. */
  private static final long SECONDS_BEFORE_1970 = 11_644_473_600L;

  private ThreadIndex() {}

  /**
   * The index of a reply. It is the same whenever it is worked out, so a comment to a comment
   * continues the index that its parent left with. Empty if the parent's is malformed or full.
   */
  static String below(String parent, TextNo reply, Instant written) {
    byte[] index;
    try {
      index = Base64.getMimeDecoder().decode(parent);
    } catch (IllegalArgumentException e) {
      return "";
    }
    if (index.length < ROOT || index.length >= LONGEST) {
      return "";
    }
    long began = ByteBuffer.wrap(index).getLong() & ~0xffffL;
    long elapsed =
        Math.max(0, (written.getEpochSecond() + SECONDS_BEFORE_1970) * 10_000_000 - began);
    // The first bit tells which 31 bits of the elapsed time follow.
    int time =
        elapsed >>> 49 == 0 ? (int) (elapsed >>> 18) : (int) (elapsed >>> 23) | Integer.MIN_VALUE;
    return Base64.getEncoder()
        .encodeToString(
            ByteBuffer.allocate(index.length + STEP)
                .put(index)
                .putInt(time)
                .put((byte) reply.value())
                .array());
  }
}
