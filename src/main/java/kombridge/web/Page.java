package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import kombridge.config.Language;
import org.jsoup.nodes.Entities;

/** One of the public pages, in the language that its link or else the configuration asks for. */
final class Page {
  private static final String FRAME =
      """
      <!DOCTYPE html>
      <html lang="%s">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%s</title>
      <style>
      :root { color-scheme: light dark }
      body { font: 1.1rem/1.5 sans-serif; max-width: 36rem; margin: 1.5rem auto; padding: 0 1rem; overflow-wrap: anywhere }
      h1 { font-size: 1.6rem; line-height: 1.2 }
      fieldset { border: 0; margin: 0 0 .5rem; padding: 0 }
      legend { font-weight: bold; padding: 0 }
      label { display: block; padding: .35rem 0 }
      input, button { font: inherit }
      input[type=email] { box-sizing: border-box; display: block; padding: .5rem; width: 100%% }
      button { margin-top: .5rem; padding: .5rem 1rem }
      form + form, footer { border-top: 1px solid #8886; margin-top: 1.5rem; padding-top: .5rem }
      [role=status] { background: #8882; border-left: .3rem solid #888; padding: .5rem .8rem }
      </style>
      <main><h1>%2$s</h1>%s</main>
      <footer>%s</footer>
      </html>
      """;
  private static final int LONGEST_FORM = 4096;

  private final HttpExchange exchange;
  private final boolean swedish;
  private final StringBuilder body = new StringBuilder();

  Page(HttpExchange exchange, Language usual) {
    this.exchange = exchange;
    String asked =
        fields(Objects.toString(exchange.getRequestURI().getRawQuery(), ""))
            .getOrDefault("lang", usual.name());
    this.swedish = asked.equalsIgnoreCase("sv");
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

  /** The words in the page's language, with the values filled in, made safe for HTML. */
  String say(String english, String inSwedish, Object... values) {
    return Entities.escape(String.format(Locale.ROOT, swedish ? inSwedish : english, values));
  }

  /** Adds markup, in which all text must have come from {@link #say}. */
  Page add(String markup) {
    body.append(markup).append('\n');
    return this;
  }

  Page addStatus(String said) {
    return add("<p role=\"status\">" + said + "</p>");
  }

  Page addChoice(String type, String name, String value, boolean chosen, String said) {
    return add(
        "<label><input type=\"%s\" name=\"%s\" value=\"%s\"%s> %s</label>"
            .formatted(type, name, value, chosen ? " checked" : "", said));
  }

  /** Adds a button, and ends its form. */
  Page endForm(String name, String value, String said) {
    return add("<button name=\"%s\" value=\"%s\">%s</button></form>".formatted(name, value, said));
  }

  void send(int status, String title) throws IOException {
    String other =
        swedish
            ? "<a href=\"?lang=en\" lang=\"en\">In English</a>"
            : "<a href=\"?lang=sv\" lang=\"sv\">På svenska</a>";
    exchange
        .getResponseHeaders()
        .set(
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors"
                + " 'none'");
    HttpListener.reply(
        exchange,
        status,
        "text/html; charset=utf-8",
        FRAME
            .formatted(swedish ? "sv" : "en", Entities.escape(title), body, other)
            .getBytes(UTF_8));
  }
}
