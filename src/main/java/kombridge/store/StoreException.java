package kombridge.store;

import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/**
 * The state folder could not be read or written. Nothing was changed, and a later try may succeed.
 */
public final class StoreException extends RuntimeException {
  StoreException(String message) {
    super(message);
  }

  StoreException(String doing, Exception cause) {
    super(
        doing
            + ": "
            + (cause instanceof AccessDeniedException
                ? "permission denied for "
                : cause instanceof NoSuchFileException ? "there is no " : "")
            + cause.getMessage(),
        cause);
  }
}
