package kombridge.lists;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.rig.Processes;
import org.junit.jupiter.api.Test;

class RostersIT extends ClubTest {
  @Test
  void aRosterSendsNoWelcomeBringsNobodyBackAndNamesWhatItCannotUse() throws IOException {
    site.run("subscribers", "remove", "--quiet", "club", ANN).ok();
    Path file =
        Files.writeString(
            site.folder.resolve("roster"),
            String.join("\n", ANN, "Cy <cy@example.org>", "nobody", BO));

    Processes.Result result = site.run("subscribers", "add", "club", "--file", file);
    site.set(club, "subscribers", List.of()).serve();

    assertThat(result.status()).isEqualTo(65);
    assertThat(result.toString())
        .contains("line 1: " + ANN + " has left", "line 3: there is no address");
    assertThat(whoGets("news")).containsExactlyInAnyOrder(BO, "cy@example.org");
    assertThat(site.exported()).hasSize(2);
    assertThat(site.run("subscribers", "list").ok()).containsPattern("cy@example.org.*Cy");
  }

  @Test
  void aListingChangesNothing() throws IOException {
    site.serve();
    site.set(club, "subscribers", List.of(BO));
    site.run("subscribers", "list").ok();

    assertThat(whoGets("news")).containsExactlyInAnyOrder(ANN, BO);
  }

  @Test
  void anyConferenceCanGetSubscribersIfAllAreAccepted() throws IOException {
    ConfNo other = site.conference("Other room");
    assertThat(site.run("subscribers", "add", other, ANN).status()).isEqualTo(67);
    site.set("mail.accept", "any").serve();
    site.run("subscribers", "add", "Other room", ANN).ok();
    site.alice.write(other, "news\n");

    sentTo(ANN, "Welcome to Other room");
    assertThat(sentTo(ANN, "news").header("List-Id")).contains("Other room");
  }
}
