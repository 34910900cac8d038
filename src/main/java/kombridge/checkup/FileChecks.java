package kombridge.checkup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigFile;

/** Tries the configuration file and the state folder, for this user and for the systemd unit. */
public final class FileChecks {
  private static final String SERVICE_USER = "kombridge";
  private static final Path UNITS_FOLDER = Path.of("/var/lib/kombridge");
  private static final Path DROP_INS = Path.of("/etc/systemd/system/kombridge.service.d");

  /** ProtectHome and PrivateTmp hide these from the service. */
  private static final List<String> HIDDEN =
      List.of("/home", "/root", "/run/user", "/tmp", "/var/tmp");

  private FileChecks() {}

  public static Finding configuration(Path file) throws IOException {
    boolean exposed =
        Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)
            && ConfigFile.text(file)
                .lines()
                .anyMatch(
                    line -> line.matches("\\s*(password|client-secret|refresh-token)\\s*=.*"));
    return exposed
        ? Finding.warning("configuration", "everyone can read the password; run: chmod 600 " + file)
        : Finding.ok("configuration", file.toString());
  }

  public static Finding stateFolder(Config config) throws IOException {
    String what = "state folder";
    Path folder = config.stateDir().toAbsolutePath();
    Path existing = folder;
    while (!Files.exists(existing)) {
      existing = existing.resolveSibling("");
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      return Finding.failed(
          what,
          String.format(
              "this user cannot write in %s; run check as the service's user, make that user the"
                  + " owner of %s, or change state-dir",
              existing, folder));
    }
    if (Files.getFileStore(existing).getUsableSpace() < 2 * config.mail().maxSize()) {
      return Finding.failed(
          what, "the disk of " + existing + " has no room for a large mail; free some space");
    }
    if (existing.equals(folder)
        && Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_EXECUTE)) {
      return Finding.warning(what, "other users can enter the folder; run: chmod 700 " + folder);
    }
    return Finding.ok(
        what, folder + (existing.equals(folder) ? "" : " will be made at the first start"));
  }

  /** What the packaged unit, with the operator's additions, could not use of this configuration. */
  public static List<Finding> unit(Path file, Config config) throws IOException {
    List<String> additions = new ArrayList<>();
    if (Files.isDirectory(DROP_INS)) {
      try (DirectoryStream<Path> dropIns = Files.newDirectoryStream(DROP_INS, "*.conf")) {
        for (Path dropIn : dropIns) {
          additions.addAll(Files.readAllLines(dropIn, ISO_8859_1));
        }
      }
    }
    return unit(config.stateDir(), ConfigFile.passwordFiles(file), additions, SERVICE_USER);
  }

  /**
   * What a unit with this user and these additional lines could not use.
   *
   * @param passwordFiles by the names of the credentials that can stand in for them
   */
  static List<Finding> unit(
      Path stateDir, Map<String, Path> passwordFiles, List<String> additions, String user)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    Path folder = stateDir.toAbsolutePath().normalize();
    boolean opened =
        additions.stream()
            .filter(line -> line.matches("(ReadWritePaths|BindPaths)=.*"))
            .flatMap(line -> Stream.of(line.split("[=\\s]-?", -1)))
            .anyMatch(path -> path.startsWith("/") && folder.startsWith(path));
    if (!folder.startsWith(UNITS_FOLDER) && !opened) {
      findings.add(
          Finding.warning(
              "unit",
              "the systemd service can write only in "
                  + UNITS_FOLDER
                  + "; change state-dir, or add this with systemctl edit kombridge: "
                  + (isHidden(folder) ? "ProtectHome=tmpfs and BindPaths=" : "ReadWritePaths=")
                  + folder));
    } else if (!folder.equals(UNITS_FOLDER)
        && Files.exists(folder)
        && !Files.getOwner(folder).getName().equals(user)) {
      findings.add(
          Finding.warning(
              "unit",
              "the systemd service's user does not own state-dir; run: chown -R "
                  + user
                  + ": "
                  + folder));
    }
    for (Map.Entry<String, Path> password : passwordFiles.entrySet()) {
      String credential = "LoadCredential=" + password.getKey() + ":";
      if (additions.stream().noneMatch(line -> line.startsWith(credential))
          && !isReadableBy(user, password.getValue())) {
        findings.add(
            Finding.warning(
                "unit",
                "the systemd service cannot read "
                    + password.getValue()
                    + "; add this with systemctl edit kombridge: "
                    + credential
                    + password.getValue()));
      }
    }
    return findings;
  }

  private static boolean isHidden(Path path) {
    return HIDDEN.stream().anyMatch(path::startsWith);
  }

  private static boolean isReadableBy(String user, Path file) throws IOException {
    Path real = file.toRealPath();
    boolean reachable = !isHidden(real) && permits(user, real, "READ");
    for (Path folder = real.getParent(); folder != null; folder = folder.getParent()) {
      reachable &= permits(user, folder, "EXECUTE");
    }
    return reachable;
  }

  /** The service's group has the name of its user. */
  private static boolean permits(String user, Path path, String right) throws IOException {
    PosixFileAttributes attributes = Files.readAttributes(path, PosixFileAttributes.class);
    String who =
        attributes.owner().getName().equals(user)
            ? "OWNER_"
            : attributes.group().getName().equals(user) ? "GROUP_" : "OTHERS_";
    return attributes.permissions().contains(PosixFilePermission.valueOf(who + right));
  }
}
