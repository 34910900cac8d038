package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import kombridge.importer.threads.Threading;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Changes;

/** What is to be done about one mail in a batch: calls to the server, and then a record of them. */
sealed interface ImportAction {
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

  /**
   * The action for a mail that is a text already: a duplicate, or an echo. The text may gain
   * recipients, names and replies. Every call can be repeated, so none needs an intent.
   *
   * @param outcome records what became of the entry, given the server's time
   */
  record KnownText(TextNo main, List<ConfNo> added, Threading threading, Consumer<Instant> outcome)
      implements ImportAction {
    @Override
    public void run(PostingConnection connection) throws IOException {
      if (!added.isEmpty()) {
        addRecipients(connection.kom, main, new HashSet<>());
      }
      threading.link(connection.kom, main);
    }

    /**
     * Whether the index already has the text under all these names and in all these conferences.
     */
    boolean changesNothing() {
      return added.isEmpty() && threading.hasNames(main);
    }

    private void addRecipients(Connection kom, TextNo text, Set<TextNo> done) throws IOException {
      Optional<TextStat> stat = done.add(text) ? new Access(kom).text(text) : Optional.empty();
      if (stat.isPresent()) {
        for (ConfNo conference : added) {
          if (!stat.get().recipients().contains(conference)) {
            kom.callUnless(
                Calls.addRecipient(text, conference),
                KomError.ALREADY_RECIPIENT,
                KomError.NO_SUCH_TEXT);
          }
        }
        for (TextNo part :
            stat.get().aux(AuxTag.MX_MIME_PART_IN).stream()
                .flatMap(number -> TextNo.parse(number).stream())
                .toList()) {
          addRecipients(kom, part, done);
        }
      }
    }

    @Override
    public void finish(Instant serverTime) {
      threading.recordNames(main);
      outcome.accept(serverTime);
    }

    @Override
    public boolean endsBatch() {
      return threading.adopts();
    }
  }

  /**
   * The action for a mail, or for a notice, that gets texts of its own.
   *
   * @param threading empty for a notice, which has no place in a thread
   * @param outcome records what became of the entry, given its main text and the server's time
   */
  record NewTexts(
      TextWriter writer, Optional<Threading> threading, BiConsumer<TextNo, Instant> outcome)
      implements ImportAction {
    /**
     * Whether one create-text is the only call, so that later calls need not wait for its reply.
     */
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
}
