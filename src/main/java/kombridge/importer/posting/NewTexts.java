package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;
import kombridge.importer.threads.Threading;
import kombridge.kom.TextNo;

/**
 * The action for a mail, or for a notice, that gets texts of its own.
 *
 * @param threading empty for a notice, which has no place in a thread
 * @param outcome records what became of the entry, given its main text and the server's time
 */
record NewTexts(
    TextWriter writer, Optional<Threading> threading, BiConsumer<TextNo, Instant> outcome)
    implements ImportAction {
  /** Whether one create-text is the only call, so that later calls need not wait for its reply. */
  boolean isOneCall() {
    return writer.isOneCall() && !endsBatch();
  }

  @Override
  public void run(PostingConnection connection) throws IOException {
    writer.run(connection, isOneCall());
    Optional<TextNo> main = writer.main();
    if (main.isPresent() && threading.isPresent()) {
      threading.get().link(connection.kom, main.get());
      if (writer.triedBefore()) {
        threading.get().linkAgain(connection.kom, main.get());
      }
    }
  }

  @Override
  public void finish(Instant serverTime) {
    writer.main().ifPresent(main -> outcome.accept(main, serverTime));
  }

  @Override
  public boolean endsBatch() {
    return threading.filter(Threading::adopts).isPresent();
  }
}
