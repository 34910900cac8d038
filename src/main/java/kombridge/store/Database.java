package kombridge.store;

import static java.util.Objects.requireNonNull;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The SQLite file, for any number of threads and processes. Transactions that wait at the same time
 * share one commit. Reading never waits for a commit.
 */
final class Database implements AutoCloseable {
  private static final Duration LONGEST_PAUSE = Duration.ofMillis(200);
  private static final int PAGES_AT_A_TIME = 2000;

  private final Sql writer;
  private final Sql reader;
  private final ReentrantLock writing = new ReentrantLock();
  private final List<Runnable> afterCommit = new ArrayList<>();
  private final Deque<Task<?>> waiting = new ArrayDeque<>();
  private final List<InputStream> opened = new ArrayList<>();
  private boolean led;

  Database(Path file) throws SQLException {
    writer = new Sql(file);
    try {
      Migrations.RELEASED.apply(writer);
      reader = new Sql(file);
    } catch (SQLException | StoreException e) {
      writer.close();
      throw e;
    }
  }

  private static final class Task<T> {
    final Supplier<T> work;

    /** Wakes the waiting writer: either its task is done, or it is to lead the next group. */
    final Semaphore turn = new Semaphore(0);

    @Nullable T result;
    @Nullable RuntimeException failure = null;
    boolean done;

    Task(Supplier<T> work) {
      this.work = work;
    }

    void run() {
      result = work.get();
    }
  }

  /**
   * Runs the work in a transaction, and returns once that is on disk. The work may run on another
   * thread and more than once, so it must change nothing but the database.
   */
  <T> T write(Supplier<T> work) {
    if (writing.isHeldByCurrentThread()) {
      return work.get();
    }
    Task<T> task = new Task<>(work);
    boolean leader;
    synchronized (waiting) {
      waiting.add(task);
      leader = !led;
      led = true;
    }
    if (!leader) {
      task.turn.acquireUninterruptibly();
    }
    if (!task.done) {
      lead();
    }
    if (task.failure != null) {
      throw task.failure;
    }
    return requireNonNull(task.result);
  }

  /**
   * A write that is one of many in a row. It then pauses for as long as it took, so that another
   * process gets a chance: SQLite lets that one try only now and then.
   */
  <T> T writeGently(Supplier<T> work) {
    long start = System.nanoTime();
    T result = write(work);
    LockSupport.parkNanos(Math.min(System.nanoTime() - start, LONGEST_PAUSE.toNanos()));
    return result;
  }

  /** Gives all but so many free pages back to the file system, in short transactions. */
  void shrink(int spare) {
    for (long left = number("PRAGMA freelist_count") - spare; left > 0; left -= PAGES_AT_A_TIME) {
      String vacuum = "PRAGMA incremental_vacuum(" + Math.min(left, PAGES_AT_A_TIME) + ")";
      writeGently(() -> script(vacuum));
      query("PRAGMA wal_checkpoint(PASSIVE)", Row::count);
    }
  }

  private boolean script(String statements) {
    try {
      writer.script(statements);
      return true;
    } catch (SQLException e) {
      throw new StoreException("cannot write the store", e);
    }
  }

  /**
   * Runs the work of all waiting threads in one commit. The first thread that has come meanwhile
   * then does the same for the next group.
   */
  private void lead() {
    List<Task<?>> group;
    synchronized (waiting) {
      group = List.copyOf(waiting);
      waiting.clear();
    }
    writing.lock();
    try {
      commit(group);
    } finally {
      writing.unlock();
      for (Task<?> task : group) {
        task.failure =
            task.done
                ? task.failure
                : new StoreException(
                    "cannot write the store: a fatal error has interrupted the transaction");
        task.done = true;
        task.turn.release();
      }
      synchronized (waiting) {
        led = !waiting.isEmpty();
        if (led) {
          waiting.getFirst().turn.release();
        }
      }
    }
  }

  private void commit(List<Task<?>> group) {
    boolean committed = false;
    RuntimeException failure = null;
    try {
      update("BEGIN IMMEDIATE");
      group.forEach(Task::run);
      update("COMMIT");
      committed = true;
    } catch (RuntimeException e) {
      failure = e;
    } finally {
      if (!committed) {
        rollBack();
      }
    }
    if (!committed && group.size() > 1) {
      group.forEach(task -> commit(List.of(task)));
      return;
    }
    for (Task<?> task : group) {
      task.failure = failure;
      task.done = true;
    }
    List<Runnable> actions = List.copyOf(afterCommit);
    afterCommit.clear();
    actions.forEach(Runnable::run);
  }

  private void rollBack() {
    afterCommit.clear();
    try {
      writer.update("ROLLBACK");
    } catch (SQLException e) {
      LoggerFactory.getLogger(Database.class).debug("SQLite has rolled back by itself", e);
    }
  }

  /** Runs the action once the open transaction is on disk, or now if none is open. */
  void afterCommit(Runnable action) {
    if (writing.isHeldByCurrentThread()) {
      afterCommit.add(action);
    } else {
      action.run();
    }
  }

  int update(String sql, Object... arguments) {
    return write(
        () -> {
          try {
            return writer.update(sql, arguments);
          } catch (SQLException e) {
            throw new StoreException("cannot write the store", e);
          }
        });
  }

  /** Inserts a row and returns its ID. */
  long insert(String sql, Object... arguments) {
    return write(
        () -> {
          update(sql, arguments);
          return number("SELECT last_insert_rowid()");
        });
  }

  <T> List<T> query(String sql, Row.Reader<T> row, Object... arguments) {
    try {
      if (writing.isHeldByCurrentThread()) {
        return writer.query(sql, row, arguments);
      }
      synchronized (reader) {
        return reader.query(sql, row, arguments);
      }
    } catch (SQLException e) {
      throw new StoreException("cannot read the store", e);
    }
  }

  <K, V> Map<K, V> map(String sql, Row.Reader<Map.Entry<K, V>> row) {
    return query(sql, row).stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  <T> Optional<T> first(String sql, Row.Reader<T> row, Object... arguments) {
    return query(sql, row, arguments).stream().findFirst();
  }

  /** The first column of the first row; zero if there is none. */
  long number(String sql, Object... arguments) {
    return first(sql, Row::number, arguments).orElse(0L);
  }

  boolean exists(String sql, Object... arguments) {
    return !query(sql, Row::number, arguments).isEmpty();
  }

  /** Writes a consistent copy into a file that is empty or new. */
  void copyTo(Path file) throws SQLException {
    synchronized (reader) {
      reader.update("VACUUM INTO ?", file.toString());
    }
  }

  /**
   * Opens the database's file as bytes, until the database is closed. The caller must not close it:
   * that would end all of this process's locks on the file, SQLite's too.
   */
  InputStream bytes(Path file) throws IOException {
    InputStream in = new FileInputStream(file.toFile());
    opened.add(in);
    return in;
  }

  @Override
  public void close() {
    writing.lock();
    try {
      synchronized (reader) {
        reader.close();
      }
      writer.close();
      for (InputStream in : opened) {
        in.close();
      }
    } catch (SQLException | IOException e) {
      throw new StoreException("cannot close the store", e);
    } finally {
      writing.unlock();
    }
  }
}
