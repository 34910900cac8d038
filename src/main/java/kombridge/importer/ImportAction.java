package kombridge.importer;

import java.io.IOException;
import java.time.Instant;

/** What is to be done about one mail in a batch: calls to the server, and then a record of them. */
interface ImportAction {
  /** Records what is about to be done, before any call. */
  default void intend(Instant serverTime) {}

  /** Whether one call is all, so that {@link #run} leaves its reply for {@link #collect}. */
  default boolean isOneCall() {
    return false;
  }

  /** Makes the calls. */
  default void run(TextWriter.Turn turn) throws IOException {}

  default void collect(TextWriter.Turn turn) throws IOException {}

  /** Records what has taken effect, also after a failure. */
  default void recordProgress() {}

  /** Records that the mail is done with. */
  void finish(Instant serverTime);

  /** Whether it changes what later mails in the batch would have to know. */
  default boolean endsBatch() {
    return false;
  }
}
