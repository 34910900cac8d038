package kombridge.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.ZipException;
import kombridge.archive.Archive;
import kombridge.archive.ArchiveImport;
import kombridge.archive.ArchiveImport.Fate;
import kombridge.archive.LeftOut;
import kombridge.config.ConfigException;
import kombridge.daemon.LocalImport;
import kombridge.daemon.Login;
import kombridge.importer.Intake;
import kombridge.importer.Recipient;
import kombridge.importer.Refusal;
import kombridge.importer.Router;
import kombridge.kom.Connection;
import kombridge.store.Entry;
import kombridge.store.Store;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Imports an archive of old mail into a conference.",
      "You can interrupt it and run it again: no mail is imported twice. The mail is not sent to"
          + " subscribers."
    })
final class ImportArchive extends Kombridge.Action {

  /** The option that {@code import} and {@code preview} share. */
  static final class Included {
    @Option(
        names = "--include",
        split = ",",
        paramLabel = "KIND",
        description =
            "Also takes these kinds of mail, which are otherwise left out:"
                + " ${COMPLETION-CANDIDATES}.")
    List<LeftOut> kinds = List.of();

    Set<LeftOut> reasons() {
      return Set.copyOf(kinds);
    }
  }

  @Mixin Included included = new Included();

  @Option(names = "--dry-run", description = "Shows what would be imported, and changes nothing.")
  boolean dryRun;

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
          "An mbox file, a single mail, a Maildir, or a folder that holds any of these. A file may"
              + " be packed with zip or gzip.")
  List<Path> paths = List.of();

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    List<Archive> archives = new ArrayList<>();
    for (Path path : paths) {
      if (!Files.isReadable(path)) {
        throw new Exit(Exit.NO_INPUT, "cannot read " + path);
      }
      archives.add(new Archive(path, included.reasons()));
    }
    try (Store store = openStore()) {
      if (dryRun) {
        rehearse(store, archives);
        return;
      }
      try (LocalImport local = new LocalImport(store)) {
        ArchiveImport run = new ArchiveImport(recipient(store, local.intake()));
        read(
            archives,
            run,
            run.into(
                local.intake(), store.inbox(), id -> local.importThrough(id, Duration.ofHours(1))),
            store);
      }
    }
  }

  private void rehearse(Store store, List<Archive> archives)
      throws Exit, IOException, InterruptedException {
    try (Connection kom = Login.open(store)) {
      Intake intake = new Intake(store, new Router(store, () -> Optional.of(kom)));
      Recipient recipient = recipient(store, intake);
      ArchiveImport run = new ArchiveImport(recipient);
      Predicate<String> known =
          id ->
              store.index().named(id).stream()
                  .flatMap(text -> store.index().placements(text).stream())
                  .anyMatch(placed -> placed.conference().equals(recipient.conference()));
      read(archives, run, run.dry(intake, known, this::show), store);
    }
  }

  private void show(Entry.Summary mail) {
    out.println(Log.escape("Would import: " + mail.subject() + " <" + mail.author() + ">"));
  }

  private Recipient recipient(Store store, Intake intake) throws Exit, Refusal {
    Recipient recipient = resolve(store, intake);
    if (!recipient.request().isEmpty()) {
      throw new Exit(Exit.NO_USER, to + " is not a conference");
    }
    return recipient;
  }

  private Recipient resolve(Store store, Intake intake) throws Exit, Refusal {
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

  private void read(
      List<Archive> archives, ArchiveImport run, ArchiveImport.Target target, Store store)
      throws Exit, IOException, InterruptedException {
    try (target;
        ProgressBar bar = progressBar(archives.stream().mapToLong(Archive::size).sum())) {
      run.read(
          archives, target, store.config().stateDir(), bar == null ? bytes -> {} : bar::stepBy);
    } catch (ZipException e) {
      throw new Exit(Exit.BAD_DATA, String.valueOf(e.getMessage()));
    } finally {
      print(run);
    }
    if (run.hasNamedNotMail()) {
      throw new Exit(
          Exit.BAD_DATA, "expected an mbox or a mail, which may be in a zip or gzip file");
    }
    if (run.count(Fate.REFUSED) > 0) {
      throw new Exit(Exit.BAD_DATA, "raise the limits that are named above, and import again");
    }
  }

  /** Programs read the first line, so its counts keep their words and their order. */
  private void print(ArchiveImport run) {
    List<String> counts = new ArrayList<>();
    counts.add(run.count(Fate.IMPORTED) + (dryRun ? " would be imported" : " imported"));
    counts.add(run.count(Fate.KNOWN) + " known");
    if (!dryRun) {
      counts.add(run.count(Fate.HELD) + " held");
    }
    if (run.count(Fate.REFUSED) > 0) {
      counts.add(run.count(Fate.REFUSED) + " refused");
    }
    run.leftOut()
        .forEach(
            (reason, folders) ->
                counts.add(
                    folders.values().stream().mapToLong(Long::longValue).sum()
                        + " "
                        + reason.words()));
    out.println(String.join(", ", counts));
    run.leftOut()
        .forEach(
            (reason, folders) ->
                folders.forEach(
                    (folder, count) ->
                        out.println(
                            "%d %s, and left out: %s"
                                .formatted(count, reason.words(), Log.escape(folder)))));
    run.notMail().forEach(file -> out.println("Not mail, and left out: " + Log.escape(file)));
    run.missing()
        .forEach(file -> out.println("An attachment that the archive lacks: " + Log.escape(file)));
    if (!run.leftOut().isEmpty()) {
      out.println(
          "To import that mail too, add: --include "
              + run.leftOut().keySet().stream().map(LeftOut::toString).collect(joining(",")));
    }
    if (dryRun) {
      out.println(
          "This was a dry run, and nothing is changed. The conference's policy may hold some of the"
              + " mail.");
    }
  }

  private @Nullable ProgressBar progressBar(long bytes) {
    return dryRun || Terminal.console().isEmpty()
        ? null
        : Terminal.progressBar("Importing", bytes).setUnit("kB", 1000).build();
  }
}
