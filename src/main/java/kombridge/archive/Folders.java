package kombridge.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What mail programs and list archives keep in their folders, as the names tell. */
final class Folders {
  /** Hidden files, a Maildir's mail in transit or in its trash, and a mail program's trash. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "(?is)(.*/)?(\\.[^/]+|__MACOSX|(Trash|Deleted"
              + " (Messages|Items))(\\.mbox|\\.sbd)?|[^/]*[:;!]2,(?-i:[A-Z]*T[A-Za-z]*))(/.*)?");

  private Folders() {}

  /** The path is within an archive. */
  static boolean isLeftOut(String path) {
    return LEFT_OUT.matcher(path).matches();
  }

  static boolean holdsOneMail(String path) {
    return path.matches("(?is).*\\.eml|(.*/)?(cur|new)/[^/]+");
  }

  /** The files in a folder, and then those in its subfolders. */
  static List<Path> files(Path folder) throws IOException {
    List<Path> maildir =
        Stream.of(folder.resolve("cur"), folder.resolve("new")).filter(Files::isDirectory).toList();
    List<Path> listed = new ArrayList<>();
    for (Path each : maildir.isEmpty() ? List.of(folder) : maildir) {
      try (Stream<Path> paths = Files.list(each)) {
        paths.filter(path -> !isLeftOut(name(path))).forEach(listed::add);
      }
    }
    // A Maildir's names start with the time of arrival, in seconds.
    listed.sort(
        Comparator.comparing((Path file) -> name(file).replaceFirst("(?s)\\D.*", "").length())
            .thenComparing(Folders::name));
    List<Path> files = new ArrayList<>(listed.stream().filter(Files::isRegularFile).toList());
    // Pipermail's subfolders hold its pages, and attachments that may look like mail.
    boolean pipermail =
        files.stream().anyMatch(file -> name(file).matches("\\d{4}(-\\w+|q\\d)\\.txt(\\.gz)?"));
    for (Path below : pipermail ? List.<Path>of() : listed) {
      if (Files.isDirectory(below, LinkOption.NOFOLLOW_LINKS)) {
        files.addAll(files(below));
      }
    }
    return files;
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
