package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import kombridge.kom.TextNo;
import kombridge.store.Entry;
import kombridge.store.Index;

/** The action for a mail, or for a notice, that gets texts of its own. */
final class NewTexts implements ImportAction {
  /** What a mail has and a notice lacks: a place in threads and in the index. */
  record Threading(
      ParsedMail mail,
      Variant variant,
      Optional<ReplyLinks.Tie> tie,
      List<ReplyLinks.Adoption> adoptions) {}

  private final Entry entry;
  private final TextWriter writer;
  private final Optional<Threading> threading;
  private final ReplyLinks links;
  private final Recorder recorder;
  private List<ReplyLinks.Adoption> linked = List.of();

  NewTexts(
      Entry entry,
      TextWriter writer,
      Optional<Threading> threading,
      ReplyLinks links,
      Recorder recorder) {
    this.entry = entry;
    this.writer = writer;
    this.threading = threading;
    this.links = links;
    this.recorder = recorder;
  }

  TextWriter writer() {
    return writer;
  }

  boolean isOneCall() {
    return writer.isOneCall() && !endsBatch();
  }

  @Override
  public void run(PostingConnection connection) throws IOException {
    writer.run(connection, isOneCall());
    Optional<TextNo> main = writer.main();
    if (main.isPresent() && threading.isPresent()) {
      linked = ReplyLinks.link(connection.kom, main.get(), threading.get().adoptions());
      if (writer.triedBefore()) {
        links.linkAgain(connection.kom, main.get());
      }
    }
  }

  @Override
  public void finish(Instant serverTime) {
    Optional<TextNo> main = writer.main();
    if (main.isPresent()) {
      threading.ifPresent(found -> index(main.get(), found));
      String details =
          "to="
              + writer.targets()
              + " parts="
              + (writer.size() - 1)
              + writer.parent().map(parent -> " comment-to=" + parent).orElse("");
      recorder.imported(entry, main.get(), details, serverTime);
    }
  }

  private void index(TextNo main, Threading found) {
    ParsedMail mail = found.mail();
    int rank = writer.parent().isPresent() ? found.tie().orElseThrow().rank() : Index.UNLINKED;
    links.recordMail(
        new Index.Known(
            main,
            mail.mail().headers().messageId().orElse(""),
            mail.fingerprint(),
            found.variant().column(),
            writer.parent(),
            rank),
        mail.names(),
        linked);
    recorder.placed(mail, main, writer.targets());
  }

  @Override
  public boolean endsBatch() {
    return threading.filter(found -> !found.adoptions().isEmpty()).isPresent();
  }
}
