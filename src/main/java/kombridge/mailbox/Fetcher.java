package kombridge.mailbox;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import kombridge.config.Account;
import kombridge.config.FileErrors;
import kombridge.importer.Router;
import kombridge.oauth.Tokens;
import kombridge.store.MailboxNotes;
import kombridge.store.MailboxPlace;
import kombridge.store.Store;
import kombridge.store.StoreException;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a connection to the mailbox, and works through what arrives there, in order. */
public final class Fetcher {
  private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
  private static final int BATCH = 50;

  /** A mail that fails so often by itself is left, so that it blocks nothing. */
  private static final int TRIES = 3;

  /**
   * How far the server's clock may be behind ours, at a first start with no recent mail to show it.
   */
  private static final Duration SKEW = Duration.ofMinutes(5);

  private final Store store;
  private final Tokens tokens;
  private final LeftMail left;
  private final Router router;
  private final CountDownLatch firstTry = new CountDownLatch(1);
  private final AtomicBoolean reloaded = new AtomicBoolean(true);
  private volatile @Nullable Folder open;
  private volatile boolean stopping;

  /** The UIDs that are known and have not been looked at. */
  private List<Long> pending = List.of();

  /** Up to this UID, mails are fetched one at a time, to find the one that a batch failed on. */
  private long carefulUpTo;

  private int tries;
  private int failures;
  private int refusals;
  private String grant = "";
  private long resumesAt = System.nanoTime();

  public Fetcher(Store store, Tokens tokens, LeftMail left) {
    this.store = store;
    this.tokens = tokens;
    this.left = left;
    // No sender waits for an answer, so a conference that takes no mail is found out by the import.
    this.router = new Router(store, Optional::empty);
  }

  /** Takes one batch, or waits for news. False if it is to be called again only after a while. */
  public boolean step() {
    Optional<Account> account = store.config().mailbox();
    try {
      if (reloaded.get()) {
        startOver(account);
      }
      if (refusals > 0 && !grant.equals(tokens.grant())) {
        resumesAt = System.nanoTime();
      }
      if (account.isEmpty() || System.nanoTime() - resumesAt < 0) {
        return false;
      }
      Folder folder = open == null ? connect(account.get()) : open;
      firstTry.countDown();
      work(folder);
      failures = 0;
      if (stopping) {
        close();
      }
    } catch (IOException | RuntimeException e) {
      fail(e);
    } finally {
      firstTry.countDown();
    }
    return true;
  }

  /**
   * New settings may mend a login, or raise a limit. A connection that they do not concern stays.
   */
  private void startOver(Optional<Account> account) {
    reloaded.set(false);
    Folder folder = open;
    if (folder != null && !account.equals(Optional.of(folder.account()))) {
      close();
    }
    failures = 0;
    resumesAt = System.nanoTime();
    if (account.isEmpty()) {
      store.troubles().clear(Troubles.Kind.MAILBOX);
    } else {
      store.mailbox().makeLeftDue();
    }
  }

  private Folder connect(Account account) throws IOException {
    MailboxNotes notes = store.mailbox();
    Instant now = store.clock().instant();
    Optional<MailboxPlace> known = notes.place(account.address());
    if (known.isEmpty()) {
      notes.restart(account.address(), MailboxPlace.unreached(now));
    }
    grant = tokens.grant();
    Folder folder = Folder.open(account, () -> tokens);
    open = folder;
    refusals = 0;
    if (known.isEmpty()) {
      Instant lastOld =
          folder
              .lastArrival()
              .filter(now.minus(SKEW)::isBefore)
              .filter(now.plus(SKEW)::isAfter)
              .orElse(now.minus(SKEW));
      notes.restart(
          account.address(),
          new MailboxPlace(folder.name(), folder.validity(), folder.end(), 0, lastOld, lastOld));
    } else {
      MailboxPlace place = known.get().in(folder.name(), folder.validity(), folder.end());
      if (!place.equals(known.get())) {
        notes.restart(account.address(), place);
        carefulUpTo = 0;
        LOG.info(
            "the mailbox has new UIDs (its mail is renumbered), so the gateway looks through the"
                + " recent mail again; none is taken twice");
      }
    }
    store.troubles().clear(Troubles.Kind.MAILBOX);
    LOG.info(
        "logged in to {}:{} as {}, folder {}",
        account.host(),
        account.port(),
        account.user(),
        account.folder());
    return folder;
  }

  private void work(Folder folder) throws IOException {
    MailboxNotes notes = store.mailbox();
    String address = folder.account().address();
    List<Long> taken = folder.account().delete() ? notes.toDelete() : List.of();
    if (!taken.isEmpty()) {
      folder.delete(taken);
      notes.noteDeleted();
    }
    MailboxPlace place = notes.place(address).orElseThrow();
    if (pending.isEmpty()) {
      pending =
          Stream.concat(
                  notes.leftAndDue().stream(),
                  folder.from(place.next(), place.searchSince()).stream())
              .distinct()
              .toList();
    }
    if (!pending.isEmpty()) {
      take(folder, place);
    } else if (place.searchSince().isPresent()) {
      notes.move(address, place.past(place.renumberedBelow() - 1, place.latest()));
    } else if (!folder.hasIdle()) {
      resumesAt = System.nanoTime() + folder.account().poll().toNanos();
    } else if (!stopping && !reloaded.get()) {
      folder.idle();
    }
  }

  private void take(Folder folder, MailboxPlace place) throws IOException {
    long first = pending.get(0);
    List<Long> uids =
        pending.subList(0, first <= carefulUpTo ? 1 : Math.min(BATCH, pending.size()));
    store.served().refresh();
    try {
      int done = uids.size() - new Batch(store, folder, router, left).take(uids, place).size();
      pending = pending.subList(done, pending.size());
      tries = 0;
    } catch (IOException | RuntimeException e) {
      carefulUpTo = Math.max(carefulUpTo, uids.get(uids.size() - 1));
      if (uids.size() == 1 && ++tries >= TRIES) {
        tries = 0;
        store.atomically(
            () -> {
              left.unreadable(first, FileErrors.ofWork(e));
              store.mailbox().move(folder.account().address(), place.past(first, place.latest()));
            });
      }
      throw e;
    }
  }

  private void fail(Exception failure) {
    boolean wasOpen = open != null;
    close();
    boolean refused = failure instanceof Tokens.Refused;
    Duration wait = Backoff.after(refused ? ++refusals : ++failures, refused);
    resumesAt = System.nanoTime() + wait.toNanos();
    if (failure instanceof RuntimeException && !(failure instanceof StoreException)) {
      LOG.error("reading the mailbox met an internal error", failure);
    }
    String words = String.valueOf(failure.getMessage());
    if (wasOpen && wait.isZero()) {
      LOG.info("the connection to the mailbox is made anew: {}", words);
      return;
    }
    if (!store.troubles().get(Troubles.Kind.MAILBOX).equals(Optional.of(words))) {
      LOG.warn(
          "the mailbox cannot be read{}: {}",
          refused ? ", and is tried again in " + wait.toMinutes() + " minutes or at a reload" : "",
          words);
    }
    store.troubles().note(Troubles.Kind.MAILBOX, words);
  }

  /**
   * Returns when the first try to connect is over. At a first start, mail from then on is taken.
   */
  public void awaitFirstTry(Duration most) {
    try {
      if (!firstTry.await(most.toMillis(), TimeUnit.MILLISECONDS) && open == null) {
        store.troubles().note(Troubles.Kind.MAILBOX, "the server has not answered yet");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Has the next step take up the configuration anew. Any thread may call it. */
  public void reload() {
    reloaded.set(true);
    Optional.ofNullable(open).ifPresent(Folder::wake);
  }

  /** Ends any waiting for news. Any thread may call it. */
  public void stop() {
    stopping = true;
    Optional.ofNullable(open).ifPresent(Folder::wake);
  }

  private void close() {
    Optional.ofNullable(open).ifPresent(Folder::close);
    open = null;
    pending = List.of();
  }
}
