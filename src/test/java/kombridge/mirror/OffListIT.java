package kombridge.mirror;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.Call;
import kombridge.kom.ConfNo;
import kombridge.kom.Misc;
import kombridge.kom.Tokens;
import kombridge.rig.Person;
import kombridge.rig.Site;
import kombridge.rig.Text;
import org.junit.jupiter.api.Test;

class OffListIT extends MirrorTest {
  private static final String ANN = "ann@example.com";

  private List<ConfNo> readers(String... headers) throws IOException {
    return site.text(mail("Re: my idea", "x", headers)).recipients();
  }

  @Test
  void byDefaultAReplyOffTheListIsATextInTheConference() throws IOException {
    assertThat(readers("In-Reply-To: " + post("my idea").header("Message-ID")))
        .containsExactly(site.dev);
  }

  @Test
  void itGoesToTheAuthorUnlessTheListOrASubscriberIsInvolved() throws IOException {
    site.set(site.dev, "off-list", "author").set(site.dev, "subscribers", List.of(ANN));
    String answers = "In-Reply-To: " + post("my idea").header("Message-ID");

    assertThat(readers(answers, "Message-ID: <private@x>")).containsExactly(site.alice.no);
    assertThat(readers("In-Reply-To: <private@x>")).containsExactly(site.alice.no);
    assertThat(readers(answers, "Cc: " + Site.LIST, "Message-ID: <public@x>"))
        .containsExactly(site.dev);
    assertThat(readers("In-Reply-To: <public@x>")).containsExactly(site.dev);
    assertThat(readers(answers, "From: " + ANN)).containsExactly(site.dev);
    assertThat(fromList(mail("Re: my idea", "x", answers)))
        .extracting(Text::recipients)
        .containsExactly(List.of(site.dev));
  }

  @Test
  void neitherModerationNorARedirectShowsItToOthers() throws IOException {
    site.set(site.dev, "off-list", "author").set(site.dev, "subscribers-only", true).serve();
    ConfNo old = site.served("old");
    site.admin.mark(old, AuxTag.REDIRECT, "LysKOM:" + site.dev);
    site.writeConfig();
    site.reload();

    site.send(
        mail("Re: between us", "x", "In-Reply-To: " + post("my idea").header("Message-ID")),
        Site.at("old"));

    awaitLetter(site.alice, "between us");
    assertThat(site.admin.texts())
        .filteredOn(text -> text.stat().author().equals(site.gateway))
        .hasSize(1);
  }

  @Test
  void aReplyToAnAnonymousTextIsHeldForTheSupervisor() throws IOException {
    ConfNo masks = site.served("masks", Person.ALLOW_ANONYMOUS);
    site.set(masks, "list", "masks@lists.example.net").set(masks, "off-list", "author").serve();
    site.alice.kom.call(
        Call.named("create-anonymous-text", 87)
            .add(Bytes.latin1("who am I?\nx"))
            .misc(List.of(Misc.recipient(masks)))
            .aux(List.of())
            .returning(Tokens::textNo));

    assertThat(
            site.imported(
                mail(
                    "Re: who?",
                    "x",
                    "In-Reply-To: " + site.sink.await("who am I").header("Message-ID")),
                Site.at("masks")))
        .isEmpty();
    assertThat(site.admin.ask(site.gateway, "release M1")).contains("released");
    assertThat(in(masks)).extracting(Text::subject).containsExactly("Re: who?");
  }
}
