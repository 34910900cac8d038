package kombridge.web;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.hosting.Asker;
import kombridge.hosting.Operations;
import kombridge.hosting.SupervisorLinks;
import kombridge.kom.Access;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.store.Entry;
import kombridge.store.Store;
import kombridge.wording.Sentence;

/**
 * {@code /manage/TOKEN} and the pages below it. Every request asks lyskomd whether the link's
 * holder still supervises. The path has the key, so it must never be logged.
 */
final class SupervisorPages {
  private static final Pattern ROUTE =
      Pattern.compile(".*/manage/(\\d[\\w-]*+)(?:/(\\w++))?[/.]*+");

  /**
   * One request with a link that is good.
   *
   * @param root the path of the link, within the site
   */
  record Visit(Page page, Asker asker, String conference, String root) {
    String link(String name) {
      return page.link(root + "/" + name);
    }

    /** Ends a POST with another of the link's pages. */
    void redirect(String name, String success) throws IOException {
      page.redirect((page.path().endsWith("/") ? "../" : "") + name, success);
    }

    void send(int status, String template, String title) throws IOException {
      page.with("conference", conference)
          .with("held-link", link("held"))
          .with("members-link", link("members"))
          .with("at-held", template.equals("manage-held"))
          .with("at-members", template.equals("manage-members"))
          .send(status, template, title);
    }
  }

  private final Store store;
  private final Supplier<Optional<Connection>> lyskom;

  SupervisorPages(Store store, Supplier<Optional<Connection>> lyskom) {
    this.store = store;
    this.lyskom = lyskom;
  }

  /** False, with nothing sent, if the request is for some other page. */
  boolean serve(Page page) throws IOException {
    Matcher route = ROUTE.matcher(page.path());
    if (route.matches() && page.allows("GET", "HEAD", "POST")) {
      serve(page, route.group(1), Objects.toString(route.group(2), "held"));
    }
    return route.matches();
  }

  private void serve(Page page, String token, String name) throws IOException {
    SupervisorLinks links = new SupervisorLinks(store);
    Optional<SupervisorLinks.Claim> claim = links.read(token);
    Optional<SupervisorLinks.Holder> holder = Optional.empty();
    try {
      if (claim.isPresent()) {
        holder = links.holder(new Access(lyskom.get().orElseThrow(IOException::new)), claim.get());
      }
    } catch (IOException e) {
      page.problem(503, Sentence.MANAGE_NO_SERVER);
      return;
    }
    if (holder.isEmpty()) {
      page.problem(claim.isEmpty() ? 404 : 403, Sentence.MANAGE_VOID, SupervisorLinks.DAYS);
      return;
    }
    ConfStat conference = holder.get().conference();
    Visit visit = new Visit(page, holder.get().asker(), conference.name(), "/manage/" + token);
    HeldPages held = new HeldPages(store, Operations.of(store), visit);
    MemberPages members = new MemberPages(store, Operations.of(store).members(), visit);
    if (store.served().get(conference.number()).isEmpty()) {
      page.problem(410, Sentence.MANAGE_NOT_SERVED, conference.name());
    } else if (name.equals("held")) {
      held.list(200);
    } else if (Entry.parseLabel(name).isPresent()) {
      held.one(name);
    } else if (name.equals("members")) {
      members.list();
    } else if (name.matches("member\\d{1,18}")) {
      members.one(Long.parseLong(name.substring("member".length())));
    } else {
      page.problem(404, Sentence.WEB_NOT_FOUND);
    }
  }
}
