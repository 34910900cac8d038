package kombridge.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.zip.ZipException;
import kombridge.config.ConfigException;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.store.Entry;
import kombridge.store.Store;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Imports an archive. It can be interrupted and repeated, and nothing is passed on to"
            + " subscribers.")
final class ImportArchive extends Kombridge.Action {
  /**
   * So many mails are stored before they are posted; an interruption leaves no more than that in
   * line.
   */
  private static final int AT_A_TIME = 1000;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "RECIPIENT",
      description = "The conference's address, or its local part.")
  String to = "";

  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description = "An mbox, a gzipped mbox, a Maildir, an .eml file, or a folder of such files.")
  List<Path> paths = List.of();

  private final List<Long> stored = new ArrayList<>();
  private long imported;
  private long known;
  private long held;
  private long refused;

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    List<Archive> archives = new ArrayList<>();
    for (Path path : paths) {
      archives.add(new Archive(path));
    }
    try (Store store = openStore();
        Standalone standalone = new Standalone(store)) {
      Recipient recipient = standalone.intake().resolve(to, 0);
      if (!recipient.request().isEmpty()) {
        throw new Exit(Exit.NO_USER, to + " is not a conference");
      }
      try (ProgressBar bar = progressBar(archives.stream().mapToLong(Archive::size).sum())) {
        for (Archive archive : archives) {
          read(archive, recipient, store, standalone, bar == null ? bytes -> {} : bar::stepBy);
        }
      } finally {
        out.println(
            imported
                + " imported, "
                + known
                + " known, "
                + held
                + " held"
                + (refused > 0 ? ", " + refused + " refused" : ""));
      }
    }
    if (refused > 0) {
      throw new Exit(Exit.BAD_DATA, "raise the limits that are named above, and import again");
    }
  }

  private void read(
      Archive archive,
      Recipient recipient,
      Store store,
      Standalone standalone,
      LongConsumer progress)
      throws Exit, IOException, InterruptedException {
    AtomicLong place = new AtomicLong();
    try {
      archive.forEach(
          progress,
          (file, mail) -> {
            try {
              stored.addAll(
                  standalone
                      .intake()
                      .accept(
                          new Intake.Arrival(
                              mail.sender(),
                              List.of(recipient),
                              "import",
                              false,
                              OptionalLong.of(place.incrementAndGet())),
                          mail.content()));
            } catch (Refusal refusal) {
              if (refusal.isTemporary()) {
                throw refusal;
              }
              refused++;
              LoggerFactory.getLogger(ImportArchive.class)
                  .warn("mail {}, in {}, is refused: {}", place, file, refusal.words());
            }
            if (stored.size() >= AT_A_TIME) {
              post(store, standalone);
            }
          });
    } catch (ZipException e) {
      post(store, standalone);
      throw new Exit(Exit.BAD_DATA, String.valueOf(e.getMessage()));
    }
    post(store, standalone);
  }

  private void post(Store store, Standalone standalone) throws IOException, InterruptedException {
    standalone.importThrough(
        stored.isEmpty() ? 0 : stored.get(stored.size() - 1), Duration.ofHours(1));
    for (Entry entry : stored.stream().flatMap(id -> store.inbox().get(id).stream()).toList()) {
      if (entry.state().isHeld()) {
        held++;
      } else if (entry.reason().isEmpty()) {
        imported++;
      } else {
        known++;
      }
    }
    stored.clear();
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
