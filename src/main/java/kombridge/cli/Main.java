package kombridge.cli;

import org.slf4j.LoggerFactory;

/** The entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    if (isServe(arguments)) {
      Signals.trap();
      Thread.setDefaultUncaughtExceptionHandler(Main::die);
    }
    System.exit(Kombridge.run(arguments));
  }

  /**
   * A daemon that has lost a thread ends, so that systemd starts a whole one. That is as safe as a
   * kill, whereas an orderly stop might wait for the dead thread.
   */
  private static void die(Thread thread, Throwable cause) {
    try {
      LoggerFactory.getLogger(Main.class)
          .error("kombridge ends, since its thread '{}' has died", thread.getName(), cause);
    } finally {
      Runtime.getRuntime().halt(Exit.SOFTWARE);
    }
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
