package kombridge.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import kombridge.mime.Charsets;
import kombridge.mime.Headers;
import kombridge.mime.Mbox;

/** Finds the mails in one file by what it holds, whatever it is called, and as a stream. */
public final class MailFile {
  /** Is told of all that a file holds. */
  public interface Visitor {
    /** Takes one mail, which it must have read when it returns. */
    void mail(Source file, Mbox.Item mail) throws IOException, InterruptedException;

    void leftOut(Source file, LeftOut reason);

    /** The file holds no mail, or belongs to a mail in another file. */
    void notMail(Source file);

    /** The next mail has an attachment that the archive lacks. */
    void missing(Source file, String attachment);
  }

  /** So many archives may lie within each other. One can be made to hold itself. */
  private static final int DEEPEST = 5;

  private static final int HEAD = 1 << 16;

  private final Set<LeftOut> included;
  private final Visitor visitor;

  /** Mail is not left out for the reasons that are included. */
  MailFile(Set<LeftOut> included, Visitor visitor) {
    this.included = included;
    this.visitor = visitor;
  }

  /** Reads a stream to its end, and leaves it open. */
  public static void read(String name, InputStream file, Set<LeftOut> included, Visitor visitor)
      throws IOException, InterruptedException {
    new MailFile(included, visitor).read(Source.named(name, Optional.empty()), file);
  }

  void read(Source source, InputStream file) throws IOException, InterruptedException {
    try {
      read(source, file, 0);
    } catch (ZipException | EOFException e) {
      if (!source.attachment() && included.containsAll(source.marks())) {
        throw new ZipException(
            source.name()
                + " is damaged: "
                + (e instanceof EOFException ? "it is cut short" : e.getMessage()));
      }
    }
  }

  private void read(Source source, InputStream file, int depth)
      throws IOException, InterruptedException {
    InputStream in = new BufferedInputStream(file, HEAD);
    String magic = SavedText.peek(in, 4);
    if (magic.startsWith("\u001f\u008b") && depth < DEEPEST) {
      read(source, new GZIPInputStream(in, HEAD), depth + 1);
    } else if (magic.equals("PK\3\4") && depth < DEEPEST) {
      zip(source, new ZipInputStream(in, ISO_8859_1), depth);
    } else if (!magic.isEmpty()) {
      text(source, SavedText.plain(in));
    }
  }

  private void zip(Source source, ZipInputStream zip, int depth)
      throws IOException, InterruptedException {
    try (FileSystem whole =
        depth == 0 ? source.location().flatMap(MailFile::opened).orElse(null) : null) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        // Many programs write UTF-8 names without saying so.
        String path =
            ISO_8859_1.newEncoder().canEncode(entry.getName())
                ? Charsets.decode(entry.getName().getBytes(ISO_8859_1), "")
                : entry.getName();
        if (!entry.isDirectory()) {
          Optional<Path> location =
              Optional.ofNullable(whole)
                  .filter(any -> path.indexOf(0) < 0)
                  .map(files -> files.getPath("/", path));
          read(source.below(source.name() + ":" + path, path, location), zip, depth + 1);
        }
      }
    }
  }

  /** A zip archive as folders, in which a mail's attachments can be looked up. */
  private static Optional<FileSystem> opened(Path zip) {
    try {
      return Files.isRegularFile(zip)
          ? Optional.of(FileSystems.newFileSystem(zip))
          : Optional.empty();
    } catch (IOException | ProviderNotFoundException e) {
      return Optional.empty();
    }
  }

  private void text(Source source, InputStream in) throws IOException, InterruptedException {
    if (Emlx.isOne(in)) {
      try (Emlx apple = new Emlx(in)) {
        if (!leavesOut(source, Marks.inAppleFlags(apple.flags()), head(apple.mail()))) {
          visit(
              source,
              Mbox.single(apple.whole(source.location(), name -> visitor.missing(source, name))),
              true);
        }
      }
    } else if (source.single()) {
      visit(source, Mbox.single(in), true);
    } else {
      Mbox mbox = new Mbox(in);
      Optional<Mbox.Item> mail = mbox.next();
      for (boolean first = true;
          mail.isPresent() && visit(source, mail.get(), first);
          first = false) {
        mail = mbox.next();
      }
    }
  }

  /** False if the file is no mail, which its first item tells. */
  private boolean visit(Source source, Mbox.Item item, boolean first)
      throws IOException, InterruptedException {
    InputStream in = new BufferedInputStream(item.content());
    String head = head(in);
    if (first && !isMail(head)) {
      visitor.notMail(source);
      return false;
    }
    if (!leavesOut(source, Set.of(), head)) {
      visitor.mail(source, new Mbox.Item(item.sender(), in));
    }
    return true;
  }

  /** Whether the mail is left out. If so, the visitor is told. */
  private boolean leavesOut(Source source, Set<LeftOut> flags, String head) throws IOException {
    if (source.attachment()) {
      visitor.notMail(source);
      return true;
    }
    Optional<LeftOut> reason =
        Stream.of(source.marks(), flags, Marks.inHeaders(head))
            .flatMap(Set::stream)
            .filter(mark -> !included.contains(mark))
            .min(Comparator.naturalOrder());
    reason.ifPresent(found -> visitor.leftOut(source, found));
    return reason.isPresent();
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
