package kombridge.importer;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import kombridge.config.Config;
import kombridge.kom.Async;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Link;
import kombridge.mirror.ListMembership;
import kombridge.store.ExportIds;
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

  private final Outcomes outcomes;
  private final ModeratorsWork moderators;
  private final Setbacks setbacks;
  private final InHand inHand;
  private final AncestorCache ancestors = new AncestorCache();
  private final ExecutorService posting = Futures.newThread("posting");
  private final ExecutorService reading = Futures.newThread("reading mail");
  private volatile @Nullable ServerSession session;

  /** Whether it was a refusal, and not the server's going away, that ended the last connection. */
  private boolean closedHere;

  /** Whether the last step failed. Planning the same mail once more is then no progress. */
  private boolean failing;

  public Poster(Store store, Link link) {
    this.store = store;
    this.link = link;
    this.inHand = store.inHand();
    this.outcomes = new Outcomes(store);
    this.setbacks = new Setbacks(store.troubles());
    this.moderators =
        new ModeratorsWork(
            store.config().lyskom().person(), store.index(), store.removals(), store.deletions());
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
        now = recover(kom);
        session = now;
      }
      Forecast forecast = new Forecast(kom);
      boolean any =
          new ImportPipeline(
                  now,
                  store.config().lyskom().person(),
                  store.transactions(),
                  store.server(),
                  outcomes)
              .post(
                  new BatchSelector(
                      store.inbox(),
                      kom,
                      chooser(now, forecast),
                      forecast,
                      new ReadAhead(reading, store.inbox(), store.config(), inHand),
                      inHand,
                      progress),
                  posting);
      sound = true;
      setbacks.clear();
      return any;
    } catch (KomException e) {
      // With no intent left, every call has had its answer.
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

  /** Brings the store in line with the server, before any new mail. */
  private ServerSession recover(Connection kom) throws IOException {
    ServerSession fresh =
        new Recovery(kom, store.transactions(), store.server(), store.steps()).run();
    new CrashRepair(
            store.transactions(),
            store.server(),
            store.inbox(),
            store.steps(),
            store.index(),
            outcomes)
        .run(fresh, store.config().lyskom().person(), moderators);
    return fresh;
  }

  /**
   * Wires up the parts for one batch, which sees one configuration and asks for a conference once.
   */
  private ActionChooser chooser(ServerSession now, Forecast forecast) {
    Config config = store.config();
    ConferenceCache conferences = new ConferenceCache(now.kom(), config.lyskom().person());
    store.served().refresh();
    Posters posters = new Posters(store.served(), store.subscribers(), store.bans());
    Routes routes = new Routes(conferences, store.served(), posters);
    Placements placements =
        new Placements(store.index(), store.served(), posters, store.chores(), outcomes);
    ExportIds ids = ExportIds.of(store.stamps(), config, List.of());
    ReplyLinks links = new ReplyLinks(store.index(), forecast, store.stamps());
    MirrorCache mirrors = new MirrorCache(conferences, number -> ListMembership.of(store, number));
    TargetVerdicts verdicts =
        new TargetVerdicts(
            mirrors,
            new Audiences(config, conferences, links, ids, store.subscribers(), store.outbox()),
            routes,
            posters);
    return new ActionChooser(
        config,
        conferences,
        new MailParser(store.inbox(), mirrors),
        routes,
        new TriageFacts(
            conferences,
            verdicts,
            placements,
            store.served(),
            store.outbox(),
            store.stamps(),
            config,
            new Copies(store.index(), conferences.access())),
        new TextWriters(
            config,
            now.textLimit(),
            store.stamps(),
            new TextWriter.Tables(store.steps(), store.index(), store.files(), store.tidyForms()),
            new Ancestry(now.kom(), config, store.served(), ancestors, store.files(), forecast)),
        links,
        placements,
        outcomes);
  }

  /** Notes what the server tells of saves and of moderators' work, for the time after a crash. */
  public void hear(Async message) {
    if (message instanceof Async.SyncDb && isReady()) {
      store.atomically(
          () -> {
            store.server().noteSave();
            moderators.countSync();
          });
    }
    moderators.hear(message);
  }
}
