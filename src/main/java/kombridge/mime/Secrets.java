package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Takes out of a mail what its readers must not learn: hidden recipients, a moderator's password,
 * and the keys in links and addresses with which they could end someone's subscription.
 *
 * @param ownNames the gateway's domain and web address
 */
@API(status = INTERNAL)
public record Secrets(List<String> ownNames) {
  private static final Pattern FIELD = Pattern.compile("(?i)(resent-)?bcc|(x-)?approved?");
  private static final Pattern KEPT_FIELD =
      Pattern.compile("(?i)from|to|cc|subject|message-id|content-.*");
  private static final Pattern TARGET = Pattern.compile("<(?:mailto:)?([^<>]{8,2000})>");
  private static final Pattern WORD = Pattern.compile("[!#-&*-;=?-Z^-~]{12,}+");
  private static final Pattern LEAVING =
      Pattern.compile("(?i)unsub|leave|sign-?off|opt[-_]?out|\\+(?:bounce|confirm|resume)-");
  private static final Pattern HOST = Pattern.compile("(?i)://[^/?]*+|@[a-z0-9.-]*+|%[0-9a-f]{2}");
  private static final Pattern RUN = Pattern.compile(HOST.pattern() + "|([a-z0-9]{5,}+)");
  private static final List<String> NAMING =
      List.of("List-Id", "List-Post", "X-BeenThere", "To", "Cc");
  private static final int LONG_KEY = 16;
  private static final int MOST_TARGETS = 8;
  private static final int LARGEST_FILE = 4 << 20;
  private static final String GAP = "...";

  /**
   * The personal targets in one mail's List-Unsubscribe.
   *
   * @param starts what each has before its first key
   */
  private record Personal(Set<String> keys, List<String> starts) {
    static final Personal NONE = new Personal(Set.of(), List.of());

    /** With those of an enclosed mail. Digits in the list's name do not make a link personal. */
    Personal and(Headers headers) {
      String written = headers.text("List-Unsubscribe").replace(" ", "");
      if (written.isEmpty()) {
        return this;
      }
      String names =
          NAMING.stream().map(headers::text).collect(joining(" ")).toLowerCase(Locale.ROOT);
      Personal all = new Personal(new HashSet<>(keys), new ArrayList<>(starts));
      String bracketed = written.contains("<") ? written : "<" + written + ">";
      for (MatchResult target : TARGET.matcher(bracketed).results().limit(MOST_TARGETS).toList()) {
        String link = target.group(1).toLowerCase(Locale.ROOT);
        List<MatchResult> found = keysIn(link).filter(key -> !names.contains(key.group())).toList();
        found.forEach(key -> all.keys.add(key.group()));
        found.stream()
            .limit(1)
            .forEach(
                key -> all.starts.add(link.substring(0, key.start()).replaceFirst("^https?", "")));
      }
      return all;
    }
  }

  /** The mail as its texts are to show it. */
  public Mail hideIn(Mail mail, Headers asItCame) throws IOException {
    return hide(mail, Personal.NONE.and(asItCame));
  }

  private Mail hide(Mail mail, Personal outer) throws IOException {
    Personal personal = outer.and(mail.headers());
    List<Part> parts = new ArrayList<>();
    for (Part part : mail.parts()) {
      if (part instanceof Part.File file) {
        Optional<Content> hidden =
            hide(
                file.headers().contentField("Content-Type").value(),
                file.type(),
                file.content(),
                personal);
        parts.add(
            hidden
                .<Part>map(
                    data ->
                        new Part.File(
                            file.type(),
                            file.charset(),
                            file.name(),
                            hide(file.headers(), personal),
                            data))
                .orElse(file));
      } else {
        parts.add(hide((Mail) part, personal));
      }
    }
    return mail.with(hide(mail.headers(), personal), hide(mail.body(), personal), parts);
  }

  /** The mail as it is to be passed on. A part without a secret stays the same to the byte. */
  public Entity hideIn(Entity mail) throws IOException {
    return hide(mail, Personal.NONE).orElse(mail);
  }

  /** Empty if the entity has no secret. */
  private Optional<Entity> hide(Entity entity, Personal outer) throws IOException {
    Personal personal = outer.and(entity.headers());
    Headers headers = hide(entity.headers(), personal);
    List<Entity> children = new ArrayList<>();
    boolean below = false;
    for (Entity child : entity.children()) {
      Optional<Entity> hidden = hide(child, personal);
      below |= hidden.isPresent();
      children.add(hidden.orElse(child));
    }
    String type = entity.type().value();
    Optional<Content> body =
        children.isEmpty() && isText(type)
            ? hide(type, type, entity.decoded(), personal)
            : Optional.empty();
    if (!below && body.isEmpty() && headers.written().length == entity.headers().written().length) {
      return Optional.empty();
    }
    // A signature no longer holds for what has been changed, so the parts become ordinary ones.
    boolean broken = below && type.equals("multipart/signed");
    return Optional.of(
        new Entity(
            body.isEmpty()
                ? headers
                : headers.without(
                    field -> field.name().equalsIgnoreCase("Content-Transfer-Encoding")),
            broken ? ContentField.parse("multipart/mixed") : entity.type(),
            body.orElse(entity.body()),
            children,
            entity.stray()));
  }

  private static boolean isText(String type) {
    return type.startsWith("text/") || type.startsWith("message/");
  }

  /** Empty if the file is not changed. Links are in ASCII, so the charset does not matter. */
  private Optional<Content> hide(String declared, String type, Content file, Personal personal)
      throws IOException {
    if (!isText(type) || file.size() > LARGEST_FILE) {
      return Optional.empty();
    }
    String bytes = new String(file.bytes(), ISO_8859_1);
    String hidden =
        hide(
            declared.endsWith("headers")
                ? bytes.replaceAll(
                    "(?m)^(?:" + FIELD.pattern() + "):.*+\\R?+(?:[ \t].*+\\R?+)*+", "")
                : bytes,
            personal);
    return hidden.equals(bytes)
        ? Optional.empty()
        : Optional.of(Content.of(hidden.getBytes(ISO_8859_1)));
  }

  private Headers hide(Headers headers, Personal personal) {
    return headers.without(
        field ->
            FIELD.matcher(field.name()).matches()
                || (!personal.keys.isEmpty()
                    && field.name().regionMatches(true, 0, "List-Unsubscribe", 0, 16))
                || (mayHaveSecret(field.written(), personal)
                    && !KEPT_FIELD.matcher(field.name()).matches()
                    && !hide(field.written(), personal).equals(field.written())));
  }

  private boolean mayHaveSecret(String text, Personal personal) {
    return !personal.keys.isEmpty() || ownNames.stream().anyMatch(text::contains);
  }

  private String hide(String text, Personal personal) {
    return mayHaveSecret(text, personal)
        ? WORD.matcher(text)
            .replaceAll(
                word ->
                    Matcher.quoteReplacement(
                        isSecret(word.group(), personal)
                            ? withoutKeys(word.group())
                            : word.group()))
        : text;
  }

  /**
   * A newsletter has the reader's key in every link, so that alone is not enough. The link must
   * also start as the one in the header does, or be about leaving.
   */
  private boolean isSecret(String word, Personal personal) {
    String lower = word.toLowerCase(Locale.ROOT);
    boolean leaving = LEAVING.matcher(lower).find();
    return (leaving
            && ownNames.stream().anyMatch(name -> lower.contains(name.toLowerCase(Locale.ROOT)))
            && keysIn(lower).anyMatch(key -> key.group().length() >= LONG_KEY))
        || ((leaving
                || personal.starts.stream()
                    .anyMatch(start -> start.length() > 3 && lower.contains(start)))
            && keysIn(lower).anyMatch(key -> personal.keys.contains(key.group())));
  }

  private static String withoutKeys(String word) {
    return RUN.matcher(word)
        .replaceAll(run -> isKey(run) ? GAP : Matcher.quoteReplacement(run.group()));
  }

  private static Stream<MatchResult> keysIn(String link) {
    return RUN.matcher(link).results().filter(Secrets::isKey);
  }

  /** A run of letters and digits outside the host that is no word. */
  private static boolean isKey(MatchResult run) {
    return run.group(1) != null
        && (run.group().length() >= LONG_KEY || run.group().chars().anyMatch(Character::isDigit));
  }
}
