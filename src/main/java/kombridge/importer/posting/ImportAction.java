package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import kombridge.store.Changes;

/** What is to be done about one mail in a batch: calls to the server, and then a record of them. */
sealed interface ImportAction permits NewTexts, KnownText, ImportAction.StoreOnly {
  /** Makes the calls. */
  void run(PostingConnection connection) throws IOException;

  /** Records that the mail is done with. It runs in a transaction, and only if no call failed. */
  void finish(Instant serverTime);

  /** Whether it changes what later mails in the batch would have to know. */
  boolean endsBatch();

  /** The action for a mail that needs no call, such as one that is held. */
  record StoreOnly(Changes changes, boolean endsBatch) implements ImportAction {
    @Override
    public void run(PostingConnection connection) {}

    @Override
    public void finish(Instant serverTime) {
      changes.run();
    }
  }
}
