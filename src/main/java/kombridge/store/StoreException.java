package kombridge.store;

import kombridge.config.FileErrors;

/**
 * The state folder could not be read or written. Nothing was changed, and a later try may succeed.
 */
public final class StoreException extends RuntimeException {
  StoreException(String message) {
    super(message);
  }

  StoreException(String doing, Exception cause) {
    super(doing + ": " + FileErrors.describe(cause), cause);
  }
}
