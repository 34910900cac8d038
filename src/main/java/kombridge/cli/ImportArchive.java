package kombridge.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipException;
import kombridge.archive.Archive;
import kombridge.archive.ArchiveImport;
import kombridge.config.ConfigException;
import kombridge.daemon.LocalImport;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.store.Store;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Imports an archive. It can be interrupted and repeated, and nothing is passed on to"
            + " subscribers.")
final class ImportArchive extends Kombridge.Action {

  @Option(
      names = "--to",
      required = true,
      paramLabel = "RECIPIENT",
      description = "The conference's number, address or name.")
  String to = "";

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description =
          "An mbox or a mail, which may be in a zip or gzip file, a Maildir, or a folder of such.")
  List<Path> paths = List.of();

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    List<Archive> archives = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isReadable(path)) {
        throw new Exit(Exit.NO_INPUT, "cannot read " + path);
      }
      archives.add(new Archive(path));
    }
    try (Store store = openStore();
        LocalImport local = new LocalImport(store)) {
      Recipient recipient = recipient(store, local.intake());
      if (!recipient.request().isEmpty()) {
        throw new Exit(Exit.NO_USER, to + " is not a conference");
      }
      read(
          archives,
          new ArchiveImport(
              local.intake(),
              store.inbox(),
              id -> local.importThrough(id, Duration.ofHours(1)),
              recipient),
          store.config().stateDir());
    }
  }

  private Recipient recipient(Store store, Intake intake) throws Exit, Refusal {
    try {
      return intake.resolve(to, 0);
    } catch (Refusal refusal) {
      if (refusal.exitStatus() != Exit.NO_USER
          || to.contains("@")
          || store.config().mail().acceptAny()) {
        throw refusal;
      }
      return intake.resolve(ServedConference.find(store, to).address(), 0);
    }
  }

  private void read(List<Archive> archives, ArchiveImport run, Path scratch)
      throws Exit, IOException, InterruptedException {
    try (ProgressBar bar = progressBar(archives.stream().mapToLong(Archive::size).sum())) {
      run.read(archives, scratch, bar == null ? bytes -> {} : bar::stepBy);
    } catch (ZipException e) {
      throw new Exit(Exit.BAD_DATA, String.valueOf(e.getMessage()));
    } finally {
      print(run.counts());
      run.notMail().forEach(file -> out.println("Not mail, and left out: " + Log.escape(file)));
    }
    if (run.hasNamedNotMail()) {
      throw new Exit(
          Exit.BAD_DATA, "expected an mbox or a mail, which may be in a zip or gzip file");
    }
    if (run.counts().refused() > 0) {
      throw new Exit(Exit.BAD_DATA, "raise the limits that are named above, and import again");
    }
  }

  private void print(ArchiveImport.Counts counts) {
    out.println(
        counts.imported()
            + " imported, "
            + counts.known()
            + " known, "
            + counts.held()
            + " held"
            + (counts.refused() > 0 ? ", " + counts.refused() + " refused" : "")
            + (counts.deleted() > 0 ? ", " + counts.deleted() + " marked as deleted" : ""));
  }

  private static @Nullable ProgressBar progressBar(long bytes) {
    return Terminal.console().isEmpty()
        ? null
        : new ProgressBarBuilder()
            .setTaskName("Importing")
            .setInitialMax(bytes)
            .setUnit("kB", 1000)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(250)
            .build();
  }
}
