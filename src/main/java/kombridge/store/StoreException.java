package kombridge.store;

import java.sql.SQLException;
import kombridge.config.FileErrors;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/**
 * The state folder could not be read or written. Nothing was changed, and a later try may succeed.
 */
public final class StoreException extends RuntimeException {
  static final String DAMAGED =
      Store.DATABASE + " is damaged; run kombridge check to see what to do";

  StoreException(String message) {
    super(message);
  }

  StoreException(String doing, Exception cause) {
    super(doing + ": " + (isDamage(cause) ? DAMAGED : FileErrors.describe(cause)), cause);
  }

  /** Whether SQLite has met a page that makes no sense, so that no later try will succeed. */
  static boolean isDamage(@Nullable Throwable failure) {
    if (failure instanceof SQLException sql) {
      return sql.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
          || sql.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code;
    }
    return failure != null && isDamage(failure.getCause());
  }
}
