package kombridge.daemon;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import kombridge.alerts.Alerter;
import kombridge.commands.LetterCommands;
import kombridge.commands.MessageCommands;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.digest.Digester;
import kombridge.digest.Withdrawals;
import kombridge.exporter.Courier;
import kombridge.exporter.Follower;
import kombridge.haver.Announcer;
import kombridge.hosting.Operations;
import kombridge.importer.Downloads;
import kombridge.importer.Intake;
import kombridge.importer.Poster;
import kombridge.importer.Router;
import kombridge.importer.Sweeper;
import kombridge.kom.Async;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.Link;
import kombridge.lists.Clerk;
import kombridge.mailbox.Fetcher;
import kombridge.mailbox.LeftMail;
import kombridge.mirror.ListMembership;
import kombridge.oauth.Tokens;
import kombridge.personal.ConferenceOutlet;
import kombridge.personal.LetterOutlet;
import kombridge.store.Bell;
import kombridge.store.Entry;
import kombridge.store.StateLock;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.store.Troubles;
import kombridge.web.Health;
import kombridge.web.MonitorRoutes;
import kombridge.web.PublicRoutes;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The running gateway. It keeps four connections to lyskomd: one that only posts, so that it can be
 * cut off after a break; one that only listens, so that no reply waits behind a message; one for
 * reading; and one for questions that a sender waits on, which gives up soon.
 */
@API(status = INTERNAL)
public final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final Duration POLL = Duration.ofSeconds(1);
  private static final Duration QUICK = Duration.ofSeconds(3);

  private static final Duration GRACE = Duration.ofSeconds(10);

  private final Store store;
  private final AtomicReference<Config> config;
  private final Link posting;
  private final Link reading;
  private final Link listening;
  private final Link asking;
  private final Poster poster;
  private final BurstWait burst;
  private final Follower follower;
  private final Courier courier;
  private final MessageCommands commands;
  private final Operations operations;
  private final Announcer announcer;
  private final Downloads downloads;
  private final Fetcher fetcher;
  private final Listeners listeners = new Listeners();
  private final List<Worker> workers = new CopyOnWriteArrayList<>();
  private volatile boolean stopping;

  /** The store must read its configuration from the same reference. */
  public Daemon(Store store, AtomicReference<Config> config) {
    this.store = store;
    this.config = config;
    posting = new Link(() -> Login.open(store));
    reading = new Link(() -> Login.open(store));
    asking = new Link(() -> Login.open(store, QUICK, true));
    listening = new Link(this::listen);
    poster = new Poster(store, posting);
    burst =
        new BurstWait(
            most -> store.inbox().line(most).stream().map(Entry::id).toList(),
            time -> LockSupport.parkNanos(time.toNanos()));
    operations = Operations.of(store);
    follower =
        new Follower(
            store,
            reading,
            LetterCommands.before(new LetterOutlet(store, operations.notices()), store),
            new ConferenceOutlet(store, operations.notices()));
    courier = new Courier(store, () -> stopping);
    announcer = new Announcer(store, reading);
    commands = MessageCommands.of(store, reading);
    downloads = new Downloads(store, asking::current);
    fetcher =
        new Fetcher(
            store, new Tokens(store), new LeftMail(store, operations.notices(), asking::current));
  }

  /**
   * Returns when the listeners are up and, if lyskomd answers, nothing that it gets will be missed.
   */
  public void start() throws IOException, ConfigException {
    adopt(store.config());
    store
        .served()
        .all()
        .forEach(
            conference ->
                ListMembership.of(store, conference.number())
                    .ifPresent(ListMembership::claimStanding));
    store.troubles().clear(Troubles.Kind.WORK);
    store.outbox().endDeferrals();
    try {
      asking.get();
      listening.get();
      follower.placeCursors();
    } catch (Login.ForeignStore e) {
      throw e;
    } catch (IOException e) {
      LOG.warn("mail is accepted, and waits until lyskomd can be used: {}", e.getMessage());
    }
    listeners.start(
        store::config,
        new Intake(store, new Router(store, asking::current)),
        new PublicRoutes(store, downloads, asking::current),
        new MonitorRoutes(store, this::health));

    Clerk clerk = new Clerk(store, reading);
    workers.add(new Worker("the connection to lyskomd", new Bell(), POLL, this::watch));
    workers.add(new Worker("import", store.inbox().bell(), POLL.dividedBy(4), this::post));
    workers.add(new Worker("export", follower.bell(), POLL, follower::step));
    workers.add(new Worker("relaying", store.outbox().bell(), POLL.dividedBy(4), courier::step));
    workers.add(
        new Worker(
            "passing on posts and sending notices", store.chores().bell(), POLL, clerk::step));
    workers.add(new Worker("answering commands", commands.bell(), POLL, commands::step));
    workers.add(new Worker("announcing", new Bell(), POLL.dividedBy(4), announcer::step));
    Digester digester =
        new Digester(store, conference -> Withdrawals.drop(store, reading.get(), conference));
    workers.add(
        new Worker(
            "digests and reminders",
            new Bell(),
            POLL,
            () -> {
              digester.sendDue();
              operations.mails().sendDueReminders();
              return false;
            }));
    Sweeper sweeper = new Sweeper(store, downloads);
    workers.add(
        new Worker(
            "expiry",
            new Bell(),
            POLL,
            () -> {
              sweeper.step(poster);
              return false;
            }));
    workers.add(new Worker("the mailbox", new Bell(), POLL.dividedBy(4), fetcher::step));
    Alerter alerter = new Alerter(store, operations.notices());
    workers.add(new Worker("alerting", new Bell(), POLL, () -> alert(alerter)));
    workers.forEach(Worker::start);
    fetcher.awaitFirstTry(GRACE);
  }

  private void adopt(Config file) {
    operations.configured().adopt(file);
    operations.configured().barred(file).forEach(LOG::warn);
    store.alerts().noteLoaded(file.conferenceDigests());
  }

  private boolean post() throws IOException {
    burst.await();
    return poster.step();
  }

  private Connection listen() throws IOException {
    Connection kom = Login.open(store, store.config().lyskom().timeout(), false);
    try {
      kom.listen(this::hear);
    } catch (IOException e) {
      kom.close();
      throw e;
    }
    follower.lookAtAll();
    LOG.info(
        "logged in to {}:{} as person {}",
        store.config().lyskom().host(),
        store.config().lyskom().port(),
        store.config().lyskom().person());
    return kom;
  }

  private void hear(Async message) {
    follower.hear(message);
    commands.hear(message);
    announcer.hear(message);
    try {
      poster.hear(message);
    } catch (StoreException e) {
      LOG.warn("lyskomd's message {} could not be stored: {}", message, e.getMessage());
    }
  }

  /**
   * Asks lyskomd for the time, since a connection that only listens can die without being closed.
   */
  private boolean watch() throws IOException {
    try {
      asking.get();
      listening.get().call(Calls.getTime());
    } catch (IOException e) {
      store.server().setTrouble(String.valueOf(e.getMessage()));
      throw e;
    }
    store.server().setTrouble("");
    return false;
  }

  private Optional<String> failingWork() {
    return workers.stream().map(Worker::trouble).filter(words -> !words.isEmpty()).findFirst();
  }

  /** Notes any failing work in the store, where {@code status} and the alerter find it. */
  private boolean alert(Alerter alerter) {
    failingWork()
        .ifPresentOrElse(
            words -> store.troubles().note(Troubles.Kind.WORK, words),
            () -> store.troubles().clear(Troubles.Kind.WORK));
    alerter.step();
    return false;
  }

  private Health health() {
    String trouble = failingWork().orElse("");
    try {
      store.spool().probe();
      if (trouble.isEmpty()) {
        trouble = store.importStall().orElse("");
      }
      if (trouble.isEmpty() && store.troubles().get(Troubles.Kind.RELAY).isPresent()) {
        // The relay's words may name a subscriber, and /healthz has no login.
        trouble = "the relay refuses the gateway; kombridge status says why";
      }
      if (trouble.isEmpty() && store.troubles().get(Troubles.Kind.MAILBOX).isPresent()) {
        trouble = "the mailbox cannot be read; kombridge status says why";
      }
    } catch (StoreException e) {
      trouble = String.valueOf(e.getMessage());
    }
    Optional<Connection> kom = asking.current();
    try {
      Map<ConfNo, Integer> lags =
          Lags.of(
              store,
              kom.orElseThrow(() -> new IOException("not connected to lyskomd")),
              follower::mayLag);
      return new Health(trouble, true, lags);
    } catch (IOException e) {
      return new Health(
          trouble.isEmpty() ? String.valueOf(e.getMessage()) : trouble, false, Map.of());
    }
  }

  /** Whether some other process is the daemon of this store. */
  public static boolean isRunning(Store store) {
    Optional<StateLock> free = store.tryLock(StateLock.Purpose.DAEMON);
    free.ifPresent(StateLock::close);
    return free.isEmpty();
  }

  /** Reads a configuration, and tries the certificates that it names. */
  public static Config readConfig(Path file) throws ConfigException {
    Config config = ConfigFile.read(file);
    Listeners.checkCertificates(config);
    return config;
  }

  /** Takes up a changed file. If it has a mistake, nothing changes. */
  public void reload(Path file) {
    try {
      Config old = store.config();
      Config fresh = readConfig(file);
      if (!identity(fresh).equals(identity(old))) {
        throw new ConfigException(
            "a change of state-dir, or of lyskom's host, port or person, needs a restart");
      }

      adopt(fresh);
      listeners.reload(fresh);
      config.set(fresh);
      fetcher.reload();
      if (!Listeners.fixedPart(fresh).equals(Listeners.fixedPart(old))) {
        LOG.warn("the listeners keep their old addresses and limits until a restart of the daemon");
      }
    } catch (ConfigException | StoreException e) {
      String.valueOf(e.getMessage())
          .lines()
          .forEach(line -> LOG.error("not reloaded, the running configuration stays: {}", line));
      return;
    }
    try {
      store.outbox().endDeferrals();
      follower.placeCursors();
    } catch (IOException | StoreException e) {
      LOG.warn("the export of new conferences starts later: {}", e.getMessage());
    }
    LOG.info("configuration reloaded");
  }

  private static List<Object> identity(Config config) {
    return List.of(
        config.stateDir(),
        config.lyskom().host(),
        config.lyskom().port(),
        config.lyskom().person());
  }

  /** Finishes the mail in hand, on its way in and on its way out. */
  public void stop() throws InterruptedException {
    listeners.stop();
    stopping = true;
    workers.forEach(Worker::stop);
    fetcher.stop();
    Instant deadline = Instant.now().plus(GRACE);
    for (Worker worker : workers) {
      worker.join(deadline);
    }
    courier.close();
    List.of(posting, reading, asking, listening).forEach(Link::close);
  }
}
