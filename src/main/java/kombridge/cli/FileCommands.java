package kombridge.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import kombridge.config.ConfigException;
import kombridge.kom.TextNo;
import kombridge.store.KeptFiles;
import kombridge.store.PrivateFiles;
import kombridge.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "files",
    description = "Lists and fetches attachments that were too large for a text.",
    subcommands = {FileCommands.ListAll.class, FileCommands.Get.class})
final class FileCommands {
  @Command(name = "list", description = "Lists the kept files.")
  static final class ListAll extends Listing {
    @Override
    void run() throws IOException, ConfigException {
      try (Store store = openStore()) {
        printTable(
            store.files().all().stream()
                .map(
                    file ->
                        new Fields()
                            .with("token", file.token())
                            .with("text", file.text())
                            .with("size", file.size())
                            .with("name", file.name()))
                .toList(),
            "No files are kept.",
            "token",
            "text",
            "size",
            "name");
      }
    }
  }

  @Command(name = "get", description = "Writes a kept file to standard output.")
  static final class Get extends Kombridge.Action {
    @Parameters(
        paramLabel = "TOKEN",
        description =
            "The file's token, as 'files list' shows it, or the number of the text that stands for"
                + " the file.")
    String token = "";

    @Option(
        names = {"-o", "--output"},
        paramLabel = "FILE",
        description = "Writes to this file instead.")
    @Nullable Path output;

    @Override
    void run() throws Exit, IOException, ConfigException {
      try (Store store = openStore()) {
        KeptFiles.Kept found =
            store
                .files()
                .get(token)
                .or(() -> TextNo.parse(token).flatMap(store.files()::announcedBy))
                .orElseThrow(() -> new Exit(Exit.NO_INPUT, "no file is kept for " + token));
        Path kept = store.files().verified(found);
        if (output != null) {
          PrivateFiles.write(output, to -> Files.copy(kept, to));
        } else if (Terminal.console().isPresent()) {
          throw new Exit(
              Exit.USAGE,
              "the file is not printed, since a stranger's file can harm a terminal; add --output"
                  + " FILE, or redirect the output");
        } else {
          Files.copy(kept, out);
        }
      }
    }
  }
}
