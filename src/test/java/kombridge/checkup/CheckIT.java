package kombridge.checkup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import kombridge.rig.FarRelay;
import kombridge.rig.Person;
import kombridge.rig.Processes;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Test;

class CheckIT extends SiteTest {
  @Test
  void aRelayThatRefusesTheSenderOrWillNotRelayFailsWithNoMailSent() throws IOException {
    for (String address : List.of(Site.DEV, Site.LIST)) {
      site.sink.replies.clear();
      site.sink.replies.put(address, "554 5.7.1 Access denied");
      Processes.Result run = site.run("check");
      assertThat(run.status()).isEqualTo(69);
      assertThat(run.out()).containsPattern("FAILED +relay: .*554 5.7.1 Access denied");
    }
    assertThat(site.sink.got).isEmpty();
  }

  @Test
  void eachFormOfSenderIsTriedAndTheOneThatIsRefusedIsNamed() throws IOException {
    site.served("club");
    site.set("lists.personal-mail", true);
    try (FarRelay relay = new FarRelay()) {
      site.set("relay.port", relay.port);
      relay.onSender = sender -> sender.contains("+") ? "553 5.7.1 not yours" : "250 ok";
      Processes.Result run = site.run("check");

      assertThat(run.status()).isEqualTo(69);
      assertThat(run.out())
          .containsPattern("FAILED +relay: .* from club\\+bounce-.*553 5.7.1 not yours")
          .containsPattern("FAILED +relay: .* from p\\d+\\+bounce-.*personal mail")
          .containsPattern("(?i)warning +relay: .* from dev\\+bounce-")
          .doesNotContain("from " + Site.DEV);

      relay.onSender = sender -> "450 4.7.1 Error: too much mail";
      assertThat(site.run("check").ok()).contains("could not be tried: 450 4.7.1");
    }
  }

  @Test
  void aPasswordThatEveryoneCanReadIsAWarningAlsoInAFileSavedAsUtf16() throws IOException {
    Path file =
        Files.writeString(
            site.folder.resolve("open.toml"), "password = \"x\"\n", StandardCharsets.UTF_16);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    assertThat(FileChecks.configuration(file).words()).startsWith("everyone can read the password");
  }

  @Test
  void aSecretSupervisorIsAWarning() throws IOException {
    site.admin.setSupervisor(
        site.dev, site.conference("Organisers", Person.READ_PROTECTED, Person.SECRET));
    assertThat(site.run("check").ok()).containsPattern("warning .*cannot see its supervisor");
  }

  @Test
  void theUnitNeedsToBeToldOfAnotherStateFolderAndOfAPasswordThatItCannotRead() throws IOException {
    Map<String, Path> passwords =
        Map.of("lyskom-password", Files.writeString(site.folder.resolve("password"), "x"));
    Path state = Path.of("/srv/no-such-folder/state");
    assertThat(FileChecks.unit(state, passwords, List.of(), "kombridge"))
        .extracting(finding -> finding.words().replaceFirst(".*: ", ""))
        .containsExactly(
            "ReadWritePaths=" + state,
            "LoadCredential=lyskom-password:" + passwords.get("lyskom-password"));
    assertThat(
            FileChecks.unit(
                state,
                passwords,
                List.of("ReadWritePaths=/srv", "LoadCredential=lyskom-password:/x"),
                "kombridge"))
        .isEmpty();
    assertThat(
            FileChecks.unit(
                Path.of("/var/lib/kombridge"),
                Map.of("relay-password", Path.of("/etc/passwd")),
                List.of(),
                "kombridge"))
        .isEmpty();
  }
}
