package kombridge.cli;

/** The entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    if (isServe(arguments)) {
      Signals.trap();
    }
    System.exit(Kombridge.run(arguments));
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
