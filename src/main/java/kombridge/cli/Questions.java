package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import kombridge.config.ConfigFile;
import org.jspecify.annotations.Nullable;

/** Asks the operator for what the options leave out. */
final class Questions {
  private final BufferedReader answers =
      new BufferedReader(new InputStreamReader(System.in, UTF_8));
  private final PrintStream out;
  private final boolean onlyIfNeeded;

  /** With {@code onlyIfNeeded}, a question that has a usual answer is not asked. */
  Questions(PrintStream out, boolean onlyIfNeeded) {
    this.out = out;
    this.onlyIfNeeded = onlyIfNeeded;
  }

  /** The option's value if it was given, else the answer, else the usual one. */
  String ask(@Nullable String given, String option, String question, @Nullable String usual)
      throws Exit, IOException {
    if (given != null || (onlyIfNeeded && usual != null)) {
      return requireNonNullElse(given, usual);
    }
    out.print(question + (usual == null || usual.isEmpty() ? "" : " [" + usual + "]") + ": ");
    out.flush();
    String answer = requireNonNullElse(answers.readLine(), "").strip();
    if (!answer.isEmpty()) {
      return answer;
    }
    if (usual == null) {
      throw new Exit(Exit.USAGE, "this question needs an answer; type one, or give " + option);
    }
    return usual;
  }

  /**
   * The first line of the file if one was given, else the answer, which a terminal does not show.
   */
  String askSecret(@Nullable Path file, String option, String question) throws Exit, IOException {
    if (file != null) {
      return ConfigFile.text(file).lines().findFirst().orElse("");
    }
    Optional<Console> console = Terminal.console();
    return console.isEmpty()
        ? ask(null, option, question, null)
        : new String(requireNonNullElse(console.get().readPassword("%s: ", question), new char[0]));
  }
}
