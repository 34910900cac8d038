package kombridge.importer;

import java.io.IOException;

/** A conference takes no texts from the gateway. The message says why, in words for the sender. */
final class Unwritable extends IOException {
  /** What has become of the conference. */
  enum Kind {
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

  Kind kind() {
    return kind;
  }

  String words() {
    return String.valueOf(getMessage());
  }
}
