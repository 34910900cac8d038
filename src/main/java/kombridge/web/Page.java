package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one request, in the visitor's language. Fill it with {@link #with}, and end it with
 * {@link #send}, {@link #problem} or {@link #redirect}.
 *
 * <p>A template is the resource NAME.html, within frame.html. It can name each value that it is
 * given, and each sentence by its key. All of them are escaped, and any other name fails.
 */
final class Page {
  private static final int LONGEST_FORM = 16384;
  private static final Map<String, Template> TEMPLATES = new ConcurrentHashMap<>();
  private static final Map<String, Sentence> SENTENCES =
      Stream.of(Sentence.values()).collect(toMap(Sentence::key, identity()));
  private static final Receipts RECEIPTS = new Receipts();

  private final HttpExchange exchange;
  private final Map<String, String> query;
  private final Optional<Wording> linked;
  private final Wording wording;
  private final String url;
  private final Map<String, Object> values = new HashMap<>();
  private Object[] arguments = {};
  private @Nullable Map<String, String> form;

  /**
   * @param usual the language if neither the link nor the browser asks for one that there is
   * @param url the site's, without a final slash
   */
  Page(HttpExchange exchange, Wording usual, String url) {
    this.exchange = exchange;
    this.url = url;
    this.query = fields(Objects.toString(exchange.getRequestURI().getRawQuery(), ""));
    this.linked = Wording.of(query("lang"));
    this.wording =
        linked
            .or(() -> accepted(exchange.getRequestHeaders().getFirst("Accept-Language")))
            .orElse(usual);
    success(isPost() ? "" : RECEIPTS.find(query("done"), path())).error("");
  }

  private static Optional<Wording> accepted(@Nullable String header) {
    try {
      return Locale.LanguageRange.parse(Objects.toString(header, "*")).stream()
          .filter(range -> range.getWeight() > 0)
          .flatMap(range -> Wording.of(range.getRange().split("-", 2)[0]).stream())
          .findFirst();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  Wording wording() {
    return wording;
  }

  String say(Sentence sentence, Object... arguments) {
    return wording.say(sentence, arguments);
  }

  /** The path as it came. It has the path of the site's URL first, unless the proxy strips that. */
  String path() {
    return Objects.toString(exchange.getRequestURI().getRawPath(), "");
  }

  /** The link to a path of the site, such as {@code /join/club}. It keeps a chosen language. */
  String link(String path) {
    return url + path + linked.map(chosen -> "?lang=" + chosen.code()).orElse("");
  }

  /** Only a POST changes anything, since mail scanners fetch every link (RFC 8058). */
  boolean isPost() {
    return exchange.getRequestMethod().equals("POST");
  }

  /** Answers a request whose method is none of these, and returns whether it is one of them. */
  boolean allows(String... methods) throws IOException {
    boolean allowed = HttpListener.allows(exchange, methods);
    if (!allowed) {
      problem(405, Sentence.WEB_WRONG_METHOD);
    }
    return allowed;
  }

  /** A field of the link's query, or the empty string. */
  String query(String name) {
    return query.getOrDefault(name, "");
  }

  /** What was posted. It is empty for any other method. */
  Map<String, String> form() throws IOException {
    if (form == null) {
      form =
          isPost()
              ? fields(new String(exchange.getRequestBody().readNBytes(LONGEST_FORM), UTF_8))
              : Map.of();
    }
    return form;
  }

  /** A field that was posted, or the empty string. */
  String field(String name) throws IOException {
    return form().getOrDefault(name, "");
  }

  private static Map<String, String> fields(String encoded) {
    Map<String, String> fields = new HashMap<>();
    for (String field : encoded.split("&", -1)) {
      String[] halves = (field + "=").split("=", 3);
      fields.put(
          halves[0], URLDecoder.decode(halves[1].replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8));
    }
    return fields;
  }

  /** Gives the template a text, a flag, a map or a list. An empty text counts as false. */
  Page with(String name, Object value) {
    values.put(name, value);
    return this;
  }

  /** The arguments of every sentence that the template names. */
  Page about(Object... arguments) {
    this.arguments = arguments;
    return this;
  }

  /** Says under the heading that something went well. */
  Page success(String words) {
    return with("success", words);
  }

  /** Says under the heading what went wrong. A field at fault points at the ID {@code error}. */
  Page error(String words) {
    return with("error", words);
  }

  /** Whether the browser has come from {@link #redirect}, so that the page shows its words. */
  boolean hasSuccess() {
    return !"".equals(values.get("success"));
  }

  /** Ends a POST: the browser fetches this page anew, so that a reload sends nothing again. */
  void redirect(String success) throws IOException {
    redirect("", success);
  }

  /**
   * Ends a POST with another page, which shows the words as a success.
   *
   * @param relative a path relative to this page's, which holds whatever the proxy strips
   */
  void redirect(String relative, String success) throws IOException {
    String target =
        relative.isEmpty() ? path() : exchange.getRequestURI().resolve(relative).getRawPath();
    exchange
        .getResponseHeaders()
        .set(
            "Location",
            relative
                + "?done="
                + RECEIPTS.add(target, success)
                + linked.map(chosen -> "&lang=" + chosen.code()).orElse(""));
    exchange.sendResponseHeaders(303, -1);
  }

  /** A page with only a sentence: a heading, a line feed, and then what to do. */
  void problem(int status, Sentence sentence, Object... arguments) throws IOException {
    String[] halves = (say(sentence, arguments) + "\n").split("\n", 2);
    success("").error(halves[1].strip()).send(status, "problem", halves[0]);
  }

  void send(int status, String template, String title) throws IOException {
    with("title", title).with("language", wording.code()).with("home", link("/"));
    with(
        "other-languages",
        Wording.all().stream()
            .filter(other -> !other.equals(wording))
            .map(other -> Map.of("code", other.code(), "link", other.say(Sentence.PAGE_LANGUAGE)))
            .toList());
    Mustache.CustomContext model =
        name ->
            values.containsKey(name) || !SENTENCES.containsKey(name)
                ? values.get(name)
                : say(SENTENCES.get(name), arguments);
    byte[] html = TEMPLATES.computeIfAbsent(template, Page::compile).execute(model).getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Language", wording.code());
    exchange.getResponseHeaders().set("X-Frame-Options", "DENY");
    exchange
        .getResponseHeaders()
        .set(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; base-uri 'none';"
                + " frame-ancestors 'none'");
    HttpListener.reply(exchange, status, "text/html; charset=utf-8", html);
  }

  private static Template compile(String name) {
    try (Reader source = open(name)) {
      return Mustache.compiler()
          .strictSections(true)
          .emptyStringIsFalse(true)
          .withLoader(Page::open)
          .compile(source);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Reader open(String name) {
    return new InputStreamReader(Page.class.getResourceAsStream(name + ".html"), UTF_8);
  }
}
