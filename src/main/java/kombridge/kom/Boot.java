package kombridge.kom;

import java.time.Instant;

/**
 * How the server started. It never changes while the server runs.
 *
 * @param saved when the database that it loaded was saved
 * @param highestText counts texts lost in a crash too
 */
public record Boot(Instant started, Instant saved, int existingTexts, TextNo highestText) {
  /**
   * Tells boots apart, except two in one second that made no text: see {@link Access#distinctBoot}.
   */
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
