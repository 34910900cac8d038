package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Where raw mail is kept, whichever way it travels. */
public final class Spool {
  /** The condition that no incoming or outgoing mail has a row of the table {@code content}. */
  static final String UNUSED =
      " NOT EXISTS (SELECT 1 FROM inbox WHERE content = content.id) AND NOT EXISTS (SELECT 1 FROM"
          + " outgoing WHERE content = content.id)";

  private static final int LARGEST_IN_MEMORY = 128 << 10;

  private final Database db;
  private final Path folder;

  Spool(Database db, Path folder) {
    this.db = db;
    this.folder = folder;
  }

  /**
   * Makes a blob of what the writer writes. A large blob is on disk on return; a small one gets
   * there when it is added to the inbox or the outbox.
   *
   * @throws StoreException if the spool cannot be written
   * @throws IOException if the writer throws it, as when a sender's connection breaks
   */
  public Blob write(PrivateFiles.Writer writer) throws IOException {
    Sink sink = new Sink();
    boolean complete = false;
    try (sink) {
      writer.writeTo(sink);
      Blob blob = sink.finish();
      complete = true;
      return blob;
    } finally {
      if (!complete && sink.file.isPresent()) {
        Files.deleteIfExists(sink.file.get());
      }
    }
  }

  private final class Sink extends OutputStream {
    private final ByteArrayOutputStream held = new ByteArrayOutputStream(4096);
    private Optional<Path> file = Optional.empty();
    private @Nullable FileChannel channel;
    private final CRC32C sum = new CRC32C();
    private long size;

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] data, int offset, int length) {
      held.write(data, offset, length);
      sum.update(data, offset, length);
      size += length;
      if (held.size() > LARGEST_IN_MEMORY) {
        spill(false);
      }
    }

    private void spill(boolean last) {
      try {
        if (channel == null) {
          file = Optional.of(folder.resolve(UUID.randomUUID().toString()));
          channel = PrivateFiles.open(file.get());
        }
        held.writeTo(Channels.newOutputStream(channel));
        held.reset();
        if (last) {
          channel.force(true);
          PrivateFiles.sync(folder);
        }
      } catch (IOException e) {
        throw new StoreException("cannot write to the spool", e);
      }
    }

    Blob finish() {
      if (channel != null) {
        spill(true);
      }
      return Blob.written(held.toByteArray(), file, size, sum.getValue());
    }

    @Override
    public void close() throws IOException {
      if (channel != null) {
        channel.close();
      }
    }
  }

  long save(Blob blob) {
    return db.insert(
        "INSERT INTO content (data, file, size, checksum) VALUES (?, ?, ?, ?)",
        blob.data,
        blob.file.map(path -> String.valueOf(path.getFileName())),
        blob.size,
        blob.checksum);
  }

  /** Adds a mail and takes it away again, to show that new mail can be stored. */
  @API(status = INTERNAL)
  public void probe() {
    db.write(() -> db.update("DELETE FROM content WHERE id = ?", save(Blob.of(new byte[0]))));
  }

  /**
   * The blob that a query for the column {@code content} finds. If it is damaged, that shows when
   * it is read.
   */
  Blob load(String sql, long id) {
    try {
      // A row from before format 3 has no size, but its entry in the inbox has.
      return db.first(
              "SELECT data, file, coalesce(size, (SELECT size FROM inbox WHERE content ="
                  + " content.id)), checksum FROM content WHERE id = ("
                  + sql
                  + ")",
              this::blob,
              id)
          .orElseThrow(() -> new StoreException("the mail is no longer in the store"));
    } catch (StoreException e) {
      if (StoreException.isDamage(e)) {
        return Blob.lost();
      }
      throw e;
    }
  }

  private Blob blob(Row row) throws SQLException {
    byte[] data = row.bytes();
    Optional<Path> file =
        Optional.of(row.text()).filter(name -> !name.isEmpty()).map(folder::resolve);
    long size =
        row.optionalNumber()
            .orElseGet(() -> file.map(path -> path.toFile().length()).orElse((long) data.length));
    return Blob.stored(data, file, size, row.optionalNumber());
  }
}
