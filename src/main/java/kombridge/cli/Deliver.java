package kombridge.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import kombridge.config.ConfigException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "deliver",
    mixinStandardHelpOptions = true,
    versionProvider = Kombridge.Version.class,
    description = "Takes one mail on standard input, for procmail and aliases.",
    footerHeading = "%nExit status:%n",
    footer = "0 stored, 64 usage, 65 bad mail, 67 no such recipient, 75 try later, 77 refused.")
final class Deliver extends Piped {
  @Option(
      names = "--sender",
      paramLabel = "ADDR",
      description =
          "The envelope sender. Default: the address in the mail's leading From line, or else in"
              + " its Return-Path header.")
  @Nullable String sender;

  @Parameters(
      paramLabel = "RECIPIENT",
      arity = "1..*",
      description = "A conference's address, or only the part before the @, such as dev.")
  List<String> recipients = List.of();

  @Override
  void run() throws Exit, IOException, ConfigException, InterruptedException {
    deliver(Optional.ofNullable(sender), recipients, false);
  }
}
