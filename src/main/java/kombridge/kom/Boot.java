package kombridge.kom;

import java.time.Instant;

/**
 * How the server started. It never changes while the server runs.
 *
 * @param saved when the database that it loaded was saved
 * @param highestText counts texts lost in a crash too
 */
public record Boot(Instant started, Instant saved, int existingTexts, TextNo highestText) {
  /** Tells boots apart, also those in the same second that had anything to lose. */
  public String id() {
    return started.getEpochSecond()
        + "/"
        + saved.getEpochSecond()
        + "/"
        + existingTexts
        + "/"
        + highestText;
  }
}
