package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Entry;
import kombridge.store.Index;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.Tally;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job of a mail, or of a notice, that gets texts of its own. */
final class NewTexts implements ImportAction {
  private static final Logger LOG = LoggerFactory.getLogger(NewTexts.class);

  /** What a mail has and a notice lacks: a place in threads and in the index. */
  record Threading(
      ParsedMail draft,
      Set<String> barredTypes,
      Optional<ReplyLinks.Tie> tie,
      List<ReplyLinks.Adoption> adoptions) {}

  private final Store store;
  private final Entry entry;
  private final List<ConfNo> targets;
  private final TextWriter posting;
  private final Optional<Threading> threading;
  private final boolean resumed;
  private List<ReplyLinks.Adoption> linked = List.of();

  NewTexts(
      Store store,
      Entry entry,
      List<PlannedText> plan,
      List<ConfNo> targets,
      List<Steps.Step> earlier,
      Optional<Threading> threading) {
    this.store = store;
    this.entry = entry;
    this.targets = targets;
    this.threading = threading;
    this.resumed = !earlier.isEmpty();
    this.posting =
        new TextWriter(
            store,
            entry,
            plan,
            targets,
            threading.flatMap(Threading::tie).map(ReplyLinks.Tie::parent),
            earlier);
    posting.keepFiles();
  }

  @Override
  public void intend(Instant serverTime) {
    posting.intend(serverTime);
  }

  @Override
  public boolean isOneCall() {
    return posting.isOneCall() && !endsBatch();
  }

  @Override
  public void run(TextWriter.Turn turn) throws IOException {
    posting.run(turn, isOneCall());
    Optional<TextNo> main = posting.main();
    if (main.isPresent() && threading.isPresent()) {
      linked = ReplyLinks.link(turn.kom, main.get(), threading.get().adoptions());
      // A crash of the server may have undone links that the index has.
      for (TextNo reply : resumed ? store.index().repliesTo(main.get()) : List.<TextNo>of()) {
        if (reply.value() < main.get().value()) {
          ReplyLinks.comment(turn.kom, reply, main.get());
        }
      }
    }
  }

  @Override
  public void collect(TextWriter.Turn turn) throws IOException {
    posting.collect(turn);
  }

  @Override
  public void recordProgress() {
    posting.recordProgress();
  }

  @Override
  public void finish(Instant serverTime) {
    posting
        .main()
        .ifPresent(
            main -> {
              threading.ifPresent(found -> index(main, found));
              store.steps().finish(entry, main, "", serverTime);
              store.afterCommit(
                  () -> {
                    if (entry.mainText().equals(Optional.of(main))) {
                      LOG.info(
                          "{} is whole as text {} after lyskomd's restart", entry.label(), main);
                      return;
                    }
                    store.tally().add(Tally.Event.IMPORTED);
                    LOG.info(
                        "{} imported text={} to={} parts={}{}",
                        entry.label(),
                        main,
                        targets,
                        posting.size() - 1,
                        posting.parent().map(parent -> " comment-to=" + parent).orElse(""));
                  });
            });
  }

  private void index(TextNo main, Threading found) {
    ParsedMail draft = found.draft();
    int rank = posting.parent().isPresent() ? found.tie().orElseThrow().rank() : Index.UNLINKED;
    store
        .index()
        .add(
            new Index.Known(
                main,
                entry.summary().messageId(),
                draft.fingerprint().whole(),
                String.join(" ", found.barredTypes()),
                posting.parent(),
                rank));
    ReplyLinks threads = new ReplyLinks(store);
    threads.recordNames(main, draft.names(), linked);
    threads.recordAwaited(main, draft.names(), rank);
    draft.recordPlacements(store, main, targets);
  }

  @Override
  public boolean endsBatch() {
    return threading.filter(found -> !found.adoptions().isEmpty()).isPresent();
  }
}
