package kombridge.cli;

/** The entry point. A mail for a running daemon is handed over before anything else is loaded. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    int status = QuickDeliver.attempt(arguments);
    if (status == QuickDeliver.NOT_DONE) {
      status = Kombridge.run(arguments);
    }
    System.exit(status);
  }
}
