package kombridge.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.ConfigException;
import kombridge.daemon.Login;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.mime.MboxWriter;
import kombridge.retrieval.MboxExport;
import kombridge.retrieval.MboxExport.Fate;
import kombridge.store.PrivateFiles;
import kombridge.store.Store;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = {"Writes a conference's texts as an mbox file.", "The daemon may be running."})
final class ExportConference extends Kombridge.Action {
  @Parameters(
      paramLabel = "CONF",
      description =
          "The conference's number, address or name. It need not be in the configuration.")
  String typed = "";

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The file to write. Default: standard output.")
  @Nullable Path output;

  @Option(
      names = "--since",
      paramLabel = "DATE",
      description = "Only mail from this day on, such as 2026-03-01.")
  @Nullable String since;

  @Option(
      names = "--thread",
      paramLabel = "TEXT",
      description = "Only the thread that contains the text with this number.")
  @Nullable String thread;

  @Override
  void run() throws Exit, IOException, ConfigException {
    Instant start = start();
    Optional<TextNo> text = Optional.ofNullable(thread).flatMap(TextNo::parse);
    if (thread != null && text.isEmpty()) {
      throw new Exit(Exit.USAGE, "--thread: expected a text's number, found " + thread);
    }
    if (output != null) {
      checkWritable(output);
    }
    try (Store store = openStore();
        Connection kom = Login.open(store)) {
      ConfStat conference = find(store, new Access(kom));
      MboxExport export = new MboxExport(store, kom, conference, start);
      List<TextNo> chosen = text.isEmpty() ? List.of() : export.thread(text.get());
      if (text.isPresent() && chosen.isEmpty()) {
        throw new Exit(Exit.NO_INPUT, conference.name() + " has no text " + thread);
      }
      write(
          to -> {
            MboxWriter mbox = new MboxWriter(new BufferedOutputStream(new Named(to), 1 << 16));
            if (text.isPresent()) {
              export.write(chosen, mbox);
            } else {
              try (ProgressBar bar = progressBar(conference.nextLocal() - 1)) {
                export.writeAll(mbox, bar == null ? local -> {} : bar::stepTo);
              }
            }
            mbox.flush();
          });
      print(export, output == null ? System.err : out);
    }
  }

  private Instant start() throws Exit {
    try {
      return since == null
          ? Instant.MIN
          : LocalDate.parse(since).atStartOfDay(ZoneId.systemDefault()).toInstant();
    } catch (DateTimeParseException e) {
      throw new Exit(Exit.USAGE, "--since: expected a date such as 2026-03-01, found " + since);
    }
  }

  private static void checkWritable(Path file) throws Exit {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new Exit(Exit.CANNOT_CREATE, file + " is not a regular file");
    }
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new Exit(Exit.CANNOT_CREATE, "cannot make a file in " + folder);
    }
  }

  /** Among several names that match, a single served conference is taken, as by other commands. */
  private ConfStat find(Store store, Access access) throws Exit, IOException {
    Optional<Conference> addressed = store.served().addressed(typed);
    List<ConfNo> named =
        addressed.isPresent() ? List.of(addressed.get().number()) : access.lookUpJoined(typed);
    if (named.size() > 1) {
      named = named.stream().filter(number -> store.served().get(number).isPresent()).toList();
      if (named.size() != 1) {
        throw new Exit(
            Exit.NO_USER,
            "several conferences match " + typed + "; give more of the name, or the number");
      }
    }
    Optional<ConfStat> found = named.isEmpty() ? Optional.empty() : access.conference(named.get(0));
    if (found.isEmpty()) {
      throw new Exit(Exit.NO_USER, "the gateway sees no conference " + typed);
    }
    if (!access.mayRead(store.config().lyskom().person(), found.get())) {
      throw ServedConference.closed(store, found.get());
    }
    return found.get();
  }

  private void write(PrivateFiles.Writer mbox) throws IOException {
    if (output == null) {
      mbox.writeTo(new FileOutputStream(FileDescriptor.out));
    } else {
      PrivateFiles.write(output, mbox);
    }
  }

  /** Tells a full disk or a closed pipe from a failure of lyskomd. */
  private final class Named extends OutputStream {
    private final OutputStream to;

    Named(OutputStream to) {
      this.to = to;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] data, int offset, int length) throws IOException {
      try {
        to.write(data, offset, length);
        to.flush();
      } catch (IOException e) {
        throw new FileSystemException(
            output == null ? "standard output" : output.toString(), null, e.getMessage());
      }
    }
  }

  private static void print(MboxExport export, PrintStream to) {
    long here = export.count(Fate.WRITTEN_HERE);
    long original = export.count(Fate.ORIGINAL);
    long rebuilt = export.count(Fate.REBUILT);
    to.printf(
        "%d exported: %d written in LysKOM, %d as they came, %d rebuilt from their texts%n",
        here + original + rebuilt, here, original, rebuilt);
    for (Fate fate : Fate.values()) {
      String words =
          switch (fate) {
            case WRITTEN_HERE, ORIGINAL, REBUILT -> "";
            case PART -> "Further texts, which are parts of those mails";
            case OLDER -> "Texts left out as older than --since";
            case OWN_LETTER -> "Texts left out as the gateway's own letters";
            case WITHHELD -> "Texts left out because they must not leave the server";
            case GONE -> "Texts that were removed during the export";
          };
      if (!words.isEmpty() && export.count(fate) > 0) {
        to.println(words + ": " + export.count(fate));
      }
    }
  }

  /** It is drawn on standard error, if that is a terminal which the mbox does not go to. */
  private @Nullable ProgressBar progressBar(long texts) {
    return isTerminal(2) && (output != null || !isTerminal(1))
        ? Terminal.progressBar("Exporting", texts).build()
        : null;
  }

  /** Java can only tell whether both standard input and standard output are terminals. */
  private static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return Terminal.console().isPresent();
    }
  }
}
