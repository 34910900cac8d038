package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import kombridge.config.Addresses;
import kombridge.hosting.Asker;
import kombridge.hosting.ListMails;
import kombridge.hosting.Manner;
import kombridge.hosting.Members;
import kombridge.hosting.Result;
import kombridge.mime.Plain;
import kombridge.store.Choices;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;

/** A conference's subscribers as its supervisor sees them, and the changes to them. */
final class MemberPages {
  private static final int ON_A_PAGE = 50;

  private final Store store;
  private final Members members;
  private final SupervisorPages.Visit visit;
  private final Page page;

  MemberPages(Store store, Members members, SupervisorPages.Visit visit) {
    this.store = store;
    this.members = members;
    this.visit = visit;
    this.page = visit.page();
  }

  void list() throws IOException {
    String typed = Plain.line(page.field("address"));
    if (page.isPost()) {
      Result result = members.join(visit.asker(), typed, Manner.USUAL);
      if (result instanceof Result.Done done) {
        visit.redirect("members", say(Sentence.ADDED, done.subject()));
        return;
      }
      page.error(refusal(result, typed));
    }
    String search = Plain.line(page.query("search"));
    boolean bouncing = !page.query("bouncing").isEmpty();
    List<Subscriber> all = store.subscribers().of(visit.asker().conference());
    List<Subscriber> found =
        all.stream()
            .filter(member -> matches(member, search) && (!bouncing || !bounces(member).isEmpty()))
            .sorted(Comparator.comparing(Subscriber::address, String.CASE_INSENSITIVE_ORDER))
            .toList();
    int last = Math.max(1, (found.size() + ON_A_PAGE - 1) / ON_A_PAGE);
    int number =
        page.query("page").matches("[1-9]\\d{0,8}")
            ? Math.min(last, Integer.parseInt(page.query("page")))
            : 1;
    String link = visit.link("members");
    String numbered =
        link
            + (link.contains("?") ? "&" : "?")
            + ("search=" + URLEncoder.encode(search, UTF_8))
            + (bouncing ? "&bouncing=true" : "")
            + "&page=";
    page.with("typed", typed)
        .with("search", search)
        .with("bouncing", bouncing)
        .with("chosen-language", page.query("lang"))
        .with("all-moderated", isAllModerated())
        .with("count", page.say(Sentence.MANAGE_COUNT, found.size(), all.size(), number, last))
        .with("previous", number > 1 ? numbered + (number - 1) : "")
        .with("next", number < last ? numbered + (number + 1) : "")
        .with(
            "members",
            found.stream()
                .skip((number - 1L) * ON_A_PAGE)
                .limit(ON_A_PAGE)
                .map(this::row)
                .toList());
    visit.send(
        page.isPost() ? 400 : 200,
        "manage-members",
        page.say(Sentence.MANAGE_MEMBERS_OF, visit.conference()));
  }

  private static boolean matches(Subscriber member, String search) {
    return search.isEmpty()
        || String.join("\n", member.address(), Addresses.inUnicode(member.address()), member.name())
            .toLowerCase(Locale.ROOT)
            .contains(search.toLowerCase(Locale.ROOT));
  }

  void one(long id) throws IOException {
    Optional<Subscriber> found =
        store
            .subscribers()
            .get(id)
            .filter(member -> member.conference().equals(visit.asker().conference()))
            .filter(member -> member.state() != Subscriber.State.LEFT);
    if (found.isEmpty()) {
      page.error(page.say(Sentence.MANAGE_NO_MEMBER));
      visit.send(404, "manage-nav", visit.conference());
      return;
    }
    Subscriber member = found.get();
    if (page.isPost() && change(member)) {
      return;
    }
    page.with("member", row(member))
        .with(
            "since",
            page.say(
                Sentence.MANAGE_SINCE, visit.conference(), ListMails.TIME.format(member.since())))
        .with("all-moderated", isAllModerated())
        .with("is-moderated", member.choices().moderated())
        .with("is-suspended", member.state() == Subscriber.State.SUSPENDED);
    visit.send(page.isPost() ? 400 : 200, "manage-member", Addresses.inUnicode(member.address()));
  }

  /** False if nothing has changed, and the page is still to be sent. */
  private boolean change(Subscriber member) throws IOException {
    Asker asker = visit.asker();
    String address = member.address();
    return switch (page.field("action")) {
      case "remove" -> finish(member, members.leave(asker, address, true), Sentence.REMOVED);
      case "resume" -> finish(member, members.join(asker, address, Manner.USUAL), Sentence.ADDED);
      case "moderate" -> finish(member, members.moderate(asker, address, true), Sentence.MODERATED);
      case "unmoderate" ->
          finish(member, members.moderate(asker, address, false), Sentence.NOT_MODERATED);
      default -> {
        page.error(page.say(Sentence.MANAGE_NO_ACTION));
        yield false;
      }
    };
  }

  private boolean finish(Subscriber member, Result result, Sentence done) throws IOException {
    if (result instanceof Result.Done) {
      visit.redirect(
          done == Sentence.REMOVED ? "members" : "member" + member.id(),
          say(done, member.address()));
      return true;
    }
    page.error(refusal(result, member.address()));
    return false;
  }

  private String refusal(Result result, String address) {
    return say(
        switch ((Result.Refused) result) {
          case BAD_ADDRESS -> Sentence.BAD_ADDRESS;
          case MIRRORED_LIST -> Sentence.IS_MIRRORED;
          case BANNED -> Sentence.BANNED;
          case NOT_FOUND -> Sentence.NO_SUBSCRIBER;
          default -> Sentence.TROUBLE;
        },
        address);
  }

  private boolean isAllModerated() {
    return store
        .served()
        .get(visit.asker().conference())
        .filter(list -> list.hosting().moderated())
        .isPresent();
  }

  private Map<String, String> row(Subscriber member) {
    Choices choices = member.choices();
    List<Sentence> chosen = new ArrayList<>();
    chosen.add(
        switch (choices.delivery()) {
          case MAIL -> Sentence.MANAGE_EACH_POST;
          case DIGEST -> Sentence.MANAGE_DIGEST;
          case NONE -> Sentence.MANAGE_PAUSED;
        });
    if (!choices.passedOn()) {
      chosen.add(Sentence.MANAGE_ONLY_LYSKOM);
    }
    if (!choices.ownPosts()) {
      chosen.add(Sentence.MANAGE_NOT_OWN);
    }
    if (choices.moderated()) {
      chosen.add(Sentence.MANAGE_MODERATED);
    }
    return Map.of(
        "link", visit.link("member" + member.id()),
        "address", Addresses.inUnicode(member.address()),
        "name", Plain.line(member.name()),
        "choices", String.join(" ", chosen.stream().map(page::say).toList()),
        "bounces", bounces(member));
  }

  private String bounces(Subscriber member) {
    if (member.state() == Subscriber.State.SUSPENDED) {
      return page.say(Sentence.MANAGE_SUSPENDED);
    }
    return member.score() > 0
        ? page.say(
            Sentence.MANAGE_BOUNCES,
            Math.round(member.score() * 10) / 10.0,
            ListMails.TIME.format(member.scored()))
        : "";
  }

  private String say(Sentence sentence, String address) {
    return page.say(sentence, Addresses.inUnicode(address), visit.conference());
  }
}
