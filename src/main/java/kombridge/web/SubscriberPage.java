package kombridge.web;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import kombridge.lists.Subscriptions;
import kombridge.store.Choices;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;

/** A subscriber's own page, where they change their choices or leave. */
final class SubscriberPage {
  private static final String FORM = "<form method=\"post\">";

  private final Subscribers subscribers;
  private final Subscriptions subscriptions;
  private final Served served;

  SubscriberPage(Subscribers subscribers, Subscriptions subscriptions, Served served) {
    this.subscribers = subscribers;
    this.subscriptions = subscriptions;
    this.served = served;
  }

  void serve(Page page, Subscriber before) throws IOException {
    if (page.isPost() && before.state() != Subscriber.State.LEFT) {
      change(page, before, page.form());
    }
    Subscriber subscriber = subscribers.get(before.id()).orElse(before);
    String name = served.name(subscriber.conference());
    if (subscriber.state() == Subscriber.State.LEFT) {
      page.addStatus(
          page.say(
              "%s is no longer sent to %s.",
              "%s skickas inte längre till %s.", name, subscriber.address()));
    } else {
      if (subscriber.state() == Subscriber.State.SUSPENDED) {
        page.add(FORM)
            .addStatus(
                page.say(
                    "Mail to %s kept failing, and has been stopped.",
                    "Brev till %s kom inte fram, och har stoppats.", subscriber.address()))
            .endForm("action", "resume", page.say("Send it again", "Skicka dem igen"));
      }
      choices(page, subscriber);
      page.add(
              FORM
                  + "<p>"
                  + page.say(
                      "Stop sending %s to %s?",
                      "Sluta skicka %s till %s?", name, subscriber.address())
                  + "</p>")
          .endForm(
              "List-Unsubscribe", "One-Click", page.say("Unsubscribe", "Säg upp prenumerationen"));
    }
    page.send(200, name);
  }

  /** Any other POST is a mail program's one click, which comes in several encodings. */
  private void change(Page page, Subscriber subscriber, Map<String, String> form) {
    switch (form.getOrDefault("action", "")) {
      case "save" -> {
        Choices chosen =
            subscriber
                .choices()
                .with("delivery", form.getOrDefault("delivery", ""))
                .orElse(subscriber.choices());
        for (String key : List.of("own-posts", "passed-on")) {
          chosen = chosen.with(key, String.valueOf(form.containsKey(key))).orElseThrow();
        }
        subscribers.choose(subscriber, chosen);
        page.addStatus(page.say("Your choices are saved.", "Dina val är sparade."));
      }
      case "resume" -> {
        subscriptions.resume(subscriber);
        page.addStatus(page.say("Mail is sent to you again.", "Brev skickas till dig igen."));
      }
      default -> subscriptions.leaveWithGoodbye(subscriber);
    }
  }

  private static void choices(Page page, Subscriber subscriber) {
    Choices now = subscriber.choices();
    page.add(
            FORM
                + "<fieldset><legend>"
                + page.say("Send to %s", "Skicka till %s", subscriber.address())
                + "</legend>")
        .addChoice(
            "radio",
            "delivery",
            "mail",
            now.delivery() == Choices.Mode.MAIL,
            page.say("Each post as it comes", "Varje inlägg när det kommer"))
        .addChoice(
            "radio",
            "delivery",
            "digest",
            now.delivery() == Choices.Mode.DIGEST,
            page.say("A digest a day", "Ett sammandrag om dagen"))
        .addChoice(
            "radio",
            "delivery",
            "none",
            now.delivery() == Choices.Mode.NONE,
            page.say("Nothing for now", "Inget tills vidare"))
        .add(
            "</fieldset><fieldset><legend>"
                + page.say("Besides what is written in LysKOM", "Utöver det som skrivs i LysKOM")
                + "</legend>")
        .addChoice(
            "checkbox",
            "passed-on",
            "true",
            now.passedOn(),
            page.say("Posts that come by mail", "Inlägg som kommer med e-post"))
        .addChoice(
            "checkbox",
            "own-posts",
            "true",
            now.ownPosts(),
            page.say("Among them, my own", "Bland dem mina egna"))
        .add("</fieldset>")
        .endForm("action", "save", page.say("Save", "Spara"));
  }
}
