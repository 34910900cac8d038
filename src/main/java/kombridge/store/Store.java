package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.config.Config;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The state folder: the database, the spool, the kept files and the key. Processes may share it.
 */
public final class Store implements AutoCloseable {
  static final String DATABASE = "kombridge.db";
  static final String KEY = "key";
  static final String SPOOL = "spool";
  static final String FILES = "files";

  private static final Duration LONGEST_OPENING = Duration.ofMinutes(2);
  private static final Duration LONGEST_STALL = Duration.ofMinutes(2);

  private final Supplier<Config> config;
  private final Clock clock;
  private final Path folder;
  private final Database db;
  private final Stamps stamps;
  private final Spool spool;
  private final Chores chores;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Served served;
  private final Tally tally = new Tally();
  private @Nullable InHand inHand;

  private Store(Supplier<Config> config, Clock clock, Path folder, Stamps stamps, Database db) {
    this.config = config;
    this.clock = clock;
    this.folder = folder;
    this.db = db;
    this.stamps = stamps;
    spool = new Spool(db, folder.resolve(SPOOL));
    chores = new Chores(db, clock);
    inbox = new Inbox(db, spool, chores, clock);
    outbox = new Outbox(db, spool, clock);
    served = new Served(db, config);
  }

  /** Opens the store, and makes or migrates it if need be. The configuration may change later. */
  public static Store open(Supplier<Config> config, Clock clock) {
    Path folder = config.get().stateDir().toAbsolutePath();
    try {
      PrivateFiles.folder(folder);
      StateLock opening = StateLock.await(folder, StateLock.Purpose.OPENING, LONGEST_OPENING);
      try (opening) {
        StateFolder state = new StateFolder(folder);
        Database db = state.openDatabase();
        try {
          PrivateFiles.folder(folder.resolve(SPOOL));
          PrivateFiles.folder(folder.resolve(FILES));
          return new Store(config, clock, folder, state.loadKey(db), db);
        } catch (IOException | StoreException e) {
          db.close();
          throw e;
        }
      }
    } catch (IOException | SQLException e) {
      throw new StoreException("cannot open the store in " + folder, e);
    }
  }

  /** Opens the store for a command, whose configuration does not change. */
  @API(status = INTERNAL)
  public static Store open(Config config) {
    return open(() -> config, Clock.systemUTC());
  }

  /** Whether there is a store or a part of one, or may be one that this user cannot see. */
  public static boolean exists(Config config) {
    return Files.exists(config.stateDir().resolve(DATABASE))
        || new StateFolder(config.stateDir()).hasBeenUsed()
        || (Files.isDirectory(config.stateDir()) && !Files.isExecutable(config.stateDir()));
  }

  /** The configuration as it is now. */
  public Config config() {
    return config.get();
  }

  public Clock clock() {
    return clock;
  }

  public Stamps stamps() {
    return stamps;
  }

  public Spool spool() {
    return spool;
  }

  public Inbox inbox() {
    return inbox;
  }

  public Outbox outbox() {
    return outbox;
  }

  public Chores chores() {
    return chores;
  }

  public Served served() {
    return served;
  }

  public Tally tally() {
    return tally;
  }

  public Steps steps() {
    return new Steps(db, clock);
  }

  public Index index() {
    return new Index(db);
  }

  public ServerNotes server() {
    return new ServerNotes(db, clock);
  }

  public KeptFiles files() {
    return new KeptFiles(db, folder.resolve(FILES));
  }

  public Cursors cursors() {
    return new Cursors(db);
  }

  public Subscribers subscribers() {
    return new Subscribers(db, clock);
  }

  public Confirmations confirmations() {
    return new Confirmations(db, clock);
  }

  public Allowances allowances() {
    return new Allowances(db, clock);
  }

  /** The Message-IDs of exported texts, for a caller that does not ask lyskomd for its name. */
  @API(status = INTERNAL)
  public ExportIds exportIds() {
    return ExportIds.of(stamps, config(), List.of());
  }

  @API(status = INTERNAL)
  public Outcomes outcomes() {
    return new Outcomes(this);
  }

  @API(status = INTERNAL)
  public Removals removals() {
    return new Removals(db);
  }

  @API(status = INTERNAL)
  public Admissions admissions() {
    return new Admissions(db);
  }

  @API(status = INTERNAL)
  public Mirrors mirrors() {
    return new Mirrors(db, clock);
  }

  @API(status = INTERNAL)
  public Troubles troubles() {
    return new Troubles(db, clock);
  }

  @API(status = INTERNAL)
  public Deletions deletions() {
    return new Deletions(db, clock);
  }

  @API(status = INTERNAL)
  public TidyForms tidyForms() {
    return new TidyForms(db);
  }

  @API(status = INTERNAL)
  public MailboxNotes mailbox() {
    return new MailboxNotes(db, clock);
  }

  @API(status = INTERNAL)
  public Originals originals() {
    return new Originals(db, spool);
  }

  @API(status = INTERNAL)
  public AlertNotes alerts() {
    return new AlertNotes(db);
  }

  @API(status = INTERNAL)
  public Bans bans() {
    return new Bans(db);
  }

  @API(status = INTERNAL)
  public DigestPosts digestPosts() {
    return new DigestPosts(db, spool, clock);
  }

  @API(status = INTERNAL)
  public Turns turns() {
    return new Turns(db, clock);
  }

  @API(status = INTERNAL)
  public ChatNotes chatNotes() {
    return new ChatNotes(db);
  }

  @API(status = INTERNAL)
  public Grants grants() {
    return new Grants(db);
  }

  @API(status = INTERNAL)
  public Traces traces() {
    return new Traces(db, spool, folder);
  }

  @API(status = INTERNAL)
  public Remnants remnants() {
    return new Remnants(db, folder, clock);
  }

  /** Only for the process that holds {@link StateLock.Purpose#POSTING}. */
  @API(status = INTERNAL)
  public synchronized InHand inHand() {
    if (inHand == null) {
      inHand = InHand.takeOver(folder, clock);
    }
    return inHand;
  }

  /** Says so, if mail is in line and the import has not moved for too long. */
  @API(status = INTERNAL)
  public Optional<String> importStall() {
    Instant limit = clock.instant().minus(LONGEST_STALL);
    return InHand.lastProgress(folder)
        .filter(moved -> moved.isBefore(limit))
        .flatMap(moved -> inbox.line(1).stream().findFirst())
        .filter(first -> first.received().isBefore(limit))
        .map(
            first ->
                "the import has made no progress for over "
                    + LONGEST_STALL.toMinutes()
                    + " minutes; "
                    + first.label()
                    + " is first in line");
  }

  public Backlog backlog() {
    return Backlog.read(db);
  }

  /**
   * Makes all of the changes or none. They may run on another thread and more than once, so any
   * other effect goes through {@link #afterCommit}.
   */
  public void atomically(Runnable changes) {
    db.write(
        () -> {
          changes.run();
          return true;
        });
  }

  /** As {@link #atomically}, with a result. */
  public <T> T transaction(Supplier<T> changes) {
    return db.write(changes);
  }

  /** As {@link #transaction}, for one of many in a row. It leaves time for other processes. */
  @API(status = INTERNAL)
  public <T> T gently(Supplier<T> changes) {
    return db.writeGently(changes);
  }

  /** Runs the action once the open transaction is on disk, or now if none is open. */
  public void afterCommit(Runnable action) {
    db.afterCommit(action);
  }

  /** Takes a lock, unless another process has it. */
  public Optional<StateLock> tryLock(StateLock.Purpose purpose) {
    return StateLock.take(folder, purpose);
  }

  /** Takes a lock, and waits so long if another process has it. */
  @API(status = INTERNAL)
  public StateLock awaitLock(StateLock.Purpose purpose, Duration patience) {
    return StateLock.await(folder, purpose, patience);
  }

  /** Whether the mail that is held by policy takes more room than its quota. */
  @API(status = INTERNAL)
  public boolean holdsTooMuch() {
    return config
        .get()
        .keep()
        .heldSize()
        .filter(
            quota ->
                db.number("SELECT bytes FROM census WHERE box = 'in' AND state = 'HELD'") > quota)
        .isPresent();
  }

  /**
   * Removes what has expired.
   *
   * @param serverChecked whether the server is up and has been checked for losses; until then, the
   *     raw mail of texts stays
   */
  public void expire(boolean serverChecked) {
    if (new Expiry(db, originals(), folder, config.get().keep(), clock.instant())
        .run(serverChecked)) {
      troubles().clear(Troubles.Kind.DAMAGE);
    } else {
      LoggerFactory.getLogger(Store.class)
          .warn("some old mail cannot be removed: {}", StoreException.DAMAGED);
      troubles().note(Troubles.Kind.DAMAGE, StoreException.DAMAGED);
    }
  }

  /** Reads the whole database and every mail, and says what is damaged. */
  @API(status = INTERNAL)
  public List<Damage> inspect() {
    return new Inspection(db, spool, files()).run();
  }

  /** Writes a consistent copy of everything into one file, while others go on working. */
  public void backUp(Path file) {
    try {
      Backup.write(db, folder, file);
    } catch (IOException | SQLException e) {
      throw new StoreException("cannot write the backup", e);
    }
  }

  @Override
  public void close() {
    db.close();
  }

  /** Until when {@code relay.rate} holds back the mail that waits, if it does. */
  @API(status = INTERNAL)
  public Optional<Instant> atRateUntil() {
    return allowances()
        .relayFullUntil(config().relay().rates())
        .filter(until -> backlog().outgoing() > 0);
  }
}
