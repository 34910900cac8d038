package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import org.apiguardian.api.API;

/**
 * A mail in the inbox.
 *
 * @param reason why it waits, is held or came to nothing
 * @param released whether someone has released it; {@code handling} says from whose policy
 * @param failures how often it has failed for a fault of its own
 * @param breaks how often the work on it has been broken off
 * @param mainText the text that it became, or that it turned out to be already
 */
public record Entry(
    long id,
    State state,
    Instant received,
    Envelope envelope,
    long size,
    Summary summary,
    String reason,
    boolean released,
    boolean passedOn,
    int failures,
    int breaks,
    Optional<TextNo> mainText,
    @API(status = INTERNAL) Handling handling) {

  @API(status = INTERNAL)
  public Entry {}

  /**
   * An entry that no conference holds. If it is released, that is from all its targets' policies.
   */
  public Entry(
      long id,
      State state,
      Instant received,
      Envelope envelope,
      long size,
      Summary summary,
      String reason,
      boolean released,
      boolean passedOn,
      int failures,
      int breaks,
      Optional<TextNo> mainText) {
    this(
        id,
        state,
        received,
        envelope,
        size,
        summary,
        reason,
        released,
        passedOn,
        failures,
        breaks,
        mainText,
        new Handling(
            ConfNo.NONE, Optional.empty(), released ? envelope.targets() : List.of(), "", false));
  }

  /**
   * What has been settled about a mail on its way through the inbox.
   *
   * @param heldIn the conference whose supervisor decides on it while it is held; none if only the
   *     operator does
   * @param ground why it is {@link State#HELD}. For mail that release 0.2 or an earlier one held,
   *     it is known only if the supervisor was asked.
   * @param waived the conferences whose policy a release has set aside
   * @param list the outside list whose changes to the mail are undone; else empty
   * @param fromDigest whether it was taken out of that list's digest
   */
  @API(status = INTERNAL)
  public record Handling(
      ConfNo heldIn,
      Optional<HoldGround> ground,
      List<ConfNo> waived,
      String list,
      boolean fromDigest) {}

  /** The same entry, known to be this list's mail. {@link Steps#begin} stores that. */
  @API(status = INTERNAL)
  public Entry from(String list) {
    return new Entry(
        id,
        state,
        received,
        envelope,
        size,
        summary,
        reason,
        released,
        passedOn,
        failures,
        breaks,
        mainText,
        new Handling(
            handling.heldIn(), handling.ground(), handling.waived(), list, handling.fromDigest()));
  }

  /** Where a mail stands. */
  public enum State {
    WAITING,
    /** Some of its texts may exist. */
    POSTING,
    /** Turned away by a conference's policy. It expires. */
    HELD,
    /** Held because it could not be imported. It never expires. */
    FAILED,
    DONE,
    DROPPED;

    public boolean isPending() {
      return this == WAITING || this == POSTING;
    }

    public boolean isHeld() {
      return this == HELD || this == FAILED;
    }
  }

  /** What a listing shows of a mail. Each field may be empty. */
  public record Summary(String messageId, String author, String subject) {}

  /** The ID by which the log and the commands know an entry. */
  public static String label(long id) {
    return "M" + id;
  }

  public String label() {
    return label(id);
  }

  /** The number in a label such as {@code M12}. */
  public static Optional<Long> parseLabel(String label) {
    return label.matches("[Mm]\\d{1,18}")
        ? Optional.of(Long.valueOf(label.substring(1)))
        : Optional.empty();
  }

  public List<ConfNo> targets() {
    return envelope.targets();
  }
}
