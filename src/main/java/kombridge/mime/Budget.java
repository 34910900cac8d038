package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * The work and the memory that one mail may cost. Every reader draws on it, and a reader that runs
 * out gives up its part. Work is counted in steps and not in seconds, so a mail reads the same on
 * every machine and after a restart. A step is about as much as looking at one character.
 */
@API(status = INTERNAL)
public final class Budget {
  /** A reader has asked for more than is left. Only {@link #attempt} catches it. */
  public static final class Exhausted extends RuntimeException {
    private Exhausted() {
      super("the mail's budget is used up", null, false, false);
    }
  }

  /** Work that may run out of budget. */
  public interface Reader<T, E extends Exception> {
    T read() throws E;
  }

  /** With the usual limits, that is 400 million steps, or a few seconds. */
  private static final int STEPS_FOR_A_BODY_BYTE = 50;

  private long steps;
  private long text;
  private long unpacked;
  private int files;
  private boolean exceeded;

  /** A budget of work alone. */
  public Budget(long steps) {
    this.steps = steps;
  }

  /** A higher limit on the body buys more work, but a lower one does not take work away. */
  Budget(MailLimits limits) {
    steps =
        STEPS_FOR_A_BODY_BYTE * (long) Math.max(limits.bodyBytes(), MailLimits.LOOSE.bodyBytes());
    text = limits.bodyBytes();
    unpacked = 2L * limits.bodyBytes();
    files = limits.parts();
  }

  /**
   * The reader's result; empty if it ran out. Its work stays spent then, but the text that it held
   * is free again.
   */
  public <T, E extends Exception> Optional<T> attempt(Reader<T, E> reader) throws E {
    long before = text;
    try {
      return Optional.of(reader.read());
    } catch (Exhausted e) {
      text = before;
      exceeded = true;
      return Optional.empty();
    }
  }

  /** Pays for work that is about to be done, or ends the attempt. */
  public void work(long count) {
    steps -= count;
    check(steps >= 0);
  }

  /** Pays for work that is about to be done. False if it must be left undone. */
  boolean affords(long count) {
    steps -= count;
    exceeded |= steps < 0;
    return steps >= 0;
  }

  /** Pays for work that is done in any case, since the limits on memory bound it. */
  void charge(long count) {
    steps -= count;
  }

  /** Ends the attempt unless so much text can still be held in memory. */
  void needsText(long bytes) {
    check(bytes <= text);
  }

  /** Pays for text that is held in memory, or ends the attempt. */
  void holdText(long bytes) {
    needsText(bytes);
    text -= bytes;
  }

  /** Pays for what is unpacked into memory, or ends the attempt. It is never given back. */
  void unpack(long bytes) {
    check(bytes <= unpacked);
    unpacked -= bytes;
    work(bytes);
  }

  /** Counts files that are found inside a part. False if the mail would then have too many. */
  boolean takesFiles(int count) {
    boolean room = count <= files;
    files -= room ? count : 0;
    return room;
  }

  /** The stream, with each byte that it gives paid for as unpacked. */
  InputStream unpacking(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read() throws IOException {
        unpack(1);
        return super.read();
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        unpack(Math.max(count, 0));
        return count;
      }
    };
  }

  /** The text, with a step paid for each look at it. That bounds a pattern that backtracks. */
  public CharSequence metered(String characters) {
    return new CharSequence() {
      @Override
      public char charAt(int index) {
        work(1);
        return characters.charAt(index);
      }

      @Override
      public int length() {
        return characters.length();
      }

      @Override
      public CharSequence subSequence(int start, int end) {
        return characters.substring(start, end);
      }

      @Override
      public String toString() {
        return characters;
      }
    };
  }

  /** What later readers of the mail may use: nothing, once any attempt has run out. */
  long stepsLeft() {
    return exceeded ? 0 : Math.max(steps, 0);
  }

  private static void check(boolean affordable) {
    if (!affordable) {
      throw new Exhausted();
    }
  }
}
