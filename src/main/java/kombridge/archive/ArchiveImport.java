package kombridge.archive;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.zip.ZipException;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.mime.Mbox;
import kombridge.store.Entry;
import kombridge.store.Inbox;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Imports archives for one recipient, and counts what became of their mails. */
public final class ArchiveImport {
  /** Turns the stored mail into texts. */
  public interface Importer {
    /** Returns when all mail up to the inbox entry with this ID has been dealt with. */
    void importThrough(long id) throws IOException, InterruptedException;
  }

  /**
   * How many mails became texts, were texts already, are held, were past a limit, or are deleted.
   */
  public record Counts(long imported, long known, long held, long refused, long deleted) {}

  private static final Logger LOG = LoggerFactory.getLogger(ArchiveImport.class);

  private final Intake intake;
  private final Inbox inbox;
  private final Importer importer;
  private final Recipient recipient;

  private long imported;
  private long known;
  private long held;
  private long refused;
  private long deleted;
  private final List<String> notMail = new ArrayList<>();
  private boolean namedNotMail;

  public ArchiveImport(Intake intake, Inbox inbox, Importer importer, Recipient recipient) {
    this.intake = intake;
    this.inbox = inbox;
    this.importer = importer;
    this.recipient = recipient;
  }

  public Counts counts() {
    return new Counts(imported, known, held, refused, deleted);
  }

  /** The files whose content is not mail. */
  public List<String> notMail() {
    return notMail;
  }

  /** Whether one of those was named by the operator, and did not just lie in a folder. */
  public boolean hasNamedNotMail() {
    return namedNotMail;
  }

  /**
   * Imports archives, and tells how many bytes of them each step has taken. Mail from several files
   * is imported in the order of its dates, which takes room for all of it in the scratch folder.
   *
   * @throws ZipException if one is damaged; the mail before the damage has been imported
   */
  public void read(List<Archive> archives, Path scratch, LongConsumer progress)
      throws IOException, InterruptedException {
    Optional<ZipException> damage;
    try (ImportWindow window = new ImportWindow(intake, inbox, importer, this::count)) {
      DateOrder.Taker taker = (file, mail, place) -> take(window, file, mail, place);
      if (archives.size() == 1 && archives.get(0).isInOrder()) {
        damage = readAll(archives, progress, taker);
      } else {
        try (DateOrder order = new DateOrder(scratch)) {
          damage = readAll(archives, bytes -> {}, order::add);
          order.forEach(archives.stream().mapToLong(Archive::size).sum(), progress, taker);
        }
      }
      window.finish();
    }
    if (damage.isPresent()) {
      throw damage.get();
    }
  }

  private Optional<ZipException> readAll(
      List<Archive> archives, LongConsumer progress, DateOrder.Taker taker)
      throws IOException, InterruptedException {
    try {
      for (Archive archive : archives) {
        archive.forEach(progress, new Counter(archive, taker));
      }
      return Optional.empty();
    } catch (ZipException e) {
      return Optional.of(e);
    }
  }

  /** Gives each mail its place in its archive. What is skipped has one too, so that none moves. */
  private final class Counter implements MailFile.Visitor {
    private final Archive archive;
    private final DateOrder.Taker taker;
    private long place;

    Counter(Archive archive, DateOrder.Taker taker) {
      this.archive = archive;
      this.taker = taker;
    }

    @Override
    public void mail(String file, Mbox.Item mail) throws IOException, InterruptedException {
      taker.take(file, mail, ++place);
    }

    @Override
    public void deleted() {
      place++;
      deleted++;
    }

    @Override
    public void notMail(String file) {
      place++;
      notMail.add(file);
      namedNotMail |= archive.isFile(file);
    }
  }

  private void take(ImportWindow window, String file, Mbox.Item mail, long place)
      throws IOException, InterruptedException {
    Intake.Arrival arrival =
        new Intake.Arrival(
            mail.sender(), List.of(recipient), "import", false, OptionalLong.of(place));
    try {
      window.add(intake.check(arrival, mail.content()));
    } catch (Refusal refusal) {
      if (refusal.isTemporary()) {
        throw refusal;
      }
      refused++;
      LOG.warn("mail {}, in {}, is refused: {}", place, file, refusal.words());
    }
  }

  /** A digest counts as the posts in it. */
  private void count(List<Long> ids) {
    for (Entry entry : inbox.mailsIn(ids)) {
      if (entry.state().isHeld()) {
        held++;
      } else if (entry.reason().isEmpty()) {
        imported++;
      } else {
        known++;
      }
    }
  }
}
