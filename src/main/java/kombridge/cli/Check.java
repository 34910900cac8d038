package kombridge.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.checkup.ChatChecks;
import kombridge.checkup.FileChecks;
import kombridge.checkup.Finding;
import kombridge.checkup.ListChecks;
import kombridge.checkup.MailServerChecks;
import kombridge.checkup.MailboxChecks;
import kombridge.checkup.ServerChecks;
import kombridge.checkup.StoreChecks;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = {
      "Tests the set-up, and says how to mend each fault.",
      "It tests the configuration, the login to LysKOM, each conference, the mailbox, the relay and"
          + " the store. It sends no mail."
    })
final class Check extends Listing {
  private final List<Finding> findings = new ArrayList<>();

  @Override
  void run() throws Exit, IOException, InterruptedException {
    Optional<Config> read = file();
    if (read.isPresent()) {
      Config config = read.get();
      findings.add(FileChecks.stateFolder(config));
      // The systemd service reads only the usual file, so its limits matter for no other.
      if (configFile().toAbsolutePath().normalize().equals(Path.of(Kombridge.USUAL_CONFIG))) {
        findings.addAll(FileChecks.unit(configFile(), config));
      }
      findings.addAll(StoreChecks.run(config, configFile()));
      // StoreChecks and ServerChecks both report a store that does not open.
      ServerChecks.run(config).stream()
          .filter(found -> !findings.contains(found))
          .forEach(findings::add);
      findings.addAll(MailboxChecks.run(config));
      findings.addAll(MailServerChecks.relay(config));
      findings.addAll(MailServerChecks.postfix(config));
      ListChecks.oneClick(config).ifPresent(findings::add);
      ChatChecks.run(config).ifPresent(findings::add);
    }
    print();
    long failed =
        findings.stream().filter(finding -> finding.result() == Finding.Result.FAILED).count();
    if (failed > 0) {
      throw new Exit(
          read.isEmpty() ? Exit.CONFIG : Exit.UNAVAILABLE,
          failed + (failed == 1 ? " check has" : " checks have") + " failed");
    }
  }

  private Optional<Config> file() throws IOException {
    try {
      Config config = Daemon.readConfig(configFile());
      findings.add(FileChecks.configuration(configFile()));
      return Optional.of(config);
    } catch (ConfigException e) {
      String hint = Files.notExists(configFile()) ? "; kombridge init writes one" : "";
      String.valueOf(e.getMessage())
          .lines()
          .forEach(line -> findings.add(Finding.failed("configuration", line + hint)));
      return Optional.empty();
    }
  }

  private void print() throws IOException {
    if (json) {
      printJson(
          findings.stream()
              .map(
                  finding ->
                      new Fields()
                          .with("result", finding.result())
                          .with("what", finding.what())
                          .with("words", finding.words()))
              .toList());
      return;
    }
    for (Finding finding : findings) {
      String result = finding.result().name();
      out.printf(
          "%-8s%s: %s%n",
          finding.result() == Finding.Result.FAILED ? result : result.toLowerCase(Locale.ROOT),
          finding.what(),
          Log.escape(finding.words()));
    }
  }
}
