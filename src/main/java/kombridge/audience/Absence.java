package kombridge.audience;

import java.time.Instant;
import java.util.Optional;
import kombridge.kom.TextNo;

/**
 * A time in which the gateway was shut out of a conference. Once it is let in again it can read
 * what was written meanwhile, but those who wrote that had reason to think that it would stay in.
 *
 * @param deniedBefore the server's next text number when the gateway was last refused, if it was
 * @param letIn when someone made the gateway a member of the closed conference, if anyone did
 */
public record Absence(Optional<TextNo> deniedBefore, Optional<Instant> letIn) {
  /** When a text was written. */
  public enum Written {
    DURING,
    AFTER,
    /** In the second in which the gateway was let in, and lyskomd has no finer times. */
    UNSURE
  }

  /**
   * Places a text that the export has not passed yet.
   *
   * @param announced whether the server told the gateway of the text, as it tells only members
   */
  public Written place(TextNo text, Instant created, boolean announced) {
    if (deniedBefore.filter(next -> text.value() < next.value()).isPresent()
        || letIn.filter(created::isBefore).isPresent()) {
      return Written.DURING;
    }
    return letIn.equals(Optional.of(created)) && !announced ? Written.UNSURE : Written.AFTER;
  }
}
