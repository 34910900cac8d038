package kombridge.system;

import static kombridge.rig.Mails.mail;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.rig.Person;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The public pages in Chromium. */
@Tag("system")
class BrowserIT extends SiteTest {
  @Test
  void aSubscriberChangesTheirChoicesAndLeaves() throws Exception {
    String address = "o'neil&lt@a-rather-long-name-of-a-department.example.com";
    site.withWeb();
    site.set(site.dev, "list", null).set(site.dev, "subscribers", List.of(address)).serve();
    site.alice.write(site.dev, "news\n");
    try (Browser browser = new Browser()) {
      browser.visit(find("<(http[^>]+)>", site.sink.await("news").header("List-Unsubscribe")));
      browser.shows("Stop sending dev to " + address + "?");
      assertThat(site.run("subscribers", "list", "--json").ok()).contains("\"delivery\":\"mail\"");

      browser.click("A digest a day");
      browser.click("Among them, my own");
      browser.click("Save");
      browser.shows("Your choices are saved.");
      browser.photograph("choices");
      assertThat(site.run("subscribers", "list", "--json").ok())
          .contains("\"delivery\":\"digest\",\"own-posts\":false,\"passed-on\":true");

      browser.click("På svenska");
      browser.shows("Sluta skicka");
      browser.click("Säg upp prenumerationen");
      browser.shows("dev skickas inte längre till " + address);
    }
    assertThat(site.run("subscribers", "list").ok()).doesNotContain(address);
  }

  @Test
  void anyoneCanAskToJoinAnOpenConference() throws Exception {
    ConfNo club = site.conference("Bröd <b>&</b> smör");
    ConfNo closed = site.served("closed", Person.READ_PROTECTED);
    site.set(club, "number", club)
        .set(club, "address", "club")
        .set(club, "subscribe-by-mail", true)
        .set(closed, "subscribe-by-mail", true)
        .set("lists.language", "sv");
    String web = site.withWeb();
    site.serve();
    try (Browser browser = new Browser()) {
      browser.visit(web + "/join/club");
      browser.shows("Bröd <b>&</b> smör", "Din adress");
      browser.type("address", Site.JOE);
      browser.photograph("join");
      browser.click("Prenumerera");
      browser.shows("Ett brev är på väg till " + Site.JOE);
    }
    assertThat(site.run("subscribers", "list").ok()).doesNotContain(Site.JOE);
    site.send(mail("ja"), site.sink.await("Bekräfta").header("Reply-To"));

    assertThat(site.sink.await("Välkommen").recipient()).isEqualTo(Site.JOE);
    assertThat(http("GET", web + "/join/closed").statusCode()).isEqualTo(404);
    assertThat(http("GET", web + "/join/dev").statusCode()).isEqualTo(404);
  }
}
