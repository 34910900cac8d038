package kombridge.config;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import org.apiguardian.api.API;

/** Words for a failure to use a file. For the two usual ones, the JDK gives only the path. */
@API(status = INTERNAL)
public final class FileErrors {
  private FileErrors() {}

  /** The cause alone, such as "permission denied", for a message that names the file itself. */
  static String reason(Throwable failure) {
    return unsaid(failure).orElse(String.valueOf(failure.getMessage()));
  }

  /** The failure's message, with the cause added where that has only the path. */
  public static String describe(Throwable failure) {
    return failure.getMessage() + unsaid(failure).map(cause -> ": " + cause).orElse("");
  }

  /** The reason that the queue shows for work that has failed, whether on a file or not. */
  public static String ofWork(Throwable failure) {
    return failure instanceof IOException ? describe(failure) : "internal error: " + failure;
  }

  private static Optional<String> unsaid(Throwable failure) {
    if (failure instanceof NoSuchFileException) {
      return Optional.of("no such file");
    }
    return failure instanceof AccessDeniedException
        ? Optional.of("permission denied")
        : Optional.empty();
  }
}
