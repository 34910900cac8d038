package kombridge.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import kombridge.rig.Processes;
import kombridge.rig.Sink;
import kombridge.rig.Site;

/**
 * Debian's Sympa, with SQLite and in a folder of its own, with the one list dev. It listens
 * nowhere: mail is put in its spool, and it hands all that it sends to one port on loopback.
 */
final class Sympa implements AutoCloseable {
  static final String DOMAIN = "lists.example.net";
  static final String MODERATOR = "moderator@example.com";

  private static final String PROGRAMS = "/usr/lib/sympa/bin/";

  /** The folders that no setting moves, and that are therefore replaced in Sympa::Constants. */
  private static final List<String> FOLDERS =
      List.of(
          "PIDDIR",
          "EXPLDIR",
          "SPOOLDIR",
          "SYSCONFDIR",
          "ARCDIR",
          "BOUNCEDIR",
          "CSSDIR",
          "PICTURESDIR");

  private static final String SENDMAIL =
      """
      #!/usr/bin/perl
      use Net::SMTP;
      my ($sender, $word);
      while (($word = shift) ne '--') { $sender = shift if $word eq '-f' }
      my $relay = Net::SMTP->new('127.0.0.1', Port => %d, Hello => '%s') or die;
      $relay->mail($sender) && $relay->to(@ARGV) && $relay->data(<STDIN>) or die $relay->message;
      $relay->quit;
      """;

  private final Path folder;
  private final Path config;
  private final Path list;
  private final AtomicInteger serial = new AtomicInteger();
  private final List<Process> daemons = new ArrayList<>();

  Sympa(Path parent, int smtpPort) throws IOException {
    folder = Files.createDirectories(parent.resolve("sympa"));
    config = folder.resolve("sympa.conf");
    list = Files.createDirectories(folder.resolve("EXPLDIR/dev"));
    String constants =
        moved(
            Files.readString(Path.of("/usr/share/sympa/lib/Sympa/Constants.pm")), "CONFIG", config);
    for (String name : FOLDERS) {
      constants = moved(constants, name, Files.createDirectories(folder.resolve(name)));
    }
    Files.writeString(
        Files.createDirectories(folder.resolve("lib/Sympa")).resolve("Constants.pm"), constants);
    Path sendmail =
        Files.writeString(folder.resolve("sendmail"), SENDMAIL.formatted(smtpPort, DOMAIN));
    Files.setPosixFilePermissions(sendmail, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.writeString(
        config,
        """
        domain %s
        listmaster listmaster@example.com
        lang en
        db_type SQLite
        db_name %s
        sendmail %s
        sendmail_aliases none
        sleep 1
        bulk_max_count 1
        """
            .formatted(DOMAIN, Files.createFile(folder.resolve("sympa.db")), sendmail));
    configure("send private");
    Processes.run("chown", "-R", "sympa:sympa", folder.toString()).ok();
    Processes.run(program("sympa", "check"), new byte[0]).ok();
    add("editor", MODERATOR);
  }

  private static String moved(String constants, String name, Path path) {
    return constants.replaceFirst("(constant " + name + " +=> )'.*'", "$1'" + path + "'");
  }

  private ProcessBuilder program(String name, String... arguments) {
    ProcessBuilder builder = new ProcessBuilder(PROGRAMS + name).directory(folder.toFile());
    builder.command().addAll(List.of(arguments));
    builder.environment().put("SYMPALIB", folder.resolve("lib").toString());
    builder.environment().put("SYMPA_CONFIG", config.toString());
    return builder;
  }

  /** Gives an address a role on the list, such as member. */
  void add(String role, String address) {
    Processes.run(
            program("sympa", "add", "--quiet", "--role=" + role, Site.LIST),
            (address + "\n").getBytes(UTF_8))
        .ok();
  }

  /** Starts the daemons anew, with these paragraphs in the list's settings. */
  void start(String... paragraphs) throws IOException {
    close();
    configure(paragraphs);
    for (String name : List.of("sympa_msg.pl", "bulk.pl")) {
      daemons.add(
          Processes.start(
              program(name, "--foreground")
                  .redirectErrorStream(true)
                  .redirectOutput(
                      ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))));
    }
  }

  private void configure(String... paragraphs) throws IOException {
    String always =
        """
        subject Development

        status open

        subscribe auth

        unsubscribe auth

        process_archive off

        custom_subject dev

        """;
    Files.writeString(list.resolve("config"), always + String.join("\n\n", paragraphs) + "\n");
  }

  /** From the next start on, Sympa writes as a site with a web interface does. None is started. */
  void claimWebInterface() throws IOException {
    Files.writeString(
        config, Files.readString(config) + "wwsympa_url https://" + DOMAIN + "/wws\n");
  }

  /** Spools a mail, as the program behind Sympa's aliases does. */
  void take(Sink.Sent sent) {
    String name =
        sent.recipient() + "." + Instant.now().getEpochSecond() + "." + serial.incrementAndGet();
    Path draft = folder.resolve("draft" + name);
    String envelope =
        "X-Sympa-To: %s\nReturn-Path: <%s>\n".formatted(sent.recipient(), sent.sender());
    try {
      Files.writeString(draft, envelope + sent.raw().replace("\r\n", "\n"), ISO_8859_1);
      Files.setOwner(draft, Files.getOwner(folder));
      Files.move(draft, folder.resolve("SPOOLDIR/msg").resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    daemons.forEach(Process::destroy);
    daemons.forEach(daemon -> daemon.onExit().orTimeout(1, TimeUnit.MINUTES).join());
    daemons.clear();
  }
}
