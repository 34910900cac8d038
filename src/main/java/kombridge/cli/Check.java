package kombridge.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.daemon.Daemon;
import kombridge.daemon.Login;
import kombridge.exporter.Relay;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
import kombridge.store.Store;
import kombridge.store.StoreException;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description =
        "Tries the configuration, the login, each conference, the relay and the state folder, and"
            + " says how to mend each failure. It sends no mail.")
final class Check extends Listing {
  private enum Result {
    OK,
    WARNING,
    FAILED
  }

  private record Finding(Result result, String what, String words) {}

  private final List<Finding> findings = new ArrayList<>();

  @Override
  void run() throws Exit, IOException {
    Optional<Config> config = file();
    if (config.isPresent()) {
      stateFolder(config.get());
      lyskom(config.get());
      relay(config.get());
    }
    if (json) {
      printJson(
          findings.stream()
              .map(
                  finding ->
                      row("result", finding.result, "what", finding.what, "words", finding.words))
              .toList());
    } else {
      findings.forEach(
          finding ->
              out.printf(
                  "%-8s%s: %s%n",
                  finding.result == Result.FAILED
                      ? "FAILED"
                      : finding.result.name().toLowerCase(Locale.ROOT),
                  finding.what,
                  Log.escape(finding.words)));
    }
    long failed = findings.stream().filter(finding -> finding.result == Result.FAILED).count();
    if (failed > 0) {
      throw new Exit(
          config.isEmpty() ? Exit.CONFIG : Exit.UNAVAILABLE,
          failed + (failed == 1 ? " check has" : " checks have") + " failed");
    }
  }

  private void note(Result result, String what, String words) {
    findings.add(new Finding(result, what, words));
  }

  private Optional<Config> file() throws IOException {
    try {
      Config config = Daemon.readConfig(configFile());
      boolean exposed =
          Files.getPosixFilePermissions(configFile()).contains(PosixFilePermission.OTHERS_READ)
              && Files.readString(configFile(), ISO_8859_1)
                  .lines()
                  .anyMatch(line -> line.matches("\\s*password\\s*=.*"));
      note(
          exposed ? Result.WARNING : Result.OK,
          "configuration",
          exposed
              ? "everyone can read the password; run: chmod 600 " + configFile()
              : configFile().toString());
      return Optional.of(config);
    } catch (ConfigException e) {
      String.valueOf(e.getMessage())
          .lines()
          .forEach(
              line ->
                  note(
                      Result.FAILED,
                      "configuration",
                      line + (Files.notExists(configFile()) ? "; kombridge init writes one" : "")));
      return Optional.empty();
    }
  }

  private void stateFolder(Config config) throws IOException {
    Path folder = config.stateDir().toAbsolutePath();
    Path existing = folder;
    while (!Files.exists(existing)) {
      existing = existing.resolveSibling("");
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      note(
          Result.FAILED,
          "state folder",
          "this user cannot write in "
              + existing
              + "; run check as the service's user, give that user "
              + folder
              + ", or change state-dir");
    } else if (Files.getFileStore(existing).getUsableSpace() < 2 * config.mail().maxSize()) {
      note(
          Result.FAILED,
          "state folder",
          "the disk of " + existing + " has no room for a large mail; free some space");
    } else if (existing.equals(folder)
        && Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_EXECUTE)) {
      note(Result.WARNING, "state folder", "others may enter it; run: chmod 700 " + folder);
    } else {
      note(
          Result.OK,
          "state folder",
          folder + (existing.equals(folder) ? "" : " will be made at the first start"));
    }
  }

  private void lyskom(Config config) {
    Config.Lyskom settings = config.lyskom();
    try (Connection kom = Login.open(settings, settings.timeout(), true)) {
      ConfStat person = kom.call(Calls.getConfStat(settings.person()));
      note(
          Result.OK,
          "login",
          person.name()
              + ", person "
              + settings.person()
              + " at "
              + settings.host()
              + ":"
              + settings.port());
      if (config.lists().personalMail() && person.aux(AuxTag.SEND_COMMENTS_TO).contains("0")) {
        note(
            Result.WARNING,
            "personal mail",
            "send-comments-to is 0, so clients send no comments to the gateway; run: kombridge"
                + " init");
      }
      for (Conference conference : config.conferences()) {
        conference(kom, settings.person(), conference.number(), true);
        if (conference.deniedTo().isPresent()) {
          conference(kom, settings.person(), conference.deniedTo().get(), false);
        }
      }
      Optional<ConfNo> postmaster = config.mail().postmaster().flatMap(ConfNo::parse);
      if (postmaster.isPresent()) {
        conference(kom, settings.person(), postmaster.get(), false);
      }
      if (config.conferences().isEmpty() && !config.mail().acceptAny()) {
        note(Result.WARNING, "conferences", "none is served; add a [[conference]]");
      }
      store(config);
    } catch (IOException e) {
      note(
          Result.FAILED,
          "login",
          e.getMessage()
              + (e.getCause() instanceof KomException
                  ? ""
                  : "; check that lyskomd runs, and lyskom.host and lyskom.port"));
    }
  }

  private void store(Config config) {
    if (Store.exists(config)) {
      try (Store store = open(config)) {
        Login.open(store).close();
        note(Result.OK, "store", "opens, and belongs to this server");
      } catch (IOException | StoreException e) {
        note(Result.FAILED, "store", String.valueOf(e.getMessage()));
      }
    }
  }

  private void conference(Connection kom, ConfNo person, ConfNo number, boolean followed)
      throws IOException {
    Access access = new Access(kom);
    String what = "conference " + number;
    ConfStat stat = access.conference(number).orElse(null);
    if (stat == null) {
      note(
          Result.FAILED,
          what,
          "there is none, or it is secret; correct the number, or have its supervisor add person "
              + person
              + " as a member");
    } else if (followed && !access.mayRead(person, stat)) {
      note(
          Result.FAILED,
          what,
          stat.name()
              + " is closed, so it cannot be read; have its supervisor add person "
              + person
              + " as a member");
    } else if (!access.mayWrite(person, stat)) {
      note(
          Result.FAILED,
          what,
          stat.name()
              + " cannot be written to; have person "
              + person
              + " made a member of conference "
              + stat.permittedSubmitters()
              + ", its permitted submitters");
    } else if (stat.aux(AuxTag.MX_REFUSE_IMPORT).contains("all")
        || !stat.aux(AuxTag.REDIRECT).isEmpty()) {
      note(
          Result.WARNING,
          what,
          stat.name()
              + " has mx-refuse-import or a redirect, so it gets no mail; its supervisor can remove"
              + " that aux-item");
    } else {
      note(
          Result.OK,
          what,
          stat.name()
              + " is "
              + (!followed
                  ? "writable"
                  : "readable and writable, and "
                      + (access.isMember(person, number)
                          ? "joined"
                          : "will be joined at the start")));
    }
  }

  private void relay(Config config) {
    try {
      Relay.connect(config).close();
      note(
          Result.OK,
          "relay",
          config.relay().host()
              + ":"
              + config.relay().port()
              + " answers"
              + (config.relay().tls() == Config.Tls.NONE ? "" : ", with a trusted certificate"));
    } catch (IOException e) {
      note(
          Result.FAILED,
          "relay",
          e.getMessage()
              + "; check that the mail server runs, and the settings in [relay] (a private"
              + " certificate needs ca-file)");
    }
  }
}
