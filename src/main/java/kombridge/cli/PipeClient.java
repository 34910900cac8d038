package kombridge.cli;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.file.InvalidPathException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import kombridge.smtp.PipeListener;

/** Hands a mail to the daemon's {@link PipeListener}, where {@code handover.pl} has not done so. */
record PipeClient(
    Optional<String> sender, List<String> recipients, boolean withHeaders, boolean forSome) {
  private static final String NOT_HANDED =
      "the mail was not handed to the daemon; try again later: ";

  /** The exit status, and what the daemon has to say. */
  record Answer(int status, String words) {}

  /** Empty, with the mail unread, if no daemon listens there. */
  Optional<Answer> send(String socket, InputStream mail, Duration patience) throws IOException {
    try (SocketChannel daemon = SocketChannel.open(StandardProtocolFamily.UNIX);
        Watchdog watchdog = new Watchdog(daemon, patience)) {
      try {
        watchdog.await(() -> daemon.connect(UnixDomainSocketAddress.of(socket)));
      } catch (SocketException | InvalidPathException e) {
        return Optional.empty();
      }
      write(daemon, watchdog, mail);
      DataInputStream in = new DataInputStream(Channels.newInputStream(daemon));
      return Optional.of(watchdog.await(() -> new Answer(in.readUnsignedByte(), in.readUTF())));
    } catch (ClosedChannelException e) {
      throw new IOException(
          NOT_HANDED + "the daemon has done nothing for " + patience.toSeconds() + " s", e);
    } catch (IOException e) {
      throw new IOException(NOT_HANDED + e, e);
    }
  }

  private void write(SocketChannel daemon, Watchdog watchdog, InputStream mail) throws IOException {
    ByteArrayOutputStream pending = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(pending);
    out.writeByte(forSome ? PipeListener.FOR_SOME : PipeListener.VERSION);
    out.writeBoolean(withHeaders);
    out.writeBoolean(sender.isPresent());
    out.writeUTF(sender.orElse(""));
    out.writeShort(recipients.size());
    for (String recipient : recipients) {
      out.writeUTF(recipient);
    }
    byte[] chunk = new byte[1 << 16];
    int count;
    do {
      count = mail.readNBytes(chunk, 0, chunk.length);
      out.writeInt(count);
      out.write(chunk, 0, count);
      try {
        watchdog.await(() -> daemon.write(ByteBuffer.wrap(pending.toByteArray())));
      } catch (ClosedChannelException e) {
        throw e;
      } catch (IOException e) {
        // The daemon has refused the mail without reading all of it, and its answer says why.
        mail.transferTo(OutputStream.nullOutputStream());
        return;
      }
      pending.reset();
    } while (count > 0);
  }
}
