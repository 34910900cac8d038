package kombridge.daemon;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import kombridge.hosting.Operations;
import kombridge.importer.Downloads;
import kombridge.importer.Intake;
import kombridge.importer.Poster;
import kombridge.importer.Router;
import kombridge.importer.Sweeper;
import kombridge.kom.Calls;
import kombridge.kom.Link;
import kombridge.store.StateLock;
import kombridge.store.Store;
import org.apiguardian.api.API;

/** An intake for a command of its own, which sees its mail imported with or without a daemon. */
@API(status = INTERNAL)
public final class LocalImport implements AutoCloseable {
  private final Store store;
  private final Link link;
  private final Intake intake;

  /** Fails if lyskomd is out of reach. */
  public LocalImport(Store store) throws IOException {
    this.store = store;
    link = new Link(() -> Login.open(store));
    link.get();
    // A running daemon goes by the file as it last read it.
    if (!Daemon.isRunning(store)) {
      Operations.of(store).configured().adopt(store.config());
    }
    intake = new Intake(store, new Router(store, link::current));
  }

  public Intake intake() {
    return intake;
  }

  /** Imports all mail up to this entry, or waits while another process does. */
  public void importThrough(long id, Duration patience) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(patience);
    while (store.inbox().isBusyThrough(id)) {
      Optional<StateLock> lock = store.tryLock(StateLock.Purpose.POSTING);
      if (lock.isPresent()) {
        StateLock held = lock.get();
        try (held) {
          Poster poster = new Poster(store, link);
          while (store.inbox().isBusyThrough(id)) {
            poster.step();
          }
          new Sweeper(store, new Downloads(store, link::current)).step(poster);
        }
      } else if (Instant.now().isAfter(deadline)) {
        throw new IOException(
            "another kombridge process is importing, and has not reached this mail yet");
      } else {
        link.get().call(Calls.getTime());
        Thread.sleep(25);
      }
    }
  }

  @Override
  public void close() {
    link.close();
  }
}
