package kombridge.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.stream.Collectors.toSet;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.FileErrors;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/**
 * What the process that imports is working on, and when its import last moved. The notes are in a
 * mapped file: they cost no commit, other processes can read them, and they outlast the process,
 * though not a power cut.
 *
 * <p>Whatever was in hand when the process died is a suspect. Suspects take turns, so that further
 * deaths count only against the one that causes them, and that one is given up in the end.
 */
@API(status = INTERNAL)
public final class InHand {
  /** A thread that works on one numbered thing at a time. */
  public enum Job {
    IMPORT('M', 1),
    READ_AHEAD('M', 2),
    CHORE('C', 3),
    EXPORT('T', 4);

    /** Jobs with the same letter work on the same things. */
    private final long letter;

    private final int place;

    Job(char letter, int place) {
      this.letter = letter;
      this.place = place;
    }

    private long mark(long id) {
      return letter << 56 | id;
    }
  }

  /** Work that may end the process. */
  public interface Work<T> {
    T run() throws IOException;
  }

  static final String FILE_NAME = "in-hand";
  static final int MOST_DEATHS = 10;

  // The file is a row of longs: a time, a mark for each job, and the marks of the latest deaths.
  private static final int MOVED_AT = 0;
  private static final int DEATHS = 16;
  private static final int LENGTH = 256;

  private final LongBuffer notes;
  private final Clock clock;
  private final Object turn = new Object();

  private InHand(LongBuffer notes, Clock clock) {
    this.notes = notes;
    this.clock = clock;
  }

  /** Counts a death against all that the last process left in hand. */
  static InHand takeOver(Path folder, Clock clock) {
    LongBuffer notes = map(folder.resolve(FILE_NAME));
    for (long mark : Stream.of(Job.values()).map(job -> notes.get(job.place)).collect(toSet())) {
      if (mark != 0) {
        for (int place = LENGTH - 1; place > DEATHS; place--) {
          notes.put(place, notes.get(place - 1));
        }
        notes.put(DEATHS, mark);
      }
    }
    Stream.of(Job.values()).forEach(job -> notes.put(job.place, 0));
    InHand inHand = new InHand(notes, clock);
    inHand.noteProgress();
    return inHand;
  }

  /** The bytes are written first, since a mapped hole on a full disk would end the process. */
  private static LongBuffer map(Path file) {
    try {
      if (file.toFile().length() != LENGTH * Long.BYTES) {
        PrivateFiles.writeInStore(file, out -> out.write(new byte[LENGTH * Long.BYTES]));
      }
      try (FileChannel channel = FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS)) {
        return channel.map(FileChannel.MapMode.READ_WRITE, 0, channel.size()).asLongBuffer();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(InHand.class)
          .warn(
              "if a mail crashes the gateway, it cannot find out which mail that was: {}",
              FileErrors.describe(e));
      return LongBuffer.allocate(LENGTH);
    }
  }

  /** When the import last moved, for any process. Empty if there are no notes. */
  static Optional<Instant> lastProgress(Path folder) {
    try (DataInputStream in =
        new DataInputStream(Files.newInputStream(folder.resolve(FILE_NAME)))) {
      return Optional.of(Instant.ofEpochMilli(in.readLong()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The marks of all that is in hand just now, for any process. */
  static Set<Long> marks(Path folder) {
    try {
      LongBuffer notes =
          ByteBuffer.wrap(Files.readAllBytes(folder.resolve(FILE_NAME))).asLongBuffer();
      return Stream.of(Job.values())
          .filter(job -> job.place < notes.limit())
          .map(job -> notes.get(job.place))
          .filter(mark -> mark != 0)
          .collect(toSet());
    } catch (IOException e) {
      return Set.of();
    }
  }

  /** Notes that the import has got further, or has nothing to do. */
  public void noteProgress() {
    notes.put(MOVED_AT, clock.millis());
  }

  /** Whether a process has died with this in hand. */
  public boolean isSuspect(Job job, long id) {
    return deaths(job.mark(id)).findAny().isPresent();
  }

  /**
   * Does the work, with a note that stays if the process dies of it.
   *
   * @throws PermanentFailure in its place, after too many deaths; the count then starts anew
   */
  public <T> T during(Job job, long id, Work<T> work) throws IOException {
    long mark = job.mark(id);
    long deaths = deaths(mark).count();
    if (deaths == 0) {
      return marked(job, mark, work);
    }
    if (deaths >= MOST_DEATHS) {
      deaths(mark).forEach(place -> notes.put(place, 0));
      throw new PermanentFailure("the gateway has died " + deaths + " times while working on it");
    }
    synchronized (turn) {
      return marked(job, mark, work);
    }
  }

  /** The mark stays after an Error such as OutOfMemoryError, since that ends the process. */
  private <T> T marked(Job job, long mark, Work<T> work) throws IOException {
    notes.put(job.place, mark);
    try {
      T result = work.run();
      notes.put(job.place, 0);
      return result;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      notes.put(job.place, 0);
      throw e;
    }
  }

  private IntStream deaths(long mark) {
    return IntStream.range(DEATHS, LENGTH).filter(place -> notes.get(place) == mark);
  }
}
