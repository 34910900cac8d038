package kombridge.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Where raw mail is kept, whichever way it travels. */
public final class Spool {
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
    private long size;

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] data, int offset, int length) {
      held.write(data, offset, length);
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
      return new Blob(held.toByteArray(), file, size);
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
        "INSERT INTO content (data, file) VALUES (?, ?)",
        blob.data,
        blob.file.map(path -> String.valueOf(path.getFileName())));
  }

  /** The blob that a query for the columns {@code data} and {@code file} finds. */
  Blob load(String sql, long id) {
    return db.first(
            sql,
            row -> {
              byte[] data = row.bytes();
              String name = row.text();
              return name.isEmpty()
                  ? Blob.of(data)
                  : new Blob(
                      data,
                      Optional.of(folder.resolve(name)),
                      folder.resolve(name).toFile().length());
            },
            id)
        .orElseThrow(() -> new StoreException("the mail is no longer in the store"));
  }
}
