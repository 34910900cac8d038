package kombridge.importer;

import java.io.IOException;
import kombridge.kom.Async;
import kombridge.kom.Connection;
import kombridge.kom.Link;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * Turns the mail in the inbox into texts, in the order of arrival and each exactly once. Its
 * process must hold {@link StateLock.Purpose#POSTING}, and nothing else may use its link.
 */
public final class Poster {

  private record Prepared(Connection kom, Recovery.Footing footing) {}

  private final Store store;
  private final Link link;

  private volatile @Nullable Prepared prepared;

  public Poster(Store store, Link link) {
    this.store = store;
    this.link = link;
  }

  /** Whether it is connected, and has checked the server for losses. */
  public boolean isReady() {
    Prepared now = prepared;
    return now != null && now.kom.isOpen();
  }

  /** Posts some of what waits. False if nothing did. After a failure, calling again is safe. */
  public boolean step() throws IOException {
    Connection kom = link.get();
    boolean sound = false;
    try {
      Prepared now = prepared;
      if (now == null || now.kom != kom) {
        now = new Prepared(kom, new Recovery(store, kom).run());
        prepared = now;
      }
      boolean any = new ImportPipeline(store, kom, now.footing).post();
      sound = true;
      return any;
    } finally {
      // What was sent and never answered is sorted out on a new connection.
      if (!sound) {
        kom.close();
      }
    }
  }

  /** Notes what the server tells of saves and of moderators' work, for the time after a crash. */
  public void hear(Async message) {
    if (message instanceof Async.SyncDb && isReady()) {
      store.server().noteSave();
    } else if (message instanceof Async.DeletedText deleted
        && deleted.author().equals(store.config().lyskom().person())) {
      store.index().noteDeleted(deleted.text());
    } else if (message instanceof Async.SubRecipient removal) {
      store.index().noteRemoved(removal.text(), removal.conference(), true);
    } else if (message instanceof Async.NewRecipient addition) {
      store.index().noteRemoved(addition.text(), addition.conference(), false);
    }
  }
}
