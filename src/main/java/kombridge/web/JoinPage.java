package kombridge.web;

import com.samskivert.mustache.Template;
import java.io.IOException;
import java.util.Map;
import kombridge.kom.ConfStat;
import kombridge.lists.Subscriptions;
import kombridge.mime.Plain;

/** The page on which anyone can ask to join an open conference. The address must then confirm. */
final class JoinPage {
  private static final Template TEMPLATE = Page.template("join");

  private final Subscriptions subscriptions;

  JoinPage(Subscriptions subscriptions) {
    this.subscriptions = subscriptions;
  }

  /** The answer is the same for every address, so it does not tell who is subscribed or banned. */
  void serve(Page page, ConfStat conference) throws IOException {
    Map<String, String> form = page.isPost() ? page.form() : Map.of();
    String address = Plain.shorten(Plain.line(form.getOrDefault("address", "")), 320);
    boolean digest = form.containsKey("digest");
    boolean asked = page.isPost() && subscriptions.askToJoin(conference.number(), address, digest);
    boolean refused = page.isPost() && !asked;
    String listAddress = subscriptions.listAddress(conference.number());
    page.show("asked", asked)
        .show("refused", refused)
        .show("digest", digest)
        .send(refused ? 400 : 200, TEMPLATE, conference.name(), address, listAddress);
  }
}
