package kombridge.web;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import kombridge.config.Addresses;
import kombridge.hosting.Asker;
import kombridge.hosting.ListMails;
import kombridge.hosting.Members;
import kombridge.hosting.Result;
import kombridge.kom.ConfNo;
import kombridge.store.Choices;
import kombridge.store.Served;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** A subscriber's own page, where they change their choices or leave. */
final class SubscriberPage {
  private final Directory directory;
  private final Members members;
  private final ListMails mails;
  private final Served served;

  SubscriberPage(Directory directory, Members members, ListMails mails, Served served) {
    this.directory = directory;
    this.members = members;
    this.mails = mails;
    this.served = served;
  }

  void serve(Page page, Subscriber subscriber) throws IOException {
    ConfNo list = subscriber.conference();
    String action = page.field("action");
    boolean left = subscriber.state() == Subscriber.State.LEFT;
    boolean isServed = served.get(list).isPresent();
    Object[] about = {
      served.name(list),
      Addresses.inUnicode(subscriber.address()),
      "",
      Addresses.inUnicode(mails.owner(list))
    };
    int status = 200;
    boolean oneClick = false;
    if (action.equals("save") || action.equals("resume")) {
      if (isServed && !left && change(page, subscriber) instanceof Result.Done) {
        page.redirect(
            page.say(action.equals("save") ? Sentence.PAGE_SAVED : Sentence.PAGE_RESUMED));
        return;
      }
      status = 409;
      page.error(page.say(Sentence.PAGE_NOT_SAVED));
    } else if (page.isPost()) {
      members.leave(Asker.holder(subscriber), subscriber.address(), true);
      if (action.equals("leave")) {
        page.redirect(page.say(Sentence.PAGE_DONE, about));
        return;
      }
      // Any other POST is a mail program's one click, which comes in several encodings. It must
      // get no redirect (RFC 8058), and does not wait for lyskomd.
      oneClick = true;
      page.success(page.say(Sentence.PAGE_DONE, about));
    }
    Choices now = subscriber.choices();
    boolean joinable = left && !oneClick && directory.find(list).isPresent();
    page.about(about)
        .with("served", isServed)
        .with("left", left || oneClick)
        .with("join", joinable ? page.link("/join/" + served.localPart(list)) : "")
        .with("suspended", subscriber.state() == Subscriber.State.SUSPENDED)
        .with("mail", now.delivery() == Choices.Mode.MAIL)
        .with("digest", now.delivery() == Choices.Mode.DIGEST)
        .with("none", now.delivery() == Choices.Mode.NONE)
        .with("passed-on", now.passedOn())
        .with("own-posts", now.ownPosts())
        .with("languages", languages(mails.wording(list, subscriber.address())))
        .send(status, "subscriber", served.name(list));
  }

  private Result change(Page page, Subscriber subscriber) throws IOException {
    Asker asker = Asker.holder(subscriber);
    Map<String, String> form = page.form();
    if (page.field("action").equals("resume")) {
      return members.resume(asker, subscriber.address());
    }
    Wording.of(page.field("language"))
        .ifPresent(language -> members.chooseLanguage(asker, subscriber.address(), language));
    return members.choose(asker, subscriber.address(), own -> chosen(own, form));
  }

  private static Choices chosen(Choices before, Map<String, String> form) {
    Choices chosen = before.with("delivery", form.getOrDefault("delivery", "")).orElse(before);
    for (String key : List.of("own-posts", "passed-on")) {
      chosen = chosen.with(key, String.valueOf(form.containsKey(key))).orElseThrow();
    }
    return chosen;
  }

  private static List<?> languages(Wording chosen) {
    return Wording.all().stream()
        .map(
            it ->
                Map.of(
                    "code",
                    it.code(),
                    "name",
                    it.say(Sentence.PAGE_LANGUAGE),
                    "chosen",
                    it.equals(chosen)))
        .toList();
  }
}
