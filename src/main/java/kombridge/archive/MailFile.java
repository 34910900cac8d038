package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import kombridge.mime.Headers;
import kombridge.mime.Mbox;

/** Finds the mails in one file by what it holds, whatever it is called, and as a stream. */
public final class MailFile {
  /** Is told of all that a file holds. A file in a zip archive is named {@code ARCHIVE:FILE}. */
  public interface Visitor {
    /** Takes one mail, which it must have read when it returns. */
    void mail(String file, Mbox.Item mail) throws IOException, InterruptedException;

    /** A mail that its mail program has marked as deleted. */
    void deleted();

    void notMail(String file);
  }

  /** So many archives may lie within each other. One can be made to hold itself. */
  private static final int DEEPEST = 5;

  private static final int HEAD = 1 << 16;
  private static final Pattern EMLX = Pattern.compile("(\\d{1,9}) *\n(?=[\\w-]+:|From )");
  private static final Pattern EMLX_FLAGS =
      Pattern.compile("<key>flags</key>\\s*<integer>(\\d{1,18})<");
  private static final Pattern DELETED =
      Pattern.compile(
          "(?im)^(X-Mozilla-Status: *\\p{XDigit}{3}[89a-f]|X-Mozilla-Status2:"
              + " *\\p{XDigit}{2}[2367abef]\\p{XDigit}{5}|X-Status: *(?-i:[A-Z]*D[A-Z]*))\\s*$");

  private MailFile() {}

  /**
   * Reads the file to its end, and leaves the stream open.
   *
   * @param single whether it is known to be one mail at most, so that nothing in it separates mails
   */
  public static void read(String name, InputStream file, boolean single, Visitor visitor)
      throws IOException, InterruptedException {
    try {
      read(name, file, single, visitor, 0);
    } catch (ZipException | EOFException e) {
      throw new ZipException(name + " is damaged: " + e.getMessage());
    }
  }

  private static void read(
      String name, InputStream file, boolean single, Visitor visitor, int depth)
      throws IOException, InterruptedException {
    InputStream in = new BufferedInputStream(file, HEAD);
    String magic = SavedText.peek(in, 4);
    if (magic.startsWith("\u001f\u008b") && depth < DEEPEST) {
      read(name, new GZIPInputStream(in, HEAD), single, visitor, depth + 1);
    } else if (magic.equals("PK\3\4") && depth < DEEPEST) {
      ZipInputStream zip = new ZipInputStream(in, ISO_8859_1);
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.isDirectory() && !Folders.isLeftOut(entry.getName())) {
          read(
              name + ":" + entry.getName(),
              zip,
              Folders.holdsOneMail(entry.getName()),
              visitor,
              depth + 1);
        }
      }
    } else if (!magic.isEmpty()) {
      text(name, SavedText.plain(in), single, visitor);
    }
  }

  private static void text(String name, InputStream in, boolean single, Visitor visitor)
      throws IOException, InterruptedException {
    Matcher emlx = EMLX.matcher(SavedText.peek(in, 100));
    if (emlx.lookingAt()) {
      in.skipNBytes(emlx.end());
      appleMail(name, in, Integer.parseInt(emlx.group(1)), visitor);
    } else if (single) {
      visit(name, Mbox.single(in), true, visitor);
    } else {
      Mbox mbox = new Mbox(in);
      Optional<Mbox.Item> mail = mbox.next();
      for (boolean first = true;
          mail.isPresent() && visit(name, mail.get(), first, visitor);
          first = false) {
        mail = mbox.next();
      }
    }
  }

  /**
   * Apple Mail's file is a length, the mail, and then the flags. The mail waits in a scratch file
   * until the flags have said whether it is deleted.
   */
  private static void appleMail(String name, InputStream in, int length, Visitor visitor)
      throws IOException, InterruptedException {
    try (FileChannel mail =
        FileChannel.open(Files.createTempFile("kombridge", ".eml"), READ, WRITE, DELETE_ON_CLOSE)) {
      mail.transferFrom(Channels.newChannel(in), 0, length);
      Matcher flags = EMLX_FLAGS.matcher(SavedText.peek(in, HEAD));
      if (flags.find() && (Long.parseLong(flags.group(1)) & 2) != 0) {
        visitor.deleted();
      } else {
        visit(name, Mbox.single(Channels.newInputStream(mail)), true, visitor);
      }
    }
  }

  /** False if the file is no mail, which its first item tells. */
  private static boolean visit(String name, Mbox.Item item, boolean first, Visitor visitor)
      throws IOException, InterruptedException {
    InputStream in = new BufferedInputStream(item.content());
    String head = head(in);
    if (first && !isMail(head)) {
      visitor.notMail(name);
      return false;
    }
    if (DELETED.matcher(head).find()) {
      visitor.deleted();
    } else {
      visitor.mail(name, new Mbox.Item(item.sender(), in));
    }
    return true;
  }

  /** The header lines, or the first of them, which are left to be read. */
  static String head(InputStream in) throws IOException {
    String start = SavedText.peek(in, 4096);
    start =
        start.length() < 4096 || start.contains("\n\n") || start.contains("\n\r\n")
            ? start
            : SavedText.peek(in, HEAD);
    int end = start.replace('\r', ' ').replace("\n \n", "\n\n ").indexOf("\n\n");
    return end < 0 ? start : start.substring(0, end);
  }

  private static boolean isMail(String head) throws IOException {
    Headers headers = Headers.parse(head);
    return Stream.of(
            "From",
            "Subject",
            "Message-ID",
            "Received",
            "Return-Path",
            "To",
            "Date",
            "Content-Type",
            "MIME-Version")
        .anyMatch(headers::has);
  }
}
