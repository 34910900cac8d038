package kombridge.lists;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import kombridge.digest.Digester;
import kombridge.hosting.Operations;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;

class ChoicesIT extends ClubTest {
  private void choose(String address, String choice) throws IOException {
    site.run("subscribers", "set", "club", address, choice).ok();
  }

  private List<String> postsIn(Sink.Sent digest) throws Exception {
    Multipart posts =
        (Multipart) ((Multipart) digest.message().getContent()).getBodyPart(1).getContent();
    List<String> subjects = new ArrayList<>();
    for (int i = 0; i < posts.getCount(); i++) {
      subjects.add(((MimeMessage) posts.getBodyPart(i).getContent()).getSubject());
    }
    return subjects;
  }

  @Test
  void eachSubscriberGetsWhatTheyHaveChosen() throws IOException {
    String cy = "cy@example.org";
    site.set(club, "subscribers", List.of(ANN, BO, cy)).serve();
    choose(ANN, "own-posts=false");
    choose(BO, "delivery=none");
    choose(cy, "passed-on=false");
    site.importedFrom(ANN, mail("Ann's", "x", "From: " + ANN), CLUB);
    site.importedFrom(BO, mail("Bo's", "x", "From: " + BO), CLUB);
    sentTo(ANN, "Bo's");
    whoGets("text");

    assertThat(site.exported())
        .map(Sink.Sent::toString)
        .containsExactlyInAnyOrder("Bo's to " + ANN, "text to " + ANN, "text to " + cy);
    assertThat(site.run("subscribers", "set", "club", ANN, "delivery=weekly").status())
        .isEqualTo(64);
    assertThat(site.run("subscribers", "set", "club", Site.JOE, "delivery=none").status())
        .isEqualTo(67);
  }

  @Test
  void aDigestHoldsEachPostOnceAlsoAcrossACrash() throws Exception {
    choose(BO, "delivery=digest");
    site.serve();
    assertThat(whoGets("first")).containsExactly(ANN);
    site.sendFrom(ANN, mail("second", "x", "From: Ann <" + ANN + ">"), CLUB);
    sentTo(ANN, "second");
    site.kill();
    site.run("digest", "club").ok();
    site.run("digest", "club").ok();
    site.serve();

    Sink.Sent digest = sentTo(BO, "club digest");
    assertThat(postsIn(digest)).containsExactly("first", "second");
    assertThat(((Multipart) digest.message().getContent()).getBodyPart(0).getContent().toString())
        .contains("1. first (Alice Åkesson)", "2. second (Ann)");
    assertThat(digest.header("List-Unsubscribe")).isNotEmpty();
    assertThat(site.exported()).filteredOn(sent -> sent.recipient().equals(BO)).hasSize(1);
  }

  @Test
  void aFullDigestLeavesByItselfButNotToSomeoneWhoHasLeft() throws Exception {
    site.set(club, "digest-size", "5kB");
    choose(ANN, "delivery=digest");
    choose(BO, "delivery=digest");
    site.serve();
    assertThat(whoGets("small")).isEmpty();
    site.run("subscribers", "remove", "--quiet", "club", ANN).ok();
    site.alice.write(club, "large\n" + "words\n".repeat(1000));

    assertThat(postsIn(sentTo(BO, "club digest"))).containsExactly("small", "large");
    assertThat(site.exported()).hasSize(1);
  }

  @Test
  void aDigestLeavesAfterADay() throws Exception {
    choose(BO, "delivery=digest");
    site.serve();
    whoGets("news");
    site.stop();
    try (Store later = site.openStore(Duration.ofHours(25))) {
      new Digester(later, conference -> {}).sendDue();
    }
    site.serve();
    site.run("queue", "retry", "--all").ok();

    assertThat(postsIn(sentTo(BO, "club digest"))).containsExactly("news");
  }

  private void suspendAnnAndStop() throws Exception {
    site.set("lists.bounce-threshold", 1).serve();
    site.sink.replies.put(ANN, "550 5.2.2 mailbox full");
    whoGets("one");
    eventually(() -> assertThat(lettersTo(site.admin)).hasSize(1));
    site.stop();
    site.sink.replies.clear();
  }

  @Test
  void aSuspendedSubscriberIsToldLaterHowToComeBack() throws Exception {
    suspendAnnAndStop();
    try (Store later = site.openStore(Duration.ofDays(8))) {
      Operations.of(later).mails().sendDueReminders();
      Operations.of(later).mails().sendDueReminders();
    }
    site.serve();
    site.run("queue", "retry", "--all").ok();
    String resume = find("(\\S+\\+resume-\\S+)", sentTo(ANN, "You no longer get club").body());
    assertThat(whoGets("two")).containsExactly(BO);
    request(ANN, mail("back", "x", "From: " + ANN), resume);

    assertThat(whoGets("three")).containsExactlyInAnyOrder(ANN, BO);
    assertThat(site.sink.about("You no longer get")).hasSize(1);
  }

  @Test
  void aSuspendedDigestReaderIsOfferedOnlyTheAddressThatEndsTheSuspension() throws Exception {
    suspendAnnAndStop();
    site.run("subscribers", "set", "club", ANN, "delivery=digest").ok();
    try (Store later = site.openStore(Duration.ofDays(8))) {
      Operations.of(later).mails().sendDueReminders();
    }
    site.serve();
    site.run("queue", "retry", "--all").ok();

    assertThat(sentTo(ANN, "You no longer get club").body()).containsOnlyOnce("+resume-");
  }

  @Test
  void withoutPagesTheHelpGivesAnAddressThatEndsDigests() throws Exception {
    site.run("subscribers", "set", "club", ANN, "delivery=digest").ok();
    site.serve();
    request(ANN, mail("help", "x", "From: " + ANN), Site.at("club+help"));
    String back = find("every post again, write to (\\S+)", sentTo(ANN, "About club").body());
    assertThat(whoGets("one")).containsExactly(BO);

    request(ANN, mail("back", "x", "From: " + ANN), back);

    assertThat(whoGets("two")).containsExactly(ANN, BO);
  }
}
