package kombridge.kom;

/** Refusals from lyskomd as values, for the tests of decisions in other packages. */
public final class KomExceptions {
  private KomExceptions() {}

  /** The server holds all the texts that it may. */
  public static KomException temporary() {
    return new KomException("create-text", 19, 0);
  }

  /** Permission is denied. */
  public static KomException lasting() {
    return new KomException("create-text", 12, 0);
  }
}
