package kombridge.checkup;

import kombridge.oauth.Tokens;
import kombridge.store.StoreException;

/** The result of one try. The words of a warning or a failure say how to mend it. */
public record Finding(Result result, String what, String words) {
  /** How a try went. */
  public enum Result {
    OK,
    WARNING,
    FAILED
  }

  public static Finding ok(String what, String words) {
    return new Finding(Result.OK, what, words);
  }

  public static Finding warning(String what, String words) {
    return new Finding(Result.WARNING, what, words);
  }

  public static Finding failed(String what, String words) {
    return new Finding(Result.FAILED, what, words);
  }

  /** A failure to log in at a mail server. The cure is given only if the fault can be there. */
  static Finding failed(String what, String words, Exception failure, String cure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Tokens.Unavailable) {
        return failed(what, words + "; check oauth.token-url, and that this machine can reach it");
      }
      if (cause instanceof Tokens.Refused || cause instanceof StoreException) {
        return failed(what, words);
      }
    }
    return failed(what, words + "; " + cure);
  }
}
