package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.Pending;
import kombridge.store.Changes;
import kombridge.store.ServerNotes;
import kombridge.store.Transactions;

/**
 * Posts a batch: the first mails in line, under one intent. If the connection breaks, the intent
 * remains for {@link Recovery}.
 *
 * <p>lyskomd waits on its disk for each text, so the mail goes in slices: while the server works on
 * one, the next is planned and the one before is recorded.
 */
final class ImportPipeline {
  /** Mails that the runner has been given, and the server's time after them. */
  private record Slice(List<ImportAttempt> attempts, Future<Instant> ended) {}

  private final ServerSession session;
  private final ConfNo gateway;
  private final Transactions transactions;
  private final ServerNotes notes;
  private final Outcomes outcomes;

  private final Deque<Slice> unrecorded = new ArrayDeque<>();

  ImportPipeline(
      ServerSession session,
      ConfNo gateway,
      Transactions transactions,
      ServerNotes notes,
      Outcomes outcomes) {
    this.session = session;
    this.gateway = gateway;
    this.transactions = transactions;
    this.notes = notes;
    this.outcomes = outcomes;
  }

  /** False if no mail was in line. */
  boolean post(BatchSelector batch, ExecutorService thread) throws IOException {
    List<ImportAttempt> slice = batch.next(List.of());
    if (slice.isEmpty()) {
      return false;
    }
    Connection kom = session.kom();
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
            notes.setIntent(intent);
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
    recordAllBut(0, notes::clearIntent);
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
    transactions.atomically(Changes.all(records).and(further));
  }
}
