package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * An outgoing mail on its way to one recipient.
 *
 * @param subscriber the subscriber's ID; zero for any other recipient
 * @param reason the relay's last word
 */
public record Delivery(
    long id,
    Outgoing mail,
    String recipient,
    long subscriber,
    State state,
    int tries,
    String reason,
    Instant queued) {
  /** Where a delivery stands. */
  public enum State {
    WAITING,
    SENT,
    FAILED,
    DROPPED,
    /** It waits for its subscriber's next digest. */
    @API(status = INTERNAL)
    GATHERED
  }

  /** The ID by which the log and the commands know a delivery. */
  public String label() {
    return "D" + id;
  }

  /** The number in a label such as {@code D12}. */
  public static Optional<Long> parseLabel(String label) {
    return label.matches("[Dd]\\d{1,18}")
        ? Optional.of(Long.valueOf(label.substring(1)))
        : Optional.empty();
  }
}
