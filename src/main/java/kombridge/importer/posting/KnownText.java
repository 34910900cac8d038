package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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

  /** Whether the index already has the text under all these names and in all these conferences. */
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
