package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * Something in the store that is not as it was written.
 *
 * @param name what the operator knows it by: a mail's ID, the text of a file, or the database
 */
@API(status = INTERNAL)
public record Damage(Kind kind, String name, String reason) {
  /** What is damaged, which decides what can be done. */
  public enum Kind {
    DATABASE,
    /** A mail that waits or is held. */
    INCOMING,
    /** The copy of an imported mail, which only a crash of lyskomd makes needed. */
    IMPORTED,
    /** A mail that has not reached all its recipients. It is named by its first such delivery. */
    OUTGOING,
    KEPT_FILE
  }
}
