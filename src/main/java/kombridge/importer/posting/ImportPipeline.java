package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import kombridge.importer.lookup.ServerSession;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.Pending;
import kombridge.store.Changes;
import kombridge.store.Futures;
import kombridge.store.Outcomes;
import kombridge.store.ServerNotes;
import kombridge.store.Store;

/**
 * Posts a batch: the first mails in line, under one intent. If the connection breaks, the intent
 * remains for the recovery.
 *
 * <p>lyskomd waits on its disk for each text, so the mail goes in slices: while the server works on
 * one, the next is planned and the one before is recorded.
 */
public final class ImportPipeline {
  /** Mails that the runner has been given, and the server's time after them. */
  private record Slice(List<ImportAttempt> attempts, Future<Instant> ended) {}

  private final Store store;
  private final ServerSession session;
  private final BatchSelector batch;
  private final Outcomes outcomes;
  private final ExecutorService thread;

  private final Deque<Slice> unrecorded = new ArrayDeque<>();

  public ImportPipeline(
      Store store,
      ServerSession session,
      BatchSelector batch,
      Outcomes outcomes,
      ExecutorService thread) {
    this.store = store;
    this.session = session;
    this.batch = batch;
    this.outcomes = outcomes;
    this.thread = thread;
  }

  /** False if no mail was in line. */
  public boolean post() throws IOException {
    List<ImportAttempt> slice = batch.next(List.of());
    if (slice.isEmpty()) {
      return false;
    }
    Connection kom = session.kom();
    ConfNo gateway = store.config().lyskom().person();
    Pending<Instant> time = kom.send(Calls.getTime());
    ServerNotes.Intent intent =
        new ServerNotes.Intent(
            session.boot().id(),
            session.number(),
            gateway,
            kom.call(Calls.getNextCreated(gateway)));
    Instant began = time.await();
    BatchRunner runner = new BatchRunner(thread, new PostingConnection(kom, intent.createdFrom()));
    while (!slice.isEmpty()) {
      List<ImportAttempt> attempts = slice;
      recordAllBut(
          1,
          () -> {
            store.server().setIntent(intent);
            attempts.forEach(attempt -> attempt.intend(began));
          });
      unrecorded.add(new Slice(attempts, runner.start(attempts)));
      slice =
          runner.goesOn()
              ? batch.next(
                  unrecorded.stream()
                      .flatMap(sent -> sent.attempts.stream())
                      .map(ImportAttempt::entryId)
                      .toList())
              : List.of();
    }
    recordAllBut(0, store.server()::clearIntent);
    if (runner.setback().isPresent()) {
      throw runner.setback().get();
    }
    return true;
  }

  /** Records all but the latest slices, in one transaction with the further changes. */
  private void recordAllBut(int latest, Changes further) throws IOException {
    List<Changes> records = new ArrayList<>();
    while (unrecorded.size() > latest) {
      Slice slice = unrecorded.remove();
      Instant ended = Futures.await(slice.ended);
      slice.attempts.forEach(attempt -> records.add(() -> attempt.record(outcomes, ended)));
    }
    store.atomically(Changes.all(records).and(further));
  }
}
