package kombridge.kom;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/**
 * The server answered a call with an error. The call had no effect, and the connection is sound.
 */
public final class KomException extends IOException {
  private final KomError error;
  private final int status;

  KomException(String call, int code, int status) {
    super(
        "lyskomd refused "
            + call
            + ": "
            + name(KomError.of(code))
            + "(error "
            + code
            + ", status "
            + status
            + ")");
    this.error = KomError.of(code);
    this.status = status;
  }

  private static String name(KomError error) {
    return error == KomError.OTHER
        ? ""
        : error.name().toLowerCase(Locale.ROOT).replace('_', '-') + " ";
  }

  public KomError error() {
    return error;
  }

  /** The error's argument: for a string that is too long, the limit. */
  public int status() {
    return status;
  }

  public boolean is(KomError... errors) {
    return Arrays.asList(errors).contains(error);
  }
}
