package kombridge.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A whole store in one ZIP file, which is as secret as the store. */
public final class Backup {
  private static final Pattern MEMBER = Pattern.compile("kombridge\\.db|key|(spool|files)/[\\w-]+");

  private Backup() {}

  /**
   * A file is written before its row, so copying the database first leaves no row without its file.
   */
  static void write(Database db, Path folder, Path target) throws IOException, SQLException {
    Path copy = folder.resolve(Store.SPOOL).resolve(UUID.randomUUID() + ".part");
    try {
      copyDatabase(db, folder, copy);
      PrivateFiles.write(
          target,
          out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            add(zip, Store.DATABASE, copy);
            add(zip, Store.KEY, folder.resolve(Store.KEY));
            for (String subfolder : List.of(Store.SPOOL, Store.FILES)) {
              try (DirectoryStream<Path> files =
                  Files.newDirectoryStream(folder.resolve(subfolder))) {
                for (Path file : files) {
                  add(zip, subfolder + "/" + file.getFileName(), file);
                }
              }
            }
            zip.finish();
          });
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static void copyDatabase(Database db, Path folder, Path copy)
      throws IOException, SQLException {
    PrivateFiles.open(copy).close();
    try {
      db.copyTo(copy);
    } catch (SQLException e) {
      if (!StoreException.isDamage(e)) {
        throw e;
      }
      Files.deleteIfExists(copy);
      PrivateFiles.open(copy).close();
      Salvage.copy(folder.resolve(Store.DATABASE), copy);
    }
  }

  private static void add(ZipOutputStream zip, String name, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      if (MEMBER.matcher(name).matches()) {
        zip.putNextEntry(new ZipEntry(name));
        in.transferTo(zip);
      }
    } catch (NoSuchFileException e) {
      // A file that has expired meanwhile is not missed.
      if (!name.contains("/")) {
        throw e;
      }
    }
  }

  /** Unpacks a backup into a state folder that has no store. The database comes last. */
  public static void restore(Path backup, Path stateDir) throws IOException {
    Path folder = stateDir.toAbsolutePath();
    if (Files.isDirectory(folder) && !Files.isExecutable(folder)) {
      throw new AccessDeniedException(folder.toString());
    }
    if (!Files.notExists(folder.resolve(Store.DATABASE))
        || Files.exists(folder.resolve(Store.DATABASE + "-wal"))) {
      throw new IOException(
          folder + " already has a store; stop the daemon, and move everything out of it first");
    }
    try (ZipFile zip = new ZipFile(backup.toFile())) {
      List<? extends ZipEntry> members =
          zip.stream()
              .sorted(Comparator.comparing(member -> member.getName().equals(Store.DATABASE)))
              .toList();
      if (zip.getEntry(Store.DATABASE) == null
          || zip.getEntry(Store.KEY) == null
          || !members.stream().allMatch(member -> MEMBER.matcher(member.getName()).matches())) {
        throw new IOException(backup + " is not a backup of kombridge");
      }
      for (String subfolder : List.of("", Store.SPOOL, Store.FILES)) {
        PrivateFiles.folder(folder.resolve(subfolder));
      }
      for (ZipEntry member : members) {
        PrivateFiles.writeInStore(
            folder.resolve(member.getName()),
            out -> {
              try (CheckedInputStream in =
                  new CheckedInputStream(zip.getInputStream(member), new CRC32())) {
                in.transferTo(out);
                if (in.getChecksum().getValue() != member.getCrc()) {
                  throw new IOException(backup + " is damaged in " + member.getName());
                }
              }
            });
      }
    }
  }
}
