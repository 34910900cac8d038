package kombridge.exporter;

import java.io.IOException;
import java.util.Optional;
import kombridge.config.FileErrors;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Changes;
import kombridge.store.Chores;
import kombridge.store.InHand;
import kombridge.store.Patience;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands one text to its outlet. A text that fails is set aside, so that it holds up no other. */
final class TextTaker {
  private static final Logger LOG = LoggerFactory.getLogger(TextTaker.class);

  private Optional<TextNo> brokeAt = Optional.empty();
  private int breaks;

  private final Store store;
  private final Regret regret;

  TextTaker(Store store) {
    this.store = store;
    this.regret = new Regret(store);
  }

  /** Empty for a text that is gone, or is the gateway's own. */
  Optional<Changes> take(Connection kom, Outlet outlet, ConfNo conference, TextNo text)
      throws IOException {
    return attempt(
        kom,
        regret.atFirstSight(outlet),
        new Chores.Chore(0, Chores.Kind.EXPORT, text.value(), conference));
  }

  /** Takes a text that has waited or was set aside, unless it has left the conference since. */
  void retry(Connection kom, Outlet outlet, Chores.Chore chore) throws IOException {
    TextNo number = new TextNo((int) chore.about());
    // It may have left as a part of an earlier text in the same round.
    if (store.chores().dueAt(number, chore.conference()).isEmpty()) {
      return;
    }
    Changes withdrawn =
        () -> {
          store.cursors().forgetSeen(chore.conference(), number);
          store.afterCommit(
              () ->
                  LOG.info(
                      "text {} is not sent, since it is no longer in conference {}",
                      number,
                      chore.conference()));
        };
    Outlet ifStillThere =
        (connection, conference, text, stat) ->
            stat.recipients().contains(conference)
                ? regret.whenDue(outlet).take(connection, conference, text, stat)
                : withdrawn;
    Changes result = attempt(kom, ifStillThere, chore).orElse(withdrawn);
    store.atomically(
        () -> {
          store.chores().remove(chore);
          result.run();
        });
  }

  private Optional<Changes> attempt(Connection kom, Outlet outlet, Chores.Chore chore)
      throws IOException {
    TextNo text = new TextNo((int) chore.about());
    try {
      Optional<TextStat> stat =
          new Access(kom)
              .text(text)
              .filter(found -> !found.author().equals(store.config().lyskom().person()));
      return stat.isEmpty()
          ? Optional.empty()
          : Optional.of(
              store
                      .inHand()
                      .during(
                          InHand.Job.EXPORT,
                          chore.about(),
                          () -> outlet.take(kom, chore.conference(), text, stat.get()))
                  ::run);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      int inARow = brokeAt.equals(Optional.of(text)) ? breaks + 1 : 1;
      Patience.Next next = Patience.EXPORT.after(e, kom.isOpen(), 0, inARow);
      if (next != Patience.Next.WAIT && !kom.isOpen()) {
        brokeAt = Optional.of(text);
        breaks = inARow;
      }
      if (next != Patience.Next.GIVE_UP) {
        throw e;
      }
      if (!(e instanceof IOException)) {
        LOG.error("text {} met an internal error", text, e);
      }
      return Optional.of(() -> setAside(chore, FileErrors.ofWork(e)));
    }
  }

  private void setAside(Chores.Chore chore, String reason) {
    String label = store.chores().setAside(chore, reason).label();
    store.afterCommit(
        () ->
            LOG.warn(
                "text {} in conference {} cannot be mailed, and is set aside as {}: {}",
                chore.about(),
                chore.conference(),
                label,
                reason));
  }
}
