package kombridge.exporter;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Store;

/**
 * Gives an author the time in {@code send-after} to delete a text, or to give it attachments. A
 * text that waits is a chore, so it outlives a restart, and it is read from the server only when it
 * leaves.
 */
final class Regret {
  /** How many of the other waiting texts are checked for being a text's parts. */
  private static final int NEAR = 20;

  private final Store store;

  Regret(Store store) {
    this.store = store;
  }

  /** The outlet, for a text that has just been found. */
  Outlet atFirstSight(Outlet outlet) {
    return (kom, conference, text, stat) -> {
      // A copy by mx-cc waits as long as its text does in any conference.
      Duration wait =
          (conference.equals(store.config().lyskom().person())
                  ? stat.recipients().stream()
                  : Stream.of(conference))
              .flatMap(number -> store.served().get(number).stream())
              .map(found -> found.hosting().sendAfter())
              .max(Duration::compareTo)
              .orElse(Duration.ZERO);
      return wait.isZero()
          ? outlet.take(kom, conference, text, stat)
          : () -> store.chores().addExport(text, conference, store.clock().instant().plus(wait));
    };
  }

  /**
   * The outlet, for a text whose time has come. A part that is older than its main text waits for
   * that.
   */
  Outlet whenDue(Outlet outlet) {
    return (kom, conference, text, stat) -> {
      Optional<TextNo> main = stat.owner();
      Optional<Instant> due = main.flatMap(number -> store.chores().dueAt(number, conference));
      return due.isPresent()
              && new Access(kom)
                  .text(main.get())
                  .filter(found -> found.owner().isEmpty())
                  .isPresent()
          ? () -> store.chores().addExport(text, conference, due.get().plusMillis(1))
          : outlet.take(kom, conference, text, stat);
    };
  }

  /**
   * The author's own texts in the conference that they have marked as its parts, and that have not
   * left.
   */
  Map<TextNo, TextStat> partsOf(Connection kom, Conference conference, TextNo main, TextStat stat)
      throws IOException {
    Map<TextNo, TextStat> parts = new TreeMap<>(Comparator.comparingInt(TextNo::value));
    if (conference.hosting().sendAfter().isZero() || stat.author().equals(ConfNo.NONE)) {
      return parts;
    }
    ConfNo number = conference.number();
    for (TextNo text :
        Stream.concat(
                stat.children().stream(), store.chores().waitingNear(main, number, NEAR).stream())
            .distinct()
            .toList()) {
      if (!text.equals(main)
          && (store.chores().dueAt(text, number).isPresent()
              || !store.cursors().hasSeen(number, text))) {
        new Access(kom)
            .text(text)
            .filter(
                part ->
                    part.author().equals(stat.author())
                        && part.byAuthor().recipients().contains(number)
                        && part.owner().equals(Optional.of(main)))
            .ifPresent(part -> parts.put(text, part));
      }
    }
    return parts;
  }

  /** Keeps a part from leaving by itself too. */
  void noteEnclosed(ConfNo conference, TextNo part) {
    store.chores().removeExport(part, conference);
    store.cursors().noteSeen(conference, part);
  }
}
