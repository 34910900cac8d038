package kombridge.migrate;

import static java.util.stream.Collectors.joining;
import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Processes;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MigrateIT extends SiteTest {
  private static final String ANN = "ann@example.com";
  private static final String BO = "bo@example.net";

  /** One person's entry, in Python's pickle protocol 0. */
  private static String export(ConfNo person, String address, String... settings) {
    return "S'"
        + person
        + "'\n(dS'export'\n(lS'"
        + address
        + "'\nas"
        + Stream.of(settings)
            .map(setting -> "S'" + setting.replaceFirst("=", "'\nS'") + "'\ns")
            .collect(joining())
        + "s";
  }

  private Path dump(ConfNo conference, String... exports) throws IOException {
    String pickle = "(d" + String.join("", exports) + ".";
    return Files.writeString(
        site.folder.resolve("dump"),
        String.join(
            "\n",
            "VERSION=3",
            "format=print",
            "HEADER=END",
            " " + conference,
            " " + pickle.replace("\\", "\\\\").replace("\n", "\\0a"),
            "DATA=END"));
  }

  @Test
  void everyoneGetsWhatTheyGotBefore() throws Exception {
    site.set("mail.accept", "any");
    ConfNo room = site.conference("Room");
    Path file =
        dump(
            room,
            export(
                site.admin.no,
                ANN,
                "sender=owner@example.org",
                "footer=H\\xe4lsa %c.\\\\nSkriv till %s"),
            export(site.alice.no, BO, "filter=import", "footer=Other"));

    assertThat(site.run("migrate", "--exporter-db", file, "--dry-run").ok()).contains("2 to add");
    assertThat(site.run("migrate", "--exporter-db", file).ok())
        .contains("2 added, 0 not carried over");
    assertThat(site.run("migrate", "--exporter-db", file).ok()).contains("0 added");
    site.serve();
    site.alice.write(room, "a text\nWords.");
    site.send(mail("a mail"), Site.at(room.toString()));
    site.sink.await("a mail");
    Map<String, Sink.Sent> texts =
        site.sink.await("a text", 2).stream()
            .collect(Collectors.toMap(Sink.Sent::recipient, sent -> sent));

    assertThat(texts.get(ANN).body()).endsWith("Hälsa Room.\nSkriv till owner@example.org");
    assertThat(texts.get(BO).body()).endsWith("Other");
    assertThat(site.exported())
        .map(Sink.Sent::toString)
        .containsExactlyInAnyOrder("a text to " + ANN, "a text to " + BO, "a mail to " + ANN);
  }

  @Test
  void nobodyGetsAClosedConferenceThroughAFormerMemberOrComesBackAfterLeaving() throws IOException {
    ConfNo closed = site.served("closed", Person.READ_PROTECTED);
    site.run("subscribers", "add", "--quiet", "closed", BO).ok();
    site.run("subscribers", "remove", "--quiet", "closed", BO).ok();
    try (Person former = site.newPerson("Former")) {
      Path file = dump(closed, export(former.no, ANN), export(site.alice.no, BO));

      assertThat(site.run("migrate", "--exporter-db", file).ok())
          .contains("can no longer read", "has left", "0 added, 2 not carried over");
    }
    assertThat(site.run("subscribers", "list", "closed").ok()).doesNotContain(ANN, BO);
  }

  @Test
  void dumbdbmIsReadAndOtherFilesAreRefusedWithAdvice() throws IOException {
    String pickle = "(d" + export(site.alice.no, ANN) + ".";
    Files.writeString(site.folder.resolve("db.dat"), "\0".repeat(512) + pickle);
    Files.writeString(
        site.folder.resolve("db.dir"), "'" + site.dev + "', (512, " + pickle.length() + ")\n");
    Processes.Result other =
        site.run(
            "migrate", "--exporter-db", Files.write(site.folder.resolve("bdb"), Mails.noise(4096)));

    assertThat(site.run("migrate", "--exporter-db", site.folder.resolve("db")).ok())
        .contains("1 added");
    assertThat(other.status()).isEqualTo(65);
    assertThat(other.toString()).contains("db_dump -p");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOldCommandServesTheRecipientsThatItCan(boolean daemon) throws IOException {
    if (daemon) {
      site.serve();
    }
    Processes.Result some = site.pipe(mail("for some"), "komimportmail", Site.JOE, "nobody", "dev");

    assertThat(some.status()).isZero();
    assertThat(some.toString()).contains("nobody");
    assertThat(site.pipe(mail("for none"), "komimportmail", Site.JOE, "nobody", "noone").status())
        .isEqualTo(67);
    assertThat(site.pipe(mail("all or none"), "deliver", "nobody", "dev").status()).isEqualTo(67);
    assertThat(site.settle()).extracting(Text::subject).containsExactly("for some");
  }

  @Test
  void theOldExportersMailIsAnEcho() throws IOException {
    site.set("import.exporter-id-pattern", "<(\\d+)\\.old@example.org>");

    assertThat(site.imported(mail("echo", "x", "Message-ID: <12.old@example.org>"))).isEmpty();
  }
}
