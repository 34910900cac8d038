package kombridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import kombridge.smtp.PipeListener;
import org.jspecify.annotations.Nullable;

/**
 * Hands a mail to the daemon with as few classes as can be: picocli, the TOML parser and lambdas
 * would each cost more than all the rest. Whatever it is not sure of, it leaves to {@link Deliver}.
 */
final class QuickDeliver {
  static final int NOT_DONE = -1;
  static final String USUAL_CONFIG = "/etc/kombridge/kombridge.toml";
  static final String USUAL_SOCKET = "/run/kombridge/deliver.sock";

  private QuickDeliver() {}

  /** The exit status, or {@link #NOT_DONE} with standard input unread. */
  static int attempt(String[] arguments) {
    boolean old = arguments.length > 0 && arguments[0].equals("komimportmail");
    if (!old && (arguments.length == 0 || !arguments[0].equals("deliver"))) {
      return NOT_DONE;
    }
    Map<String, String> options = new HashMap<>();
    List<String> words = new ArrayList<>();
    Iterator<String> rest = Arrays.asList(arguments).listIterator(1);
    while (rest.hasNext()) {
      String argument = rest.next();
      int equals = argument.indexOf('=');
      String name = equals < 0 ? argument : argument.substring(0, equals);
      if (argument.equals("--")) {
        while (rest.hasNext()) {
          words.add(rest.next());
        }
      } else if (!argument.startsWith("-")) {
        words.add(argument);
      } else if (old && argument.equals("--with-hdr")) {
        options.put(argument, "");
      } else if ((name.equals("--config")
              || name.equals("--socket")
              || name.equals(old ? "--log-level" : "--sender"))
          && (equals > 0 || rest.hasNext())) {
        options.put(name, equals < 0 ? rest.next() : argument.substring(equals + 1));
      } else {
        return NOT_DONE;
      }
    }
    if (words.size() < (old ? 2 : 1)) {
      return NOT_DONE;
    }
    String sender = old ? words.remove(0) : options.get("--sender");
    String socket = options.get("--socket");
    return send(
        socket != null ? socket : socketFor(configFile(options.get("--config"))),
        sender,
        words,
        options.containsKey("--with-hdr"),
        old);
  }

  static String configFile(@Nullable String given) {
    String named = given != null ? given : System.getenv("KOMBRIDGE_CONFIG");
    return named == null || named.isEmpty() ? USUAL_CONFIG : named;
  }

  /** The daemon's own socket if the file names its state folder plainly; else the shared socket. */
  private static String socketFor(String config) {
    File file = new File(config);
    try (InputStream in = new FileInputStream(file)) {
      String text = "\n" + new String(in.readAllBytes(), UTF_8);
      String key = "\nstate-dir = \"";
      int start = text.indexOf(key + "/") + key.length();
      int end = text.indexOf('"', start);
      if (start < key.length() || end < 0) {
        return text.contains("state-dir") || text.indexOf('\0') >= 0
            ? ""
            : "/var/lib/kombridge/" + PipeListener.FILE_NAME;
      }
      return text.substring(start, end) + "/" + PipeListener.FILE_NAME;
    } catch (IOException e) {
      // A file that is plainly not there is a mistake, and another gateway must not get the mail.
      File folder = file.getAbsoluteFile().getParentFile();
      return config.equals(USUAL_CONFIG)
              || file.exists()
              || (folder != null && folder.exists() && !folder.canExecute())
          ? USUAL_SOCKET
          : "";
    }
  }

  /**
   * The exit status, or {@link #NOT_DONE} with standard input unread if no daemon listens there.
   */
  static int send(
      String socket,
      @Nullable String sender,
      List<String> recipients,
      boolean withHeaders,
      boolean forSome) {
    SocketChannel daemon;
    try {
      if (socket.isEmpty()) {
        return NOT_DONE;
      }
      // Naming the usual provider spares a search of every jar for another.
      if (System.getProperty("os.name").equals("Linux")) {
        System.setProperty(
            "java.nio.channels.spi.SelectorProvider", "sun.nio.ch.EPollSelectorProvider");
      }
      daemon = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    } catch (IOException | InvalidPathException e) {
      return NOT_DONE;
    }
    try (daemon) {
      write(daemon, sender, recipients, withHeaders, forSome);
      DataInputStream in = new DataInputStream(Channels.newInputStream(daemon));
      int status = in.readUnsignedByte();
      String words = in.readUTF();
      if (!words.isEmpty()) {
        System.err.println("kombridge: " + words);
      }
      return status;
    } catch (IOException | RuntimeException e) {
      System.err.println("kombridge: the mail was not handed to the daemon; try again later: " + e);
      return Exit.TRY_LATER;
    }
  }

  private static void write(
      SocketChannel daemon,
      @Nullable String sender,
      List<String> recipients,
      boolean withHeaders,
      boolean forSome)
      throws IOException {
    ByteArrayOutputStream pending = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(pending);
    out.writeByte(forSome ? PipeListener.FOR_SOME : PipeListener.VERSION);
    out.writeBoolean(withHeaders);
    out.writeBoolean(sender != null);
    out.writeUTF(sender == null ? "" : sender);
    out.writeShort(recipients.size());
    for (String recipient : recipients) {
      out.writeUTF(recipient);
    }
    byte[] chunk = new byte[1 << 16];
    int count;
    do {
      count = System.in.readNBytes(chunk, 0, chunk.length);
      out.writeInt(count);
      out.write(chunk, 0, count);
      try {
        daemon.write(ByteBuffer.wrap(pending.toByteArray()));
      } catch (IOException e) {
        // The daemon has refused the mail without reading all of it, and its answer says why.
        System.in.transferTo(OutputStream.nullOutputStream());
        return;
      }
      pending.reset();
    } while (count > 0);
  }
}
