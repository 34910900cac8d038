package kombridge.web;

import java.io.IOException;
import java.util.Map;
import kombridge.kom.ConfStat;
import kombridge.lists.Subscriptions;
import kombridge.mime.Plain;
import org.jsoup.nodes.Entities;

/** The page on which anyone can ask to join an open conference. The address must then confirm. */
final class JoinPage {
  private final Subscriptions subscriptions;

  JoinPage(Subscriptions subscriptions) {
    this.subscriptions = subscriptions;
  }

  /** The answer is the same for every address, so it does not tell who is subscribed or banned. */
  void serve(Page page, ConfStat conference) throws IOException {
    Map<String, String> form = page.isPost() ? page.form() : Map.of();
    String address = Plain.shorten(Plain.line(form.getOrDefault("address", "")), 320);
    boolean digest = form.containsKey("digest");
    if (page.isPost() && subscriptions.askToJoin(conference.number(), address, digest)) {
      page.addStatus(
          page.say(
              "A mail is on its way to %s. Reply to it, and you are subscribed.",
              "Ett brev är på väg till %s. Svara på det, så prenumererar du.", address));
      page.send(200, conference.name());
      return;
    }
    if (page.isPost()) {
      page.addStatus(
          page.say(
              "That is not an address that mail can be sent to.",
              "Det är inte en adress som det går att skicka till."));
    }
    page.add(
            "<p>"
                + page.say(
                    "Get this LysKOM conference by mail, and write in it at %s.",
                    "Få det här LysKOM-mötet som e-post, och skriv i det på %s.",
                    subscriptions.listAddress(conference.number()))
                + "</p>")
        .add("<form method=\"post\"><label>" + page.say("Your address", "Din adress"))
        .add(
            "<input type=\"email\" name=\"address\" autocomplete=\"email\" required value=\""
                + Entities.escape(address).replace("\"", "&quot;")
                + "\"></label>")
        .addChoice(
            "checkbox",
            "digest",
            "true",
            digest,
            page.say(
                "A digest a day, and not each post", "Ett sammandrag om dagen, inte varje inlägg"))
        .endForm("action", "join", page.say("Subscribe", "Prenumerera"))
        .send(page.isPost() ? 400 : 200, conference.name());
  }
}
