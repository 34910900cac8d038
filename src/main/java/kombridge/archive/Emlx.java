package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.mime.Content;
import kombridge.mime.Entity;
import kombridge.mime.LimitException;
import kombridge.mime.MailLimits;
import kombridge.mime.Outline;

/**
 * One of Apple Mail's files: a length, the mail, and a property list with its flags. Since the
 * flags come last, the mail waits in a scratch file.
 */
final class Emlx implements Closeable {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,9}) *(\r?)\n(?=[\\w-]+:|From )");
  private static final Pattern FLAGS = Pattern.compile("<key>flags</key>\\s*<integer>(\\d{1,18})<");
  private static final int LONGEST_PROPERTIES = 1 << 16;

  /** A mail whose attachments are kept apart is small, and is put together in memory. */
  private static final int LONGEST_PARTIAL = 8 << 20;

  private static final int BYTES_IN_A_LINE = 57;

  private final FileChannel scratch;
  private final long flags;

  /** The stream must support marks. */
  static boolean isOne(InputStream in) throws IOException {
    return LENGTH.matcher(SavedText.peek(in, 100)).lookingAt();
  }

  Emlx(InputStream in) throws IOException {
    Matcher first = LENGTH.matcher(SavedText.peek(in, 100));
    long claimed =
        first.lookingAt() && first.group(2).isEmpty()
            ? Long.parseLong(first.group(1))
            : Long.MAX_VALUE;
    in.skipNBytes(first.end());
    scratch =
        FileChannel.open(Files.createTempFile("kombridge", ".eml"), READ, WRITE, DELETE_ON_CLOSE);
    try {
      long start =
          Math.max(0, in.transferTo(Channels.newOutputStream(scratch)) - LONGEST_PROPERTIES);
      String tail =
          new String(Channels.newInputStream(scratch.position(start)).readAllBytes(), ISO_8859_1);
      // The length is wrong once the line ends or the charset have been converted.
      int properties = startOfProperties(tail);
      Matcher found = FLAGS.matcher(tail);
      flags = properties >= 0 && found.find(properties) ? Long.parseLong(found.group(1)) : 0;
      scratch.truncate(properties >= 0 ? start + properties : claimed);
    } catch (IOException e) {
      scratch.close();
      throw e;
    }
  }

  private static int startOfProperties(String tail) {
    int list = tail.stripTrailing().endsWith("</plist>") ? tail.lastIndexOf("<plist") : -1;
    int declaration = tail.lastIndexOf("<?xml", list);
    return declaration >= 0
            && tail.substring(declaration, list)
                .matches("<\\?xml[^>]*+>\\s*+(<!DOCTYPE[^>]*+>\\s*+)?")
        ? declaration
        : list;
  }

  long flags() {
    return flags;
  }

  /** The mail as it stands in the file. */
  InputStream mail() throws IOException {
    return new BufferedInputStream(Channels.newInputStream(scratch.position(0)));
  }

  /**
   * The mail with the attachments that are kept beside its file.
   *
   * @param missing is given the name of each that is not there
   */
  InputStream whole(Optional<Path> file, Consumer<String> missing) throws IOException {
    String text =
        scratch.size() > LONGEST_PARTIAL ? "" : new String(mail().readAllBytes(), ISO_8859_1);
    if (!text.contains("X-Apple-Content-Length")) {
      return mail();
    }
    text =
        text.substring(0, text.indexOf('\n') + 1).endsWith("\r\n")
            ? text.replace("\r\n", "\n")
            : text;
    Map<String, Entity> lacking = new LinkedHashMap<>();
    try {
      findLacking(
          Outline.of(Content.of(text.getBytes(ISO_8859_1)), MailLimits.LOOSE), "", true, lacking);
    } catch (LimitException e) {
      return mail();
    }
    OutputStream out = new BufferedOutputStream(Channels.newOutputStream(scratch.truncate(0)));
    int done = 0;
    int searched = 0;
    for (Map.Entry<String, Entity> part : lacking.entrySet()) {
      String headers = new String(part.getValue().headers().written(), ISO_8859_1);
      String name = part.getValue().fileName();
      int at = text.indexOf(headers + "\n", searched);
      Optional<Path> kept =
          file.isEmpty() || at < 0 ? Optional.empty() : kept(file.get(), part.getKey(), name);
      searched = at < 0 ? searched : at + headers.length();
      if (kept.isEmpty()) {
        missing.accept(name.isEmpty() ? "part " + part.getKey() : name);
        continue;
      }
      out.write(text.substring(done, at).getBytes(ISO_8859_1));
      write(headers, kept.get(), out);
      // The last line feed before a boundary belongs to the boundary.
      done = searched;
      while (done < searched + 2 && text.startsWith("\n\n", done)) {
        done++;
      }
    }
    out.write(text.substring(done).getBytes(ISO_8859_1));
    out.flush();
    return mail();
  }

  /** Parts are numbered as in IMAP, where a mail that is not a multipart has the one part 1. */
  private static void findLacking(
      Entity part, String number, boolean mail, Map<String, Entity> found) throws IOException {
    String prefix = number.isEmpty() ? "" : number + ".";
    if (part.lacksContent()) {
      found.put(mail ? prefix + 1 : number, part);
    }
    boolean multipart = part.type().value().startsWith("multipart/");
    int count = 0;
    for (Entity child : part.children()) {
      if (!child.stray()) {
        findLacking(child, multipart ? prefix + ++count : number, !multipart, found);
      }
    }
  }

  /**
   * Part 2 of {@code Messages/7.partial.emlx} is the file in {@code Attachments/7/2}, whose name
   * may not be the part's. Older versions have it in {@code Messages/7.2.emlxpart}.
   */
  private static Optional<Path> kept(Path file, String number, String name) throws IOException {
    String id = String.valueOf(file.getFileName()).replaceFirst("(?s)\\D.*", "");
    Path encoded = file.resolveSibling(id + "." + number + ".emlxpart");
    Path folder =
        file.toAbsolutePath().resolveSibling("../Attachments/" + id + "/" + number).normalize();
    if (!Files.isDirectory(folder)) {
      return Optional.of(encoded).filter(Emlx::isFile);
    }
    try (Stream<Path> listed = Files.list(folder)) {
      List<Path> files =
          listed
              .filter(Emlx::isFile)
              .filter(each -> !String.valueOf(each.getFileName()).matches("(?s)\\._.*|\\.DS_Store"))
              .toList();
      return files.stream()
          .filter(each -> files.size() == 1 || String.valueOf(each.getFileName()).equals(name))
          .findFirst();
    }
  }

  /** A link is not followed, so that an archive cannot have another file published. */
  private static boolean isFile(Path path) {
    return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
  }

  private static void write(String headers, Path content, OutputStream out) throws IOException {
    if (content.toString().endsWith(".emlxpart")) {
      out.write((headers + "\n\n").getBytes(ISO_8859_1));
      Files.copy(content, out);
      return;
    }
    String others = (headers + "\n").replaceAll("(?im)^Content-Transfer-Encoding:.*\n", "");
    out.write((others + "Content-Transfer-Encoding: base64\n\n").getBytes(ISO_8859_1));
    try (InputStream in = new BufferedInputStream(Files.newInputStream(content))) {
      for (byte[] line = in.readNBytes(BYTES_IN_A_LINE);
          line.length > 0;
          line = in.readNBytes(BYTES_IN_A_LINE)) {
        out.write(Base64.getEncoder().encode(line));
        out.write('\n');
      }
    }
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
