package kombridge.cli;

import java.io.Console;
import java.util.Objects;
import java.util.Optional;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Whether a person is at the other end of standard input and output. */
final class Terminal {
  private Terminal() {}

  static ProgressBarBuilder progressBar(String task, long total) {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(total)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(250);
  }

  /**
   * Some later JDKs give a console for a pipe too, and tell the difference by a method that 17
   * lacks.
   */
  static Optional<Console> console() {
    return Optional.ofNullable(System.console())
        .filter(
            console -> {
              try {
                return Objects.equals(Console.class.getMethod("isTerminal").invoke(console), true);
              } catch (ReflectiveOperationException e) {
                return true;
              }
            });
  }
}
