package kombridge.kom;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A connection that is made again when it has broken. After a failed attempt it waits, twice as
 * long each time and eight seconds at most; until then it repeats that failure at once.
 */
public final class Link implements Closeable {
  /** Makes a connection that is ready for use. */
  public interface Dialler {
    Connection dial() throws IOException;
  }

  private static final Duration FIRST_WAIT = Duration.ofMillis(250);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(8);

  private final Dialler dialler;
  private volatile @Nullable Connection connection;
  private volatile boolean closed;
  private @Nullable IOException failure;
  private long waitNanos;
  private long failedAt;

  public Link(Dialler dialler) {
    this.dialler = dialler;
  }

  /** The connection, if there is one now. It never waits. */
  public Optional<Connection> current() {
    return Optional.ofNullable(connection).filter(Connection::isOpen);
  }

  /** The connection, made now if need be. */
  public synchronized Connection get() throws IOException {
    Optional<Connection> open = current();
    if (open.isPresent()) {
      return open.get();
    }
    if (closed) {
      throw new IOException("the connection to lyskomd is closed");
    }
    if (failure != null && System.nanoTime() - failedAt < waitNanos) {
      throw failure;
    }
    try {
      Connection fresh = dialler.dial();
      connection = fresh;
      failure = null;
      waitNanos = 0;
      return fresh;
    } catch (IOException e) {
      failure = e;
      failedAt = System.nanoTime();
      waitNanos = Math.min(Math.max(2 * waitNanos, FIRST_WAIT.toNanos()), LONGEST_WAIT.toNanos());
      throw e;
    }
  }

  @Override
  public void close() {
    closed = true;
    current().ifPresent(Connection::close);
  }
}
