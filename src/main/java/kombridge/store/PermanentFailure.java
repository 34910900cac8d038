package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apiguardian.api.API;

/** One mail or file cannot be used, and no further try will change that. All else may go on. */
@API(status = INTERNAL)
public final class PermanentFailure extends IOException {
  PermanentFailure(String reason) {
    super(reason);
  }

  /** Fails unless the file is there, and has the length that it was written with. */
  static void unlessLengthIs(long size, Path file) throws IOException {
    long found;
    try {
      found = Files.size(file);
    } catch (NoSuchFileException e) {
      throw new PermanentFailure("damaged: " + file + " is missing");
    }
    if (found != size) {
      throw new PermanentFailure("damaged: " + file + " has " + found + " bytes, not " + size);
    }
  }
}
