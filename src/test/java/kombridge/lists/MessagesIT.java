package kombridge.lists;

import static kombridge.rig.Site.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Mails;
import kombridge.rig.Person;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import org.junit.jupiter.api.Test;

class MessagesIT extends ClubTest {
  private String ask(Person person, String message) throws IOException {
    return person.ask(site.gateway, message);
  }

  @Test
  void aSupervisorChangesSubscribersAndSettingsInEitherLanguage() throws Exception {
    site.set("lists.language", "sv").serve();
    assertThat(ask(site.admin, "addera club cy@example.org\n-" + club + " " + ANN))
        .contains("cy@example.org får nu club", ANN + " får inte längre");
    assertThat(ask(site.admin, "visa club")).contains(BO, "cy@example.org").doesNotContain(ANN);
    assertThat(
            ask(
                site.admin,
"""
sätt club brevfot %s i %c
! club citering viss
set club filter import
! club citation lots\
"""))
        .contains("%s i %c", "viss", "import", "Inställningarna är");
    site.stop();
    site.serve();
    whoGets("text");
    assertThat(sentTo(BO, "text").body()).isEqualTo("x\n\n-- \nAlice Åkesson i club");
    site.importedFrom(BO, Mails.mail("filtered", "x", "From: " + BO), CLUB);
    assertThat(ask(site.admin, "! club footer")).contains("inte satt");
    assertThat(site.exported()).noneMatch(sent -> sent.subject().equals("filtered"));
  }

  @Test
  void theSenderSettingSaysWhoHearsOfBounces() throws IOException {
    site.set("lists.bounce-threshold", 1).serve();
    ask(site.admin, "! club sender keeper@example.org");
    site.sink.refuse.put(ANN, 550);
    whoGets("text");
    assertThat(sentTo("keeper@example.org", "suspended").raw()).contains(ANN);
  }

  @Test
  void othersNeedAConfirmationAndSeeOnlyTheirOwn() throws IOException {
    site.served("board", Person.READ_PROTECTED);
    site.serve();
    assertThat(ask(site.alice, "+ board alice@example.org\n! club footer mine"))
        .contains("Only the supervisor of board", "Only the supervisor of club");
    assertThat(ask(site.alice, "+ club alice@example.org"))
        .contains("alice@example.org has been asked");
    assertThat(whoGets("before")).containsExactly(ANN, BO);
    request(
        "alice@example.org",
        Mails.mail("yes"),
        sentTo("alice@example.org", "confirm").header("From"));
    assertThat(ask(site.alice, "= club")).contains("alice@example.org").doesNotContain(ANN);
    assertThat(ask(site.alice, "- club " + ANN).replace(ANN, "x@example.org"))
        .isEqualTo(ask(site.alice, "- club x@example.org"));
    assertThat(ask(site.alice, "sub club alice@example.org")).contains("no longer");
    assertThat(whoGets("after")).containsExactly(ANN, BO);
  }

  @Test
  void noAnswerShowsASecretConferenceOrMailsItsTexts() throws IOException {
    ConfNo secret = site.served("clubhouse", Person.READ_PROTECTED, Person.SECRET);
    site.serve();
    TextNo hidden = site.alice.write(secret, "hidden\nx");
    TextNo unserved = site.alice.write(site.conference("Other"), "unserved\nx");
    Person eve = site.newPerson("Eve");
    assertThat(
            List.of(
                ask(eve, "= " + secret),
                ask(eve, "= clubh"),
                ask(eve, "+ clubhouse e@example.org")))
        .containsOnly(ask(eve, "= 3999"));
    assertThat(ask(eve, "= clu")).contains("club has no subscribers");
    assertThat(
            List.of(
                ask(eve, "> " + hidden + " e@example.org"),
                ask(eve, "> " + unserved + " e@example.org")))
        .containsOnly(ask(eve, "> 99999 e@example.org"));
    assertThat(ask(site.alice, "export " + hidden + " a@example.org")).contains("on its way");
    assertThat(site.exported())
        .extracting(Sink.Sent::toString)
        .containsExactly("hidden to a@example.org");
  }

  @Test
  void withAcceptAnyASupervisorStartsAnExport() throws IOException {
    ConfNo trains = site.conference("Model railways");
    site.alice.write(trains, "older\n");
    site.set("mail.accept", "any").serve();
    assertThat(ask(site.alice, "+ model.rail a@example.org")).contains("not exported");
    assertThat(ask(site.admin, "+ model.rail " + ANN)).contains(ANN);
    site.alice.write(trains, "newer\n");
    assertThat(site.exported())
        .filteredOn(sent -> !sent.subject().startsWith("Welcome"))
        .singleElement()
        .satisfies(
            sent ->
                assertThat(sent.subject() + sent.header("From"))
                    .contains("newer", Site.at(trains.toString())));
  }

  @Test
  void aRobotIsSoonLeftWithoutAnAnswer() throws IOException {
    site.serve();
    String help = ask(site.alice, "?");
    for (String message : List.of(help, "You said: " + help, "Auto-reply:\nhelp")) {
      site.alice.say(site.gateway, message);
    }
    for (int i = 0; i < 20; i++) {
      site.alice.say(site.gateway, "I am away, " + i);
    }
    site.alice.say(site.gateway, "= club");
    eventually(
        () -> assertThat(site.alice.heard).anyMatch(answer -> answer.contains("no subscribers")));
    assertThat(site.alice.heard).hasSize(4);
  }

  @Test
  void aLongAnswerComesInMessagesThatTheServerTakes() throws IOException {
    site.set(
            club,
            "subscribers",
            IntStream.range(0, 1000).mapToObj(i -> "user" + i + "@example.com").toList())
        .serve();
    site.admin.say(site.gateway, "= club");
    eventually(() -> assertThat(site.admin.heard).last().asString().contains("and more"));
    assertThat(site.admin.heard).first().asString().contains("user0@example.com");
  }
}
