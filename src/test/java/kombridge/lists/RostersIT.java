package kombridge.lists;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.rig.Processes;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  private String add(Object conference, String roster, String... options) throws IOException {
    Path file = Files.writeString(site.folder.resolve("roster"), roster);
    return site.run(
            Stream.concat(
                    Stream.of("subscribers", "add", conference, "--file", file), Stream.of(options))
                .toArray())
        .ok();
  }

  @Test
  void aSecondRosterChangesOnlyWhatItSpeaksOf() throws IOException {
    add("club", ANN + ",digest\n");
    assertThat(
            add(
                "club",
                "Email,Status\n%s,active\n%s,unsubscribed\ncy@example.org,banned"
                    .formatted(ANN, BO)))
        .contains(
            "line 3: " + BO + " now has delivery=none",
            "cy@example.org is left out (Status: banned)");
    assertThat(site.run("subscribers", "list").ok())
        .containsPattern(ANN + ".*digest")
        .containsPattern(BO + ".*none")
        .doesNotContain("cy@");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ourOwnListingCanBeReadBack(boolean json) throws IOException {
    site.served("copy");
    add("club", "Email,Name,Delivery\n%s,\"Berg, Åsa\",digest\n%s,,none".formatted(ANN, BO));
    add(
        "copy",
        (json
                ? site.run("subscribers", "list", "club", "--json")
                : site.run("subscribers", "list", "club"))
            .ok());
    assertThat(site.run("subscribers", "list", "copy").ok())
        .containsPattern(ANN + ".*digest +Berg, Åsa")
        .containsPattern(BO + ".*none +-");
  }

  @Test
  void aDryRunShowsEachRowAndKeepsNothing() throws IOException {
    assertThat(add("club", ANN + ",nomail\ncy@example.org", "--dry-run"))
        .contains(ANN + " would get delivery=none", "cy@example.org would be added");
    assertThat(site.run("subscribers", "add", "club", "--dry-run", "di@example.org").ok())
        .contains("di@example.org would be added, and get a welcome");
    assertThat(site.run("subscribers", "add", "club", "--dry-run", "nobody").status())
        .isEqualTo(65);
    try (Store store = site.openStore()) {
      assertThat(store.subscribers().of(club)).isEmpty();
    }
    site.serve();
    assertThat(whoGets("news")).containsExactly(ANN, BO);
    assertThat(site.exported()).hasSize(2);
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
