package kombridge.archive;

import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file of mail, or a folder of such files. */
public final class Archive {
  private static final Pattern PIPERMAIL = Pattern.compile("\\d{4}(-\\w+|q\\d)\\.txt(\\.gz)?");

  private final Path path;
  private final Set<LeftOut> included = EnumSet.noneOf(LeftOut.class);
  private final List<Source> files = new ArrayList<>();

  /**
   * Mail is not left out for the reasons that are included, nor for that which the archive's own
   * name gives: whoever names the folder Drafts wants drafts.
   */
  public Archive(Path path, Set<LeftOut> included) throws IOException {
    this.path = path;
    this.included.addAll(included);
    String name = spelled(path).replaceFirst("(?s)(/(cur|new|mbox))?/?$", "");
    this.included.addAll(Marks.inFolderName(name.substring(name.lastIndexOf('/') + 1)));
    if (Files.isDirectory(path)) {
      list(path, Optional.empty());
    } else {
      files.add(Source.named(path.toString(), Optional.of(path)));
    }
  }

  /** The whole path, read as UTF-8 in any locale. */
  private static String spelled(Path path) {
    return path.toAbsolutePath().normalize().toUri().getPath();
  }

  /** Lists the files in a folder, and then those in its subfolders. */
  private void list(Path folder, Optional<LeftOut> aside) throws IOException {
    List<Path> maildir =
        Stream.of(folder.resolve("cur"), folder.resolve("new")).filter(Files::isDirectory).toList();
    if (maildir.isEmpty()) {
      add(sorted(List.of(folder)), aside);
      return;
    }
    add(sorted(maildir), aside);
    // What is in tmp is still being delivered.
    add(
        sorted(List.of(folder)).stream()
            .filter(other -> !name(other).matches("cur|new|tmp"))
            .toList(),
        Optional.of(LeftOut.SUBFOLDERS));
  }

  private void add(List<Path> listed, Optional<LeftOut> aside) throws IOException {
    Source top = Source.named(path.toString(), Optional.empty());
    int start = spelled(path).length();
    boolean pipermail = false;
    for (Path file : listed.stream().filter(Files::isRegularFile).toList()) {
      Source source = top.below(file.toString(), spelled(file).substring(start), Optional.of(file));
      files.add(aside.map(source::aside).orElse(source));
      pipermail |= PIPERMAIL.matcher(name(file)).matches();
    }
    for (Path below : listed) {
      // A folder that is set aside may be another user's, as lost+found is.
      boolean needed = aside.isEmpty() && !pipermail && !name(below).startsWith(".");
      if (Files.isDirectory(below, LinkOption.NOFOLLOW_LINKS)
          && (needed || Files.isReadable(below))) {
        // Pipermail's subfolders hold its pages, and attachments that may look like mail.
        list(below, pipermail ? Optional.of(LeftOut.SUBFOLDERS) : aside);
      }
    }
  }

  private static List<Path> sorted(List<Path> folders) throws IOException {
    List<Path> listed = new ArrayList<>();
    for (Path folder : folders) {
      try (Stream<Path> paths = Files.list(folder)) {
        paths.forEach(listed::add);
      }
    }
    // A Maildir's names start with the time of arrival, in seconds.
    listed.sort(
        Comparator.comparing((Path file) -> name(file).replaceFirst("(?s)\\D.*", "").length())
            .thenComparing(Archive::name));
    return listed;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  public long size() {
    return files.stream()
        .flatMap(file -> file.location().stream())
        .mapToLong(file -> file.toFile().length())
        .sum();
  }

  /** Whether it is one file that the operator has named, and not all that a folder holds. */
  boolean isFile(String name) {
    return path.toString().equals(name);
  }

  /** Whether its mails come in an order of their own, as in one mbox. */
  boolean isInOrder() {
    return !Files.isDirectory(path) && !path.toString().matches("(?is).*\\.zip");
  }

  /** Reads each mail as a stream, and tells how many bytes of the files each step has taken. */
  public void forEach(LongConsumer progress, MailFile.Visitor visitor)
      throws IOException, InterruptedException {
    MailFile reader = new MailFile(included, visitor);
    for (Source source : files) {
      Path file = source.location().orElseThrow();
      if (!included.containsAll(source.marks()) && !Files.isReadable(file)) {
        continue;
      }
      // Only a FileInputStream reads a pipe, and only a Path opens a name in another charset.
      try (InputStream in =
          new FilterInputStream(
              file.equals(path) ? new FileInputStream(file.toFile()) : Files.newInputStream(file)) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              int count = super.read(buffer, offset, length);
              progress.accept(Math.max(count, 0));
              return count;
            }
          }) {
        reader.read(source, in);
      }
    }
  }
}
