package kombridge.archive;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.mime.Mbox;
import kombridge.store.Entry;
import kombridge.store.Inbox;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Imports archives for one recipient, and counts what became of their mails. */
@API(status = INTERNAL)
public final class ArchiveImport {
  /** Turns the stored mail into texts. */
  public interface Importer {
    /** Returns when all mail up to the inbox entry with this ID has been dealt with. */
    void importThrough(long id) throws IOException, InterruptedException;
  }

  /** How many mails became texts, were texts already, are held, and were past a limit. */
  public record Counts(long imported, long known, long held, long refused) {}

  private static final Logger LOG = LoggerFactory.getLogger(ArchiveImport.class);

  /** So many mails are stored before they are posted, and so may be left by an interruption. */
  private static final int AT_A_TIME = 1000;

  private final Intake intake;
  private final Inbox inbox;
  private final Importer importer;
  private final Recipient recipient;
  private final List<Long> stored = new ArrayList<>();
  private long imported;
  private long known;
  private long held;
  private long refused;

  public ArchiveImport(Intake intake, Inbox inbox, Importer importer, Recipient recipient) {
    this.intake = intake;
    this.inbox = inbox;
    this.importer = importer;
    this.recipient = recipient;
  }

  public Counts counts() {
    return new Counts(imported, known, held, refused);
  }

  /**
   * Imports an archive, and tells how many bytes of it each step has read.
   *
   * @throws ZipException if it is damaged; the mail before the damage has been imported
   */
  public void read(Archive archive, LongConsumer progress)
      throws IOException, InterruptedException {
    AtomicLong place = new AtomicLong();
    try {
      archive.forEach(progress, (file, mail) -> take(file, mail, place.incrementAndGet()));
    } catch (ZipException e) {
      post();
      throw e;
    }
    post();
  }

  private void take(Path file, Mbox.Item mail, long place)
      throws IOException, InterruptedException {
    Intake.Arrival arrival =
        new Intake.Arrival(
            mail.sender(), List.of(recipient), "import", false, OptionalLong.of(place));
    try {
      stored.addAll(intake.accept(arrival, mail.content()));
    } catch (Refusal refusal) {
      if (refusal.isTemporary()) {
        throw refusal;
      }
      refused++;
      LOG.warn("mail {}, in {}, is refused: {}", place, file, refusal.words());
    }
    if (stored.size() >= AT_A_TIME) {
      post();
    }
  }

  private void post() throws IOException, InterruptedException {
    importer.importThrough(stored.isEmpty() ? 0 : stored.get(stored.size() - 1));
    for (Entry entry : stored.stream().flatMap(this::mailsIn).toList()) {
      if (entry.state().isHeld()) {
        held++;
      } else if (entry.reason().isEmpty()) {
        imported++;
      } else {
        known++;
      }
    }
    stored.clear();
  }

  /** A digest counts as the posts in it. */
  private Stream<Entry> mailsIn(long id) {
    List<Entry> posts = inbox.postsOf(id);
    return posts.isEmpty() ? inbox.get(id).stream() : posts.stream();
  }
}
