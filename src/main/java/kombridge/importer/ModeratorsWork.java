package kombridge.importer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import kombridge.kom.Access;
import kombridge.kom.Async;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.store.Changes;
import kombridge.store.Index;
import kombridge.store.Removals;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notes when texts are deleted or taken out of a conference, and does that again to the gateway's
 * own texts if a crash of lyskomd has undone it.
 */
final class ModeratorsWork {
  private static final Logger LOG = LoggerFactory.getLogger(ModeratorsWork.class);

  private final ConfNo gateway;
  private final Index index;
  private final Removals removals;

  ModeratorsWork(ConfNo gateway, Index index, Removals removals) {
    this.gateway = gateway;
    this.index = index;
    this.removals = removals;
  }

  void hear(Async message) {
    if (message instanceof Async.DeletedText deleted && deleted.author().equals(gateway)) {
      index.noteDeleted(deleted.text());
    } else if (message instanceof Async.SubRecipient removal) {
      removals.add(new Removals.Removal(removal.text(), removal.conference()));
      index.noteRemoved(removal.text(), removal.conference(), true);
    } else if (message instanceof Async.NewRecipient addition) {
      removals.forget(new Removals.Removal(addition.text(), addition.conference()));
      index.noteRemoved(addition.text(), addition.conference(), false);
    }
  }

  /** Redoes what the new boot lacks. The changes note what it has, which no later boot can lack. */
  Changes redo(Connection kom) throws IOException {
    List<Changes> lasting = new ArrayList<>();
    for (TextNo text : index.recentlyDeleted()) {
      if (kom.callUnless(Calls.deleteText(text), KomError.NO_SUCH_TEXT, KomError.NOT_AUTHOR)
          .isPresent()) {
        LOG.warn(
            "text {} was deleted before lyskomd stopped, came back, and is deleted again", text);
      } else {
        lasting.add(() -> index.noteLasting(text));
      }
    }
    for (Removals.Removal removal : removals.all()) {
      if (isBack(removal, new Access(kom))) {
        kom.callUnless(
            Calls.subRecipient(removal.text(), removal.conference()),
            KomError.NO_SUCH_TEXT,
            KomError.NOT_RECIPIENT);
        LOG.warn(
            "text {} came back to conference {} when lyskomd restarted, and is taken out again",
            removal.text(),
            removal.conference());
      } else {
        lasting.add(() -> removals.forget(removal));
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
