package kombridge.importer.recovery;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.Boot;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.store.Changes;
import kombridge.store.Deletions;
import kombridge.store.Removals;
import kombridge.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notes when texts are deleted or taken out of a conference, and does that again to the gateway's
 * own texts if a crash of lyskomd has undone it.
 */
public final class ModeratorsWork {
  private static final Logger LOG = LoggerFactory.getLogger(ModeratorsWork.class);

  /** How far this machine's clock may be from the server's. */
  private static final Duration CLOCKS_APART = Duration.ofDays(1);

  private final Store store;
  private final ConfNo gateway;

  public ModeratorsWork(Store store) {
    this.store = store;
    this.gateway = store.config().lyskom().person();
  }

  public void hear(Async message) {
    if (message instanceof Async.DeletedText deleted && deleted.author().equals(gateway)) {
      store.deletions().add(deleted.text());
    } else if (message instanceof Async.SubRecipient removal) {
      store.removals().add(new Removals.Removal(removal.text(), removal.conference()));
      store.index().noteRemoved(removal.text(), removal.conference(), true);
    } else if (message instanceof Async.NewRecipient addition) {
      store.removals().forget(new Removals.Removal(addition.text(), addition.conference()));
      store.index().noteRemoved(addition.text(), addition.conference(), false);
    }
  }

  /** Notes that the server has announced a save. */
  public void noteSave() {
    store.atomically(
        () -> {
          store.server().noteSave();
          store.deletions().countSync();
          store.removals().countSync();
        });
  }

  /**
   * Repeats the deletions and removals that the new boot has lost. Those that it has kept are noted
   * as saved, since no later crash can undo them.
   */
  void redo(Connection kom, Boot boot) throws IOException {
    Instant since = boot.saved().minus(CLOCKS_APART);
    for (List<Deletions.Deletion> page = store.deletions().doubtful(since, new TextNo(0));
        !page.isEmpty();
        page = store.deletions().doubtful(since, page.get(page.size() - 1).text())) {
      List<Changes> changes = new ArrayList<>();
      for (Deletions.Deletion deletion : page) {
        changes.add(redo(kom, deletion));
      }
      store.atomically(Changes.all(changes));
    }
    store.atomically(takeOutAgain(kom));
  }

  private Changes redo(Connection kom, Deletions.Deletion deletion) throws IOException {
    TextNo text = deletion.text();
    if (deletion.lasting()) {
      return kom.callUnless(Calls.getTextStart(text, 0), KomError.NO_SUCH_TEXT).isPresent()
          ? () -> store.deletions().forget(text)
          : Changes.NONE;
    }
    if (kom.callUnless(Calls.deleteText(text), KomError.NO_SUCH_TEXT, KomError.NOT_AUTHOR)
        .isEmpty()) {
      return () -> store.index().noteLasting(text);
    }
    LOG.warn(
        "text {} had been deleted, but came back when lyskomd restarted: the gateway has deleted it"
            + " again",
        text);
    return Changes.NONE;
  }

  private Changes takeOutAgain(Connection kom) throws IOException {
    List<Changes> lasting = new ArrayList<>();
    for (Removals.Removal removal : store.removals().all()) {
      if (isBack(removal, new Access(kom))) {
        kom.callUnless(
            Calls.subRecipient(removal.text(), removal.conference()),
            KomError.NO_SUCH_TEXT,
            KomError.NOT_RECIPIENT);
        LOG.warn(
            "text {} had been taken out of conference {}, but came back when lyskomd restarted: the"
                + " gateway has taken it out again",
            removal.text(),
            removal.conference());
      } else {
        lasting.add(() -> store.removals().forget(removal));
      }
    }
    return Changes.all(lasting);
  }

  private boolean isBack(Removals.Removal removal, Access access) throws IOException {
    return access
        .text(removal.text())
        .filter(
            text ->
                text.author().equals(gateway) && text.recipients().contains(removal.conference()))
        .isPresent();
  }
}
