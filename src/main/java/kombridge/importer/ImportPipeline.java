package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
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
  /** Mails whose calls have been sent, and the server's time after them. */
  private record Slice(List<ImportAttempt> attempts, Pending<Instant> ended) {}

  private final ServerSession session;
  private final ConfNo gateway;
  private final Transactions transactions;
  private final ServerNotes notes;
  private final Outcomes outcomes;
  private final Deque<ImportAttempt> unanswered = new ArrayDeque<>();
  private final Deque<Slice> unrecorded = new ArrayDeque<>();

  /** The first temporary refusal, which ends the batch. */
  private Optional<KomException> setback = Optional.empty();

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
  boolean post(BatchSelector batch) throws IOException {
    List<ImportAttempt> slice = batch.next(0);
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
    PostingConnection connection = new PostingConnection(kom, intent.createdFrom());
    while (!slice.isEmpty()) {
      List<ImportAttempt> attempts = slice;
      recordAllBut(
          1,
          connection,
          () -> {
            notes.setIntent(intent);
            attempts.forEach(attempt -> attempt.intend(began));
          });
      run(attempts, connection);
      slice =
          setback.isPresent()
              ? List.of()
              : batch.next(unrecorded.stream().mapToInt(sent -> sent.attempts.size()).sum());
    }
    recordAllBut(0, connection, notes::clearIntent);
    if (setback.isPresent()) {
      throw setback.get();
    }
    return true;
  }

  /** Texts are counted in order, so outstanding replies are collected before any longer action. */
  private void run(List<ImportAttempt> attempts, PostingConnection connection) throws IOException {
    for (ImportAttempt attempt : attempts) {
      while (!attempt.isOneCall() && !unanswered.isEmpty()) {
        collect(connection);
      }
      if (setback.isEmpty()) {
        setback = attempt.run(connection);
        unanswered.add(attempt);
      }
    }
    unrecorded.add(new Slice(attempts, connection.kom.send(Calls.getTime())));
  }

  private void collect(PostingConnection connection) throws IOException {
    Optional<KomException> refusal = unanswered.remove().collect(connection);
    setback = setback.or(() -> refusal);
  }

  /** Records all but the latest slices, in one transaction with the further changes. */
  private void recordAllBut(int latest, PostingConnection connection, Changes further)
      throws IOException {
    List<Changes> records = new ArrayList<>();
    while (unrecorded.size() > latest) {
      Slice slice = unrecorded.remove();
      while (!unanswered.isEmpty() && slice.attempts.contains(unanswered.peek())) {
        collect(connection);
      }
      Instant ended = slice.ended.await();
      slice.attempts.forEach(attempt -> records.add(() -> attempt.record(outcomes, ended)));
    }
    transactions.atomically(Changes.all(records).and(further));
  }
}
