package kombridge.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kombridge.config.OAuth;
import kombridge.mime.Plain;

/** Gets the owner's consent, and so the first tokens, through a browser on another machine. */
public final class Consent {
  /** The person who runs {@code kombridge login}. */
  public interface Operator {
    void tell(String words);

    /** Empty if there is no answer. */
    String ask(String question) throws IOException;

    void waitFor(Duration time) throws InterruptedException;
  }

  /** The settings do not say where to ask. */
  public static final class NoUrl extends IOException {
    private NoUrl(String words) {
      super(words);
    }
  }

  /** Nothing listens there. The browser fails to load it, and shows the code in its address bar. */
  private static final String REDIRECT = "http://localhost:8628";

  private static final String SET_A_URL = "set oauth.device-url or oauth.authorize-url";

  /** The wait between polls unless the provider names one, and what each slow_down adds to it. */
  private static final Duration STEP = Duration.ofSeconds(5);

  private static final Duration USUAL_LIFE = Duration.ofMinutes(15);

  private final Tokens tokens;
  private final OAuth settings;
  private final Operator operator;

  public Consent(Tokens tokens, OAuth settings, Operator operator) {
    this.tokens = tokens;
    this.settings = settings;
    this.operator = operator;
  }

  /** When it returns, the new grant is in the store; when it throws, the old one still is. */
  public void obtain() throws IOException, InterruptedException {
    Optional<URI> page = settings.authorizeUrl().filter(url -> settings.deviceUrl().isEmpty());
    tokens.keep(settings, page.isPresent() ? byPastedAddress(page.get()) : byDeviceCode());
  }

  /** RFC 8628. */
  private Provider.Answer byDeviceCode() throws IOException, InterruptedException {
    Provider.Answer offer = deviceOffer();
    Map<String, String> form =
        Map.of(
            "grant_type",
            "urn:ietf:params:oauth:grant-type:device_code",
            "device_code",
            offer.require("device_code"));
    // Google spells the field its own way.
    String page =
        offer.require(
            offer.text("verification_url").isPresent() ? "verification_url" : "verification_uri");
    operator.tell(
        "In a browser on any machine, open "
            + page
            + " and type the code "
            + offer.require("user_code"));
    Duration interval = offer.seconds("interval").filter(time -> !time.isZero()).orElse(STEP);
    Duration left = offer.seconds("expires_in").orElse(USUAL_LIFE);
    while (left.compareTo(interval) >= 0) {
      operator.waitFor(interval);
      left = left.minus(interval);
      try {
        Provider.Answer answer = Provider.post(settings, settings.tokenUrl(), form);
        switch (answer.text("error").orElse("")) {
          case "authorization_pending" -> {}
          case "slow_down" -> interval = interval.plus(STEP);
          case "expired_token" -> left = Duration.ZERO;
          default -> {
            answer.require("access_token");
            return answer;
          }
        }
      } catch (Tokens.Refused e) {
        throw e;
      } catch (IOException e) {
        operator.tell("Still waiting; " + e.getMessage());
        interval = interval.plus(STEP);
      }
    }
    throw new IOException("the code has expired; run kombridge login again");
  }

  /** Without device-url, it tries the name that Microsoft uses, beside the token's URL. */
  private Provider.Answer deviceOffer() throws IOException {
    Optional<URI> named = settings.deviceUrl();
    if (named.isPresent()) {
      return Provider.post(settings, named.get(), scope());
    }
    if (!String.valueOf(settings.tokenUrl().getPath()).endsWith("/token")) {
      throw new NoUrl(SET_A_URL);
    }
    URI guess = settings.tokenUrl().resolve("devicecode");
    Provider.Answer offer = Provider.post(settings, guess, scope());
    try {
      offer.require("device_code");
      return offer;
    } catch (IOException e) {
      throw new NoUrl(SET_A_URL + ". " + guess + " was tried, and " + e.getMessage());
    }
  }

  /** The authorization code flow, with PKCE (RFC 7636). */
  private Provider.Answer byPastedAddress(URI page) throws IOException {
    String verifier = random();
    String state = random();
    Map<String, String> query = scope();
    query.putAll(
        Map.of(
            "response_type",
            "code",
            "client_id",
            settings.clientId(),
            "redirect_uri",
            REDIRECT,
            "state",
            state,
            "code_challenge",
            Tokens.hash(verifier),
            "code_challenge_method",
            "S256"));
    operator.tell("In a browser on any machine, open this address and give your consent:");
    operator.tell(page + (page.getRawQuery() == null ? "?" : "&") + Provider.encode(query));
    operator.tell("The browser then fails to load a page at " + REDIRECT + ", which is expected.");
    Map<String, String> result = fields(operator.ask("Paste the whole address of that page"));
    String code = result.get("code");
    if (result.containsKey("error")) {
      throw new Tokens.Refused(
          "no consent was given: "
              + Plain.shorten(
                  Plain.line(
                          result.get("error") + " " + result.getOrDefault("error_description", ""))
                      .strip(),
                  300));
    }
    if (code == null || !state.equals(result.get("state"))) {
      throw new IOException(
          (code == null
                  ? "that address has no code"
                  : "that address is cut short, or is from another login")
              + "; run kombridge login again");
    }
    return Provider.post(
        settings,
        settings.tokenUrl(),
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "redirect_uri",
            REDIRECT,
            "code_verifier",
            verifier));
  }

  /** The fields of an address's query. One with a broken escape is left out. */
  private static Map<String, String> fields(String address) {
    Map<String, String> fields = new HashMap<>();
    Matcher field =
        Pattern.compile("[?&](\\w+)=((?:[^&#%\\s]|%\\p{XDigit}{2})*+)(?!%)").matcher(address);
    while (field.find()) {
      fields.putIfAbsent(field.group(1), URLDecoder.decode(field.group(2), UTF_8));
    }
    return fields;
  }

  private Map<String, String> scope() {
    Map<String, String> form = new TreeMap<>();
    settings.scope().ifPresent(scope -> form.put("scope", scope));
    return form;
  }

  private static String random() {
    byte[] bytes = new byte[32];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
