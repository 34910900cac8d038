package kombridge.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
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

  /** What became of a mail: it is texts, was texts already, is held, or is past a limit. */
  public enum Fate {
    IMPORTED,
    KNOWN,
    HELD,
    REFUSED
  }

  /** Takes the mail that is not left out. */
  public interface Target extends AutoCloseable {
    /** Reads the mail, or throws a {@link Refusal}. */
    void add(Intake.Arrival arrival, InputStream content) throws IOException, InterruptedException;

    /** Returns when all the mail has been dealt with. */
    default void finish() throws IOException, InterruptedException {}

    @Override
    default void close() {}
  }

  /**
   * The mails of the files that are not {@linkplain Source#numbered numbered} are placed from here.
   */
  private static final long FIRST_SPARE_PLACE = 1_000_000_000_000L;

  private static final Logger LOG = LoggerFactory.getLogger(ArchiveImport.class);

  private final Recipient recipient;
  private final Map<Fate, Long> counts = new EnumMap<>(Fate.class);
  private final Map<LeftOut, Map<String, Long>> leftOut = new EnumMap<>(LeftOut.class);
  private final List<String> notMail = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();
  private boolean namedNotMail;

  public ArchiveImport(Recipient recipient) {
    this.recipient = recipient;
  }

  /** The target that makes texts. */
  public Target into(Intake intake, Inbox inbox, Importer importer) {
    return new ImportWindow(intake, inbox, importer, this::note);
  }

  /**
   * A target that checks each mail against the limits, and stores none.
   *
   * @param known whether the conference has the mail with this Message-ID
   * @param onNew is given each of the other mails
   */
  public Target dry(Intake intake, Predicate<String> known, Consumer<Entry.Summary> onNew) {
    // The IDs of a large archive would fill the heap, so digests of them stand in.
    Set<UUID> seen = new HashSet<>();
    return (arrival, content) -> {
      Intake.Checked mail = intake.check(arrival, content);
      mail.raw().discard();
      String id = mail.summary().messageId();
      if (!id.isEmpty()
          && (known.test(id) || !seen.add(UUID.nameUUIDFromBytes(id.getBytes(UTF_8))))) {
        note(Fate.KNOWN);
      } else {
        note(Fate.IMPORTED);
        onNew.accept(mail.summary());
      }
    };
  }

  private void note(Fate fate) {
    counts.merge(fate, 1L, Long::sum);
  }

  public long count(Fate fate) {
    return counts.getOrDefault(fate, 0L);
  }

  /** For each reason, how many mails were left out of each folder or file. */
  public Map<LeftOut, Map<String, Long>> leftOut() {
    return leftOut;
  }

  /** The attachments that were not found, each with the file of its mail. */
  public List<String> missing() {
    return missing;
  }

  /** The files whose content is not mail. */
  public List<String> notMail() {
    return notMail;
  }

  /** Whether the operator has named a file that is not mail, and not just its folder. */
  public boolean hasNamedNotMail() {
    return namedNotMail;
  }

  /**
   * Imports archives, and tells how many bytes of them each step has taken. Mail from several files
   * is imported in the order of its dates, which takes room for all of it in the scratch folder.
   *
   * @throws ZipException if one is damaged; the mail before the damage has been imported
   */
  public void read(List<Archive> archives, Target target, Path scratch, LongConsumer progress)
      throws IOException, InterruptedException {
    Optional<ZipException> damage;
    DateOrder.Taker taker = (position, mail) -> take(target, position, mail);
    if (archives.size() == 1 && archives.get(0).isInOrder()) {
      damage = readAll(archives, progress, taker);
    } else {
      try (DateOrder order = new DateOrder(scratch)) {
        damage = readAll(archives, bytes -> {}, order::add);
        order.forEach(archives.stream().mapToLong(Archive::size).sum(), progress, taker);
      }
    }
    target.finish();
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
    private long sparePlace = FIRST_SPARE_PLACE;
    private String lastFile = "";
    private long number;

    Counter(Archive archive, DateOrder.Taker taker) {
      this.archive = archive;
      this.taker = taker;
    }

    private DateOrder.Position next(Source file) {
      number = file.name().equals(lastFile) ? number + 1 : 1;
      lastFile = file.name();
      return new DateOrder.Position(file.name(), number, file.numbered() ? ++place : ++sparePlace);
    }

    @Override
    public void mail(Source file, Mbox.Item mail) throws IOException, InterruptedException {
      taker.take(next(file), mail);
    }

    @Override
    public void leftOut(Source file, LeftOut reason) {
      next(file);
      leftOut
          .computeIfAbsent(reason, none -> new LinkedHashMap<>())
          .merge(file.folder(), 1L, Long::sum);
    }

    @Override
    public void notMail(Source file) {
      next(file);
      if (file.isExpected()) {
        notMail.add(file.name());
      }
      namedNotMail |= archive.isFile(file.name());
    }

    @Override
    public void missing(Source file, String attachment) {
      missing.add(attachment + ", of " + file.name());
    }
  }

  private void take(Target target, DateOrder.Position position, Mbox.Item mail)
      throws IOException, InterruptedException {
    Intake.Arrival arrival =
        new Intake.Arrival(
            mail.sender(), List.of(recipient), "import", false, OptionalLong.of(position.place()));
    try {
      target.add(arrival, mail.content());
    } catch (Refusal refusal) {
      if (refusal.isTemporary()) {
        throw refusal;
      }
      note(Fate.REFUSED);
      LOG.warn(
          "mail {}, in {}, is refused: {}", position.number(), position.file(), refusal.words());
    }
  }
}
