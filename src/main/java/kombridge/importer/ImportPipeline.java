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
import kombridge.store.ServerNotes;
import kombridge.store.Store;

/**
 * Posts the first mails in line, under one intent. If the connection breaks, the intent remains for
 * {@link Recovery}.
 *
 * <p>lyskomd waits on its disk for each text, so the mail goes in slices: while the server works on
 * one, the next is planned and the one before is recorded.
 */
final class ImportPipeline {
  /** Tasks whose calls have been sent, and the server's time after them. */
  private record Slice(List<ImportAttempt> tasks, Pending<Instant> ended) {}

  private final Store store;
  private final Connection kom;
  private final Recovery.Footing footing;
  private final Deque<ImportAttempt> unanswered = new ArrayDeque<>();
  private final Deque<Slice> unrecorded = new ArrayDeque<>();
  private Optional<KomException> setback = Optional.empty();

  ImportPipeline(Store store, Connection kom, Recovery.Footing footing) {
    this.store = store;
    this.kom = kom;
    this.footing = footing;
  }

  /** False if no mail was in line. */
  boolean post() throws IOException {
    BatchSelector gathering = new BatchSelector(store, kom, footing.textLimit());
    List<ImportAttempt> slice = gathering.next(0);
    if (slice.isEmpty()) {
      return false;
    }
    ConfNo person = store.config().lyskom().person();
    Pending<Instant> time = kom.send(Calls.getTime());
    ServerNotes.Intent intent =
        new ServerNotes.Intent(
            footing.boot().id(), footing.session(), person, kom.call(Calls.getNextCreated(person)));
    Instant began = time.await();
    TextWriter.Turn turn = new TextWriter.Turn(kom, intent.createdFrom());
    while (!slice.isEmpty()) {
      List<ImportAttempt> tasks = slice;
      recordAllBut(
          1,
          turn,
          () -> {
            store.server().setIntent(intent);
            tasks.forEach(task -> task.job.intend(began));
          });
      run(tasks, turn);
      slice =
          setback.isPresent()
              ? List.of()
              : gathering.next(unrecorded.stream().mapToInt(sent -> sent.tasks.size()).sum());
    }
    recordAllBut(0, turn, store.server()::clearIntent);
    if (setback.isPresent()) {
      throw setback.get();
    }
    return true;
  }

  /** Replies that were left for later are collected before any job that waits for its own. */
  private void run(List<ImportAttempt> tasks, TextWriter.Turn turn) throws IOException {
    for (ImportAttempt task : tasks) {
      while (!task.job.isOneCall() && !unanswered.isEmpty()) {
        collect(turn);
      }
      if (setback.isEmpty()) {
        setback = task.attempt(() -> task.job.run(turn));
        unanswered.add(task);
      }
    }
    unrecorded.add(new Slice(tasks, kom.send(Calls.getTime())));
  }

  private void collect(TextWriter.Turn turn) throws IOException {
    ImportAttempt task = unanswered.remove();
    Optional<KomException> refusal = task.attempt(() -> task.job.collect(turn));
    setback = setback.or(() -> refusal);
  }

  /** Records all but the latest slices, in one transaction with the further changes. */
  private void recordAllBut(int latest, TextWriter.Turn turn, Runnable further) throws IOException {
    List<Runnable> records = new ArrayList<>();
    while (unrecorded.size() > latest) {
      Slice slice = unrecorded.remove();
      while (!unanswered.isEmpty() && slice.tasks.contains(unanswered.peek())) {
        collect(turn);
      }
      Instant ended = slice.ended.await();
      slice.tasks.forEach(task -> records.add(() -> task.record(ended)));
    }
    store.atomically(
        () -> {
          records.forEach(Runnable::run);
          further.run();
        });
  }
}
