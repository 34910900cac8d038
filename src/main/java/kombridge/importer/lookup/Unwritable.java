package kombridge.importer.lookup;

import java.io.IOException;

/** A conference takes no texts from the gateway. The message says why. */
public final class Unwritable extends IOException {
  /** What has become of the conference. */
  public enum Kind {
    MISSING,
    REFUSES,
    /** It redirects to a mail address. */
    MOVED
  }

  private final Kind kind;

  Unwritable(Kind kind, String words) {
    super(words);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public String words() {
    return String.valueOf(getMessage());
  }
}
