package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** One of the public pages, in the language that its link or else the configuration asks for. */
final class Page {
  private static final int LONGEST_FORM = 4096;

  private final HttpExchange exchange;
  private final Wording wording;
  private final Map<String, Object> values = new HashMap<>();

  Page(HttpExchange exchange, Wording usual) {
    this.exchange = exchange;
    String asked =
        fields(Objects.toString(exchange.getRequestURI().getRawQuery(), ""))
            .getOrDefault("lang", usual.code());
    this.wording = Wording.of(asked).orElse(Wording.ENGLISH);
  }

  /** The resource NAME.html. It escapes every value, and fails on a name that it is not given. */
  static Template template(String name) {
    try (Reader source = open(name)) {
      return Mustache.compiler().strictSections(true).withLoader(Page::open).compile(source);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Reader open(String name) {
    return new InputStreamReader(Page.class.getResourceAsStream(name + ".html"), UTF_8);
  }

  /** Only a POST changes anything, since mail scanners fetch every link (RFC 8058). */
  boolean isPost() {
    return exchange.getRequestMethod().equals("POST");
  }

  /** What was posted. It can be read once. */
  Map<String, String> form() throws IOException {
    return fields(new String(exchange.getRequestBody().readNBytes(LONGEST_FORM), UTF_8));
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

  /** Decides whether the template's section of this name is shown. */
  Page show(String section, boolean shown) {
    values.put(section, shown);
    return this;
  }

  /** The template can name each sentence whose key starts with {@code page-}. */
  void send(int status, Template template, String conference, String address, String listAddress)
      throws IOException {
    for (Sentence sentence : Sentence.values()) {
      if (sentence.key().startsWith("page-")) {
        values.put(sentence.key(), wording.say(sentence, conference, address, listAddress));
      }
    }
    values.putAll(Map.of("language", wording.code(), "conference", conference, "address", address));
    values.put(
        "other-languages",
        Wording.all().stream()
            .filter(other -> !other.equals(wording))
            .map(other -> Map.of("code", other.code(), "link", other.say(Sentence.PAGE_LANGUAGE)))
            .toList());
    exchange
        .getResponseHeaders()
        .set(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors"
                + " 'none'");
    HttpListener.reply(
        exchange, status, "text/html; charset=utf-8", template.execute(values).getBytes(UTF_8));
  }

  void sendText(int status, Sentence sentence) throws IOException {
    HttpListener.replyText(exchange, status, wording.say(sentence));
  }
}
