package kombridge.archive;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import kombridge.mime.ChunkedInput;
import kombridge.mime.Headers;
import kombridge.mime.Mbox;

/** Gathers mails in a scratch file, and gives them back in the order of their dates. */
final class DateOrder implements Closeable {
  /** Takes one mail, which it must have read when it returns. */
  interface Taker {
    void take(Position position, Mbox.Item mail) throws IOException, InterruptedException;
  }

  /** A mail's number in its file, for people, and its place in the archive, for its fingerprint. */
  record Position(String file, long number, long place) {}

  private record Stored(long time, long offset, long size, Position position) {}

  private final FileChannel scratch;
  private final List<Stored> mails = new ArrayList<>();
  private long lastTime = Long.MIN_VALUE;

  DateOrder(Path folder) throws IOException {
    scratch =
        FileChannel.open(
            Files.createTempFile(folder, "import", ".part"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** A mail without a date stays after the one before it. */
  void add(Position position, Mbox.Item mail) throws IOException {
    Headers.parse(MailFile.head(mail.content()))
        .date()
        .ifPresent(date -> lastTime = date.instant().getEpochSecond());
    long offset = scratch.position();
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(scratch)));
    out.writeBoolean(mail.sender().isPresent());
    out.writeUTF(mail.sender().orElse(""));
    mail.content().transferTo(out);
    out.flush();
    mails.add(new Stored(lastTime, offset, scratch.position() - offset, position));
  }

  /** Spreads so many bytes of progress over the mails. */
  void forEach(long total, LongConsumer progress, Taker taker)
      throws IOException, InterruptedException {
    mails.sort(Comparator.comparingLong(Stored::time));
    for (Stored mail : mails) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(open(mail)));
      boolean hasSender = in.readBoolean();
      taker.take(
          mail.position(),
          new Mbox.Item(Optional.of(in.readUTF()).filter(sender -> hasSender), in));
      progress.accept(total / mails.size());
    }
  }

  private InputStream open(Stored mail) {
    return new ChunkedInput() {
      private final ByteBuffer ready = ByteBuffer.allocate(8192).limit(0);
      private long done;

      @Override
      protected ByteBuffer unread() throws IOException {
        if (!ready.hasRemaining() && done < mail.size()) {
          ready.clear().limit((int) Math.min(ready.capacity(), mail.size() - done));
          done += scratch.read(ready, mail.offset() + done);
          ready.flip();
        }
        return ready;
      }
    };
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
