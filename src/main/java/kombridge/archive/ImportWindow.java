package kombridge.archive;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import kombridge.importer.Intake;
import kombridge.store.Entry;
import kombridge.store.Futures;
import kombridge.store.Inbox;

/** Stores an archive's mail in groups, and has it imported while the next groups are read. */
final class ImportWindow implements ArchiveImport.Target {
  private static final int MAILS_IN_A_GROUP = 100;
  private static final long BYTES_IN_A_GROUP = 1 << 20;

  /** So many groups may be stored and not yet posted, and so be left by an interruption. */
  private static final int MOST_GROUPS = 10;

  private record Group(List<Long> entries, Future<Boolean> imported) {}

  private final Intake intake;
  private final Inbox inbox;
  private final ArchiveImport.Importer importer;
  private final Consumer<ArchiveImport.Fate> onFinished;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final List<Intake.Checked> unstored = new ArrayList<>();
  private final Deque<Group> groups = new ArrayDeque<>();
  private final Deque<Future<Boolean>> calls = new ArrayDeque<>();
  private volatile boolean closed;
  private boolean failed;
  private long bytes;

  /** The consumer hears of each mail that has been dealt with. */
  ImportWindow(
      Intake intake,
      Inbox inbox,
      ArchiveImport.Importer importer,
      Consumer<ArchiveImport.Fate> onFinished) {
    this.intake = intake;
    this.inbox = inbox;
    this.importer = importer;
    this.onFinished = onFinished;
  }

  @Override
  public void add(Intake.Arrival arrival, InputStream content)
      throws IOException, InterruptedException {
    Intake.Checked mail = intake.check(arrival, content);
    unstored.add(mail);
    bytes += mail.raw().size();
    if (unstored.size() >= MAILS_IN_A_GROUP || bytes >= BYTES_IN_A_GROUP) {
      store();
      awaitAllBut(MOST_GROUPS - 1);
    }
  }

  @Override
  public void finish() throws IOException, InterruptedException {
    store();
    awaitAllBut(0);
  }

  private void store() throws IOException {
    if (unstored.isEmpty()) {
      return;
    }
    List<Long> entries = intake.store(unstored);
    unstored.clear();
    bytes = 0;
    groups.add(new Group(entries, thread.submit(() -> importThrough(Collections.max(entries)))));
  }

  /** After a failure, the later groups are not tried. */
  private boolean importThrough(long id) throws IOException, InterruptedException {
    if (!failed && !closed) {
      failed = true;
      importer.importThrough(id);
      failed = false;
    }
    return true;
  }

  /**
   * Waits until only the latest groups are left. The importer may go on into later groups before
   * its call returns, so the inbox is asked whether a group is done.
   */
  private void awaitAllBut(int latest) throws IOException, InterruptedException {
    while (groups.size() > latest) {
      Group oldest = groups.remove();
      while (!oldest.imported().isDone()
          && inbox.isBusyThrough(Collections.max(oldest.entries()))) {
        Thread.sleep(10);
      }
      calls.add(oldest.imported());
      while (!calls.isEmpty() && (latest == 0 || calls.getFirst().isDone())) {
        Futures.await(calls.remove());
      }
      // A digest counts as the posts in it.
      inbox.mailsIn(oldest.entries()).forEach(entry -> onFinished.accept(fate(entry)));
    }
  }

  private static ArchiveImport.Fate fate(Entry entry) {
    if (entry.state().isHeld()) {
      return ArchiveImport.Fate.HELD;
    }
    return entry.reason().isEmpty() ? ArchiveImport.Fate.IMPORTED : ArchiveImport.Fate.KNOWN;
  }

  /** Lets the call in hand finish, since the store is closed next. */
  @Override
  public void close() {
    closed = true;
    thread.shutdown();
    try {
      thread.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
