package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The job of a mail that is a text already: a duplicate, or an echo. The text may gain recipients,
 * names and replies. Every call can be repeated, so none needs an intent.
 */
final class KnownText implements ImportAction {
  private static final Logger LOG = LoggerFactory.getLogger(KnownText.class);

  private final Store store;
  private final ParsedMail draft;
  private final TextNo main;
  private final List<ConfNo> added;
  private final Optional<String> echoSign;
  private final List<ReplyLinks.Adoption> adoptions;
  private List<ReplyLinks.Adoption> linked = List.of();

  KnownText(
      Store store, ParsedMail draft, TextNo main, List<ConfNo> added, Optional<String> echoSign) {
    this.store = store;
    this.draft = draft;
    this.main = main;
    this.added = added;
    this.echoSign = echoSign;
    this.adoptions =
        new ReplyLinks(store).adoptions(draft.names(), draft.entry().targets(), Optional.of(main));
  }

  @Override
  public void run(TextWriter.Turn turn) throws IOException {
    if (!added.isEmpty()) {
      addRecipients(turn.kom, main, new HashSet<>());
    }
    linked = ReplyLinks.link(turn.kom, main, adoptions);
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
    new ReplyLinks(store).recordNames(main, draft.names(), linked);
    if (echoSign.isPresent()) {
      Verdicts.echo(store, draft.entry(), echoSign.get() + ", of text " + main);
      return;
    }
    draft.recordPlacements(store, main, added);
    String reason =
        "a duplicate of text "
            + main
            + (added.isEmpty() ? "" : ", which gained the recipients " + added);
    store.steps().finish(draft.entry(), main, reason, serverTime);
    store.afterCommit(
        () -> {
          store.tally().add(Tally.Event.DUPLICATE);
          LOG.info("{} is {}", draft.entry().label(), reason);
        });
  }

  @Override
  public boolean endsBatch() {
    return !adoptions.isEmpty();
  }
}
