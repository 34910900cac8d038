package kombridge.cli;

import java.io.IOException;
import java.nio.file.FileSystemException;
import kombridge.config.ConfigException;
import kombridge.daemon.Login;
import kombridge.importer.Refusal;
import kombridge.store.PermanentFailure;
import kombridge.store.StoreException;

/** Ends a command with a message and a status from sysexits.h. */
final class Exit extends Exception {
  static final int OK = 0;
  static final int USAGE = 64;
  static final int BAD_DATA = 65;
  static final int NO_INPUT = 66;
  static final int NO_USER = 67;
  static final int UNAVAILABLE = 69;
  static final int SOFTWARE = 70;
  static final int CANNOT_CREATE = 73;
  static final int IO_ERROR = 74;
  static final int TRY_LATER = 75;
  static final int NO_PERMISSION = 77;
  static final int CONFIG = 78;

  private final int status;

  Exit(int status, String message) {
    super(message);
    this.status = status;
  }

  /**
   * The status for a failure. A mail server keeps a mail only on 75, so {@code piped} has few
   * others.
   */
  static int statusOf(Throwable failure, boolean piped) {
    if (failure instanceof Exit exit) {
      return exit.status;
    }
    if (failure instanceof Refusal refusal) {
      return refusal.exitStatus();
    }
    if (piped) {
      return TRY_LATER;
    }
    if (failure instanceof ConfigException || failure instanceof Login.ForeignStore) {
      return CONFIG;
    }
    if (failure instanceof StoreException
        || failure instanceof PermanentFailure
        || failure instanceof FileSystemException) {
      return IO_ERROR;
    }
    return failure instanceof IOException ? UNAVAILABLE : SOFTWARE;
  }
}
