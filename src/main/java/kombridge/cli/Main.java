package kombridge.cli;

/** The entry point. A mail for a running daemon is handed over before anything else is loaded. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    if (isServe(arguments)) {
      Signals.trap();
    }
    int status = QuickDeliver.attempt(arguments);
    if (status == QuickDeliver.NOT_DONE) {
      status = Kombridge.run(arguments);
    }
    System.exit(status);
  }

  /** Only {@code --config} can stand before the command. */
  private static boolean isServe(String[] arguments) {
    int command = 0;
    if (arguments.length > 0 && arguments[0].startsWith("--config")) {
      command = arguments[0].contains("=") ? 1 : 2;
    }
    return command < arguments.length && arguments[command].equals("serve");
  }
}
