package kombridge.importer;

import java.io.IOException;
import kombridge.importer.lookup.ServerSession;
import kombridge.importer.recovery.ModeratorsWork;
import kombridge.importer.recovery.Recovery;
import kombridge.kom.Async;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.store.InHand;
import kombridge.store.StateLock;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;

/**
 * Turns the mail in the inbox into texts, in the order of arrival and each exactly once. Its
 * process must hold {@link StateLock.Purpose#POSTING}, and nothing else may use its link.
 */
public final class Poster {

  private final Store store;
  private final Link link;

  private final Wiring wiring;
  private final ModeratorsWork moderators;
  private final Setbacks setbacks;
  private final InHand inHand;
  private volatile @Nullable ServerSession session;

  /** Whether this class closed the last connection after a refusal, with the server still up. */
  private boolean closedHere;

  /** Whether the last step failed. Planning the same mail once more is then no progress. */
  private boolean failing;

  public Poster(Store store, Link link) {
    this.store = store;
    this.link = link;
    this.inHand = store.inHand();
    this.wiring = new Wiring(store);
    this.setbacks = new Setbacks(store.troubles());
    this.moderators = new ModeratorsWork(store);
  }

  /** Whether it is connected, and has checked the server for losses. */
  public boolean isReady() {
    ServerSession now = session;
    return now != null && now.kom().isOpen();
  }

  /** Posts some of what waits. False if nothing did. After a failure, calling again is safe. */
  public boolean step() throws IOException {
    Runnable progress = failing ? () -> {} : inHand::noteProgress;
    failing = true;
    boolean any = post(progress);
    failing = false;
    inHand.noteProgress();
    return any;
  }

  private boolean post(Runnable progress) throws IOException {
    // A server that has been restarted meanwhile is tried at once.
    if (isReady() || closedHere) {
      setbacks.failIfTooSoon();
    }
    Connection kom = link.get();
    boolean sound = false;
    closedHere = false;
    try {
      ServerSession now = session;
      if (now == null || now.kom() != kom) {
        now = new Recovery(store, kom).run();
        wiring.crashRepair(moderators).run(now);
        session = now;
      }
      store.served().refresh();
      boolean any = wiring.batch(now, progress).post();
      sound = true;
      setbacks.clear();
      return any;
    } catch (KomException e) {
      // The connection can be kept if no intent is left, since every call has then had its answer.
      sound = isReady() && !e.is(KomError.LOGIN_FIRST) && store.server().intent().isEmpty();
      closedHere = !sound;
      throw e.error().temporary() ? setbacks.note(e) : e;
    } finally {
      // Calls may have been sent and never answered. Recovery finds out, on a new connection.
      if (!sound) {
        kom.close();
      }
    }
  }

  /** Notes what the server tells of saves and of moderators' work, for the time after a crash. */
  public void hear(Async message) {
    if (message instanceof Async.SyncDb && isReady()) {
      moderators.noteSave();
    }
    moderators.hear(message);
  }
}
