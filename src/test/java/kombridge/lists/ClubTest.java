package kombridge.lists;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Text;
import org.junit.jupiter.api.BeforeEach;

/** A site with the conference {@code club}, which is itself a list with two subscribers. */
abstract class ClubTest extends SiteTest {
  static final String ANN = "ann@example.com";
  static final String BO = "bo@example.net";
  static final String CLUB = Site.at("club");

  ConfNo club;

  @BeforeEach
  void addClub() throws IOException {
    club = site.served("club");
    site.set(club, "subscribers", List.of(ANN, BO));
  }

  /** Writes a text in the club, and returns whom it went to. */
  List<String> whoGets(String subject) throws IOException {
    site.alice.write(club, subject + "\nx");
    return site.exported().stream()
        .filter(sent -> sent.subject().equals(subject))
        .map(Sink.Sent::recipient)
        .sorted()
        .toList();
  }

  Sink.Sent sentTo(String recipient, String subject) {
    eventually(
        () ->
            assertThat(site.sink.about(subject))
                .extracting(Sink.Sent::recipient)
                .contains(recipient));
    return site.sink.about(subject).stream()
        .filter(sent -> sent.recipient().equals(recipient))
        .findFirst()
        .orElseThrow();
  }

  /** Sends a mail to one of the gateway's own addresses, and waits until it has been dealt with. */
  void request(String sender, String mail, String address) throws IOException {
    site.awaitLog(find("^250 .* (M\\d+)", site.sendFrom(sender, mail, address)) + " done");
  }

  List<Text> lettersTo(Person person) throws IOException {
    return person.texts().stream()
        .filter(
            text ->
                text.stat().author().equals(site.gateway) && text.recipients().contains(person.no))
        .toList();
  }
}
