package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.hosting.ListMails;
import kombridge.hosting.Members;
import kombridge.hosting.Operations;
import kombridge.importer.Downloads;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.mime.FileNames;
import kombridge.store.KeptFiles;
import kombridge.store.PermanentFailure;
import kombridge.store.Stamps;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.wording.Sentence;
import org.apiguardian.api.API;
import org.slf4j.LoggerFactory;

/**
 * The front page, and {@code /files/TOKEN}, {@code /unsubscribe/STAMP}, {@code /join/ADDRESS} and
 * {@code /manage/TOKEN}, under any prefix, so that a proxy in front may keep or strip its own.
 */
public final class PublicRoutes implements HttpHandler {
  /** What a link gets at its end when it is copied out of a sentence. */
  private static final String TRAIL = "[./,)]{0,4}";

  private static final Pattern ROUTE =
      Pattern.compile(".*/(files|unsubscribe|join)/([\\w.-]{0,63}[\\w-])" + TRAIL);

  private final Supplier<Optional<Connection>> lyskom;
  private final Store store;
  private final Downloads downloads;
  private final FrontPage frontPage;
  private final JoinPage joinPage;
  private final SubscriberPage subscriberPage;

  /** Without the page for joining, which needs lyskomd. */
  @Deprecated
  public PublicRoutes(Store store, Downloads downloads) {
    this(store, downloads, Optional::empty);
  }

  /** The supplier gives a connection only if there is one at hand. */
  @API(status = INTERNAL)
  public PublicRoutes(Store store, Downloads downloads, Supplier<Optional<Connection>> lyskom) {
    this.lyskom = lyskom;
    this.store = store;
    this.downloads = downloads;
    Members members = Operations.of(store).members();
    ListMails mails = Operations.of(store).mails();
    Directory directory = new Directory(store.served(), lyskom);
    this.frontPage = new FrontPage(directory, mails, store.served());
    this.joinPage = new JoinPage(directory, members, mails, store.served());
    this.subscriberPage = new SubscriberPage(directory, members, mails, store.served());
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Page page = page(exchange);
    if (new SupervisorPages(store, lyskom).serve(page)) {
      return;
    }
    Matcher route = ROUTE.matcher(String.valueOf(exchange.getRequestURI().getRawPath()));
    String kind = route.matches() ? route.group(1) : "";
    Optional<KeptFiles.Kept> file =
        kind.equals("files")
            ? downloads
                .find(route.group(2))
                .filter(found -> Files.exists(store.files().path(found)))
            : Optional.empty();
    Optional<Subscriber> subscriber =
        kind.equals("unsubscribe")
            ? store
                .stamps()
                .verify(Stamps.Use.UNSUBSCRIBE, route.group(2))
                .flatMap(store.subscribers()::get)
            : Optional.empty();
    Optional<Conference> joinable =
        kind.equals("join")
            ? store
                .served()
                .at(route.group(2).toLowerCase(Locale.ROOT))
                .filter(Conference::subscribeByMail)
            : Optional.empty();

    if (file.isPresent()) {
      if (page.allows("GET", "HEAD")) {
        download(exchange, page, file.get());
      }
    } else if (isFront(page.path())) {
      if (page.allows("GET", "HEAD", "POST")) {
        frontPage.serve(page);
      }
    } else if (kind.equals("files")) {
      boolean deleted =
          store.files().get(route.group(2)).isPresent() && downloads.find(route.group(2)).isEmpty();
      page.problem(404, deleted ? Sentence.WEB_DELETED_FILE : Sentence.WEB_NO_FILE);
    } else if (subscriber.isEmpty() && joinable.isEmpty()) {
      page.problem(404, Sentence.WEB_NOT_FOUND);
    } else if (page.allows("GET", "HEAD", "POST")) {
      if (subscriber.isPresent()) {
        subscriberPage.serve(page, subscriber.get());
      } else {
        join(page, joinable.orElseThrow().number());
      }
    }
  }

  Page page(HttpExchange exchange) {
    Config config = store.config();
    return new Page(
        exchange, config.lists().wording(), config.web().map(Config.Web::url).orElse(""));
  }

  private boolean isFront(String path) {
    String own =
        store.config().web().map(Config.Web::url).orElse("").replaceFirst("^https?://[^/]*", "");
    return path.matches("(" + Pattern.quote(own) + ")?" + TRAIL);
  }

  private void join(Page page, ConfNo number) throws IOException {
    Optional<ConfStat> open;
    try {
      open =
          new Access(lyskom.get().orElseThrow(IOException::new))
              .conference(number)
              .filter(ConfStat::open);
    } catch (IOException e) {
      page.problem(503, Sentence.WEB_TRY_LATER);
      return;
    }
    if (open.isPresent()) {
      joinPage.serve(page, open.get());
    } else {
      page.problem(404, Sentence.WEB_NOT_FOUND);
    }
  }

  /** A stranger chose the content, so the browser must save it and never run it. */
  private void download(HttpExchange exchange, Page page, KeptFiles.Kept file) throws IOException {
    Path path;
    try {
      path = store.files().verified(file);
    } catch (PermanentFailure e) {
      LoggerFactory.getLogger(PublicRoutes.class)
          .warn("a kept file cannot be downloaded: {}", e.getMessage());
      page.problem(500, Sentence.WEB_DAMAGED_FILE);
      return;
    }
    String name = FileNames.usable(file.name(), "", "attachment");
    exchange.getResponseHeaders().set("Content-Security-Policy", "default-src 'none'; sandbox");
    exchange
        .getResponseHeaders()
        .set(
            "Content-Disposition",
            "attachment; filename=\""
                + name.replaceAll("[^\\w. ()-]", "_")
                + "\"; filename*=UTF-8''"
                + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A"));
    try (InputStream in = Files.newInputStream(path)) {
      HttpListener.reply(exchange, 200, "application/octet-stream", file.size(), in);
    }
  }
}
