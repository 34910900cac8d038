package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.Config;
import kombridge.importer.Downloads;
import kombridge.lists.Phrase;
import kombridge.lists.Subscriptions;
import kombridge.mime.Plain;
import kombridge.store.KeptFiles;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import org.jsoup.nodes.Entities;

/**
 * {@code /files/TOKEN} and {@code /unsubscribe/STAMP}, under any prefix, so that a proxy in front
 * may keep or strip its own.
 */
public final class PublicRoutes implements HttpHandler {
  private static final Pattern ROUTE = Pattern.compile(".*/(files|unsubscribe)/([0-9a-f-]{1,64})");
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html lang="%s">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%s</title>
      <style>:root { color-scheme: light dark } body { font: 1.1rem/1.5 sans-serif; max-width: 36rem; margin: 3rem auto; padding: 0 1rem; overflow-wrap: anywhere } button { font: inherit; padding: .5rem 1rem }</style>
      <main><h1>%2$s</h1><p>%s</p>%s</main>
      </html>
      """;
  private static final String FORM =
      "<form method=\"post\"><button name=\"List-Unsubscribe\""
          + " value=\"One-Click\">%s</button></form>";

  private final Store store;
  private final Downloads downloads;
  private final Subscriptions subscriptions;

  public PublicRoutes(Store store, Downloads downloads) {
    this.store = store;
    this.downloads = downloads;
    this.subscriptions = new Subscriptions(store);
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Matcher route = ROUTE.matcher(String.valueOf(exchange.getRequestURI().getRawPath()));
    String kind = route.matches() ? route.group(1) : "";
    Optional<KeptFiles.Kept> file =
        kind.equals("files")
            ? downloads
                .find(route.group(2))
                .filter(found -> Files.exists(store.files().path(found)))
            : Optional.empty();
    Optional<Subscriber> subscriber =
        kind.equals("unsubscribe") ? subscriptions.byStamp(route.group(2)) : Optional.empty();
    if (file.isEmpty() && subscriber.isEmpty()) {
      HttpListener.replyText(
          exchange, 404, "There is nothing here. The link may be incomplete, or no longer valid.");
    } else if (file.isPresent() && HttpListener.allows(exchange, "GET", "HEAD")) {
      download(exchange, file.get());
    } else if (subscriber.isPresent() && HttpListener.allows(exchange, "GET", "HEAD", "POST")) {
      unsubscribe(exchange, subscriber.get());
    }
  }

  /** A stranger chose the content, so the browser must save it and never run it. */
  private void download(HttpExchange exchange, KeptFiles.Kept file) throws IOException {
    String name = file.name().isEmpty() ? "attachment" : Plain.shorten(file.name(), 200);
    exchange.getResponseHeaders().set("Content-Security-Policy", "default-src 'none'; sandbox");
    exchange
        .getResponseHeaders()
        .set(
            "Content-Disposition",
            "attachment; filename=\""
                + name.replaceAll("[^\\w. ()-]", "_")
                + "\"; filename*=UTF-8''"
                + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A"));
    try (InputStream in = Files.newInputStream(store.files().path(file))) {
      HttpListener.reply(exchange, 200, "application/octet-stream", file.size(), in);
    }
  }

  /** RFC 8058: only a POST changes anything, since mail scanners fetch every link. */
  private void unsubscribe(HttpExchange exchange, Subscriber subscriber) throws IOException {
    boolean post = exchange.getRequestMethod().equals("POST");
    if (post) {
      subscriptions.leave(subscriber);
    }
    boolean left = post || subscriber.state() == Subscriber.State.LEFT;
    Config config = store.config();
    String title = Entities.escape(Phrase.PAGE_TITLE.in(config));
    String words =
        Entities.escape(
            (left ? Phrase.PAGE_DONE : Phrase.PAGE_QUESTION)
                .in(
                    config,
                    subscriptions.listAddress(subscriber.conference()),
                    subscriber.address()));
    exchange
        .getResponseHeaders()
        .set(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors"
                + " 'none'");
    HttpListener.reply(
        exchange,
        200,
        "text/html; charset=utf-8",
        PAGE.formatted(
                config.lists().language().name().toLowerCase(Locale.ROOT),
                title,
                words,
                left ? "" : FORM.formatted(title))
            .getBytes(UTF_8));
  }
}
