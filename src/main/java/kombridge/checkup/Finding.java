package kombridge.checkup;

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
}
