package kombridge.smtp;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import kombridge.importer.Intake;
import kombridge.importer.Refusal;
import kombridge.mime.ChunkedInput;
import kombridge.mime.Plain;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Unix socket that {@code deliver} hands its mail to. It takes one mail a connection and can do
 * nothing else.
 *
 * <p>In the terms of {@link DataOutputStream}, a client sends the byte {@link #VERSION}, a boolean
 * for the old importer's header lines, a boolean for whether the sender is known, the sender, a
 * short count of recipients, and each of them. Then comes the mail, in chunks that each start with
 * an int length; the length 0 ends it. The answer is an exit status in a byte, and a message, which
 * may be empty.
 */
public final class PipeListener implements AutoCloseable {
  public static final int VERSION = 1;

  /** In place of {@link #VERSION}: recipients that are refused for good are left out and named. */
  @API(status = INTERNAL)
  public static final int FOR_SOME = 2;

  /** The socket's name in the state folder, and in systemd's runtime folder. */
  @API(status = INTERNAL)
  public static final String FILE_NAME = "deliver.sock";

  private static final Logger LOG = LoggerFactory.getLogger(PipeListener.class);
  private static final int MOST_CLIENTS = 32;
  private static final int LONGEST_ADDRESS = 1000;
  private static final int LONGEST_ANSWER = 10_000;
  private static final Duration LONGEST_DELIVERY = Duration.ofMinutes(5);

  private final Path path;
  private final Intake intake;
  private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final Semaphore free = new Semaphore(MOST_CLIENTS);
  private final ExecutorService clients = ClientThreads.newPool();
  private final ScheduledThreadPoolExecutor deadlines = new ScheduledThreadPoolExecutor(1);

  /**
   * Starts listening. The socket is for its owner and its group, which is this process's if empty.
   */
  public PipeListener(Path path, Optional<String> group, Intake intake) throws IOException {
    this.path = path;
    this.intake = intake;
    deadlines.setRemoveOnCancelPolicy(true);
    removeStale(path);
    server.bind(UnixDomainSocketAddress.of(path), 1000);
    PosixFileAttributeView attributes =
        Files.getFileAttributeView(path, PosixFileAttributeView.class);
    if (group.isPresent()) {
      attributes.setGroup(
          path.getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByGroupName(group.get()));
    }
    attributes.setPermissions(PosixFilePermissions.fromString("rw-rw----"));
    new Thread(this::acceptClients, "socket").start();
  }

  private static void removeStale(Path path) throws IOException {
    if (Files.exists(path) && Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
      try {
        SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
      } catch (ConnectException e) {
        Files.delete(path);
      }
    }
  }

  private void acceptClients() {
    while (server.isOpen()) {
      free.acquireUninterruptibly();
      try {
        SocketChannel client = server.accept();
        clients.execute(() -> serve(client));
      } catch (IOException | RejectedExecutionException e) {
        free.release();
        LockSupport.parkNanos(server.isOpen() ? Duration.ofSeconds(1).toNanos() : 0);
      }
    }
  }

  private void serve(SocketChannel client) {
    Future<?> deadline =
        deadlines.schedule(client::shutdownInput, LONGEST_DELIVERY.toSeconds(), TimeUnit.SECONDS);
    try (client) {
      DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(client)));
      List<String> words = new ArrayList<>();
      try {
        deliver(
            new DataInputStream(new BufferedInputStream(Channels.newInputStream(client))),
            words::add);
        out.writeByte(0);
      } catch (Refusal refusal) {
        out.writeByte(refusal.exitStatus());
        words.add(0, refusal.words());
      }
      out.writeUTF(Plain.shorten(String.join("; ", words), LONGEST_ANSWER));
      out.flush();
    } catch (IOException e) {
      LOG.debug("a client of the socket broke off: {}", e.toString());
    } finally {
      deadline.cancel(false);
      free.release();
    }
  }

  private void deliver(DataInputStream in, Consumer<String> skipped) throws IOException {
    int version = in.readByte();
    if (version != VERSION && version != FOR_SOME) {
      throw new ProtocolException("unknown version");
    }
    boolean withHeaders = in.readBoolean();
    boolean knownSender = in.readBoolean();
    String sender = in.readUTF();
    List<String> recipients = new ArrayList<>();
    for (int count = in.readShort(); recipients.size() < count; ) {
      String address = in.readUTF();
      recipients.add(address.substring(0, Math.min(address.length(), LONGEST_ADDRESS)));
    }
    if (recipients.isEmpty()) {
      throw new ProtocolException("no recipients");
    }
    Optional<String> given = knownSender ? Optional.of(sender) : Optional.empty();
    if (version == FOR_SOME) {
      intake.acceptPipedForSome(given, recipients, withHeaders, new Chunks(in), skipped);
    } else {
      intake.acceptPiped(given, recipients, withHeaders, new Chunks(in));
    }
  }

  /** A client that dies leaves no last chunk, so half a mail is never taken for a whole one. */
  private static final class Chunks extends ChunkedInput {
    private final DataInputStream in;
    private ByteBuffer ready = ByteBuffer.allocate(0);
    private int left;
    private boolean ended;

    Chunks(DataInputStream in) {
      this.in = in;
    }

    @Override
    protected ByteBuffer unread() throws IOException {
      if (!ready.hasRemaining() && !ended) {
        left = left == 0 ? in.readInt() : left;
        if (left < 0) {
          throw new ProtocolException("negative length");
        }
        ended = left == 0;
        ready = ByteBuffer.allocate(Math.min(left, 8192));
        in.readFully(ready.array());
        left -= ready.limit();
      }
      return ready;
    }
  }

  /** Lets the mail in hand be finished first. */
  @Override
  public void close() throws IOException {
    server.close();
    Files.deleteIfExists(path);
    clients.shutdown();
    try {
      clients.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    deadlines.shutdownNow();
  }
}
