package kombridge.importer.recovery;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.store.Steps;

/**
 * Decides what a restart of lyskomd has done to a mail's texts, and what must be done about it. It
 * touches neither the server nor the store.
 */
public final class CrashTriage {
  /** What has become of a text that the gateway created. */
  enum Fate {
    THERE,
    /** It was not in the database that the server started from. */
    LOST,
    DELETED,
    /** It is gone, and a loss cannot be told from a deletion. */
    UNKNOWN
  }

  /**
   * The database that the server started from.
   *
   * @param saved when it was saved, by the server's clock
   * @param nextCreated the number that the gateway's next text gets among its own
   */
  record Loaded(Instant saved, int nextCreated) {}

  /** A step that made a text, and what the store and the server now say of that text. */
  record Made(Steps.Step step, boolean deletionHeard, boolean exists) {}

  /** What is to be done about a mail. */
  sealed interface Remedy {}

  /** The mail stays as it is. */
  record Leave() implements Remedy {}

  /** The mail is held, since importing it again might undo a moderator's work. */
  record Doubt(List<Steps.Step> missing) implements Remedy {}

  /**
   * The mail is posted again, which makes the missing texts and restores links and aux-items.
   *
   * @param targets the mail's conferences, less those that it has been taken out of
   */
  record Redo(List<Steps.Step> missing, List<ConfNo> targets) implements Remedy {}

  private CrashTriage() {}

  static Fate fate(Made text, Steps.Exposed mail, Loaded database) {
    if (text.deletionHeard()) {
      return Fate.DELETED;
    }
    if (text.exists()) {
      return Fate.THERE;
    }
    // The server numbers each person's texts, so one past the last that it has was never saved.
    if (text.step().createdNo() >= database.nextCreated()
        || mail.began().isAfter(database.saved())) {
      return Fate.LOST;
    }
    return mail.saved() ? Fate.DELETED : Fate.UNKNOWN;
  }

  /**
   * The remedy for a mail that made these texts, of which the first is its main text.
   *
   * @param takenOut the conferences that the main text has been heard to be taken out of
   */
  static Remedy remedy(
      Steps.Exposed mail, List<Made> texts, Set<ConfNo> takenOut, Loaded database) {
    List<Fate> fates = texts.stream().map(text -> fate(text, mail, database)).toList();
    if (fates.get(0) == Fate.DELETED) {
      return new Leave();
    }
    List<Steps.Step> missing =
        IntStream.range(0, texts.size())
            .filter(i -> fates.get(i) == Fate.LOST || fates.get(i) == Fate.UNKNOWN)
            .mapToObj(i -> texts.get(i).step())
            .toList();
    List<ConfNo> targets =
        mail.entry().targets().stream().filter(target -> !takenOut.contains(target)).toList();
    if (fates.contains(Fate.UNKNOWN) || (targets.isEmpty() && !missing.isEmpty())) {
      return new Doubt(missing);
    }
    return targets.isEmpty() || (missing.isEmpty() && !isRecent(mail, database))
        ? new Leave()
        : new Redo(missing, targets);
  }

  /** Whether some of the calls for the mail may have come after the save. */
  private static boolean isRecent(Steps.Exposed mail, Loaded database) {
    return !mail.ended().isBefore(database.saved());
  }
}
