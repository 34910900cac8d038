package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/**
 * Takes out of a mail what its readers must not learn: hidden recipients, a moderator's password,
 * and the keys in links and addresses with which they could end someone's subscription.
 *
 * @param ownNames the gateway's domain and web address
 */
@API(status = INTERNAL)
public record Secrets(List<String> ownNames) {
  private static final Pattern FIELD =
      Pattern.compile("(?i)(resent-)?bcc|(x-)?approved?|x-kombridge-bounce");
  private static final Pattern FIELD_LINES =
      Pattern.compile("(?m)^(?:" + FIELD.pattern() + "):.*+\\R?+(?:[ \t].*+\\R?+)*+");
  private static final Pattern KEPT_FIELD =
      Pattern.compile("(?i)from|to|cc|subject|message-id|content-.*");

  /** What mail servers write of the envelope, which may have a hidden or a signed address. */
  private static final Pattern ENVELOPE_FIELD =
      Pattern.compile(
          "(?i)return-path|errors-to|(x-)?(delivered|apparently|original|envelope|forwarded|rcpt|resolved)-(to|for)"
              + "|(x-)?(envelope-(from|sender)|mail-?from|original-recipient|originally-to)");

  /** Fields about the mail's route, which are kept unless they have an address. */
  private static final Pattern TRACE_FIELD =
      Pattern.compile("(?i)(x-)?received(-spf)?|.*authentication-results(-original)?");

  private static final int LARGEST_FILE = 4 << 20;

  /** The mail as its texts are to show it. */
  public Mail hideIn(Mail mail, Headers asItCame) throws IOException {
    return hide(mail, new PersonalLinks(ownNames).and(asItCame));
  }

  private Mail hide(Mail mail, PersonalLinks outer) throws IOException {
    PersonalLinks personal = outer.and(mail.headers());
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
    return mail.with(hide(mail.headers(), personal), personal.hideIn(mail.body()), parts);
  }

  /** The mail as it is to be passed on. A part without a secret stays the same to the byte. */
  public Entity hideIn(Entity mail) throws IOException {
    return hide(mail, new PersonalLinks(ownNames)).orElse(mail);
  }

  /** A mail that a reader gets whole: without its secrets and the fields about its envelope. */
  Entity hideInDelivered(Entity mail, Headers asItCame) throws IOException {
    Entity hidden = hide(mail, new PersonalLinks(ownNames).and(asItCame)).orElse(mail);
    Headers headers =
        hidden
            .headers()
            .without(
                field ->
                    ENVELOPE_FIELD.matcher(field.name()).matches()
                        || (TRACE_FIELD.matcher(field.name()).matches()
                            && field.written().contains("@")));
    return new Entity(headers, hidden.type(), hidden.body(), hidden.children(), false);
  }

  /** Empty if the entity has no secret. */
  private Optional<Entity> hide(Entity entity, PersonalLinks outer) throws IOException {
    PersonalLinks personal = outer.and(entity.headers());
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
  private Optional<Content> hide(String declared, String type, Content file, PersonalLinks personal)
      throws IOException {
    if (!isText(type) || file.size() > LARGEST_FILE) {
      return Optional.empty();
    }
    String bytes = new String(file.bytes(), ISO_8859_1);
    String hidden =
        personal.hideIn(
            declared.endsWith("headers") ? FIELD_LINES.matcher(bytes).replaceAll("") : bytes);
    return hidden.equals(bytes)
        ? Optional.empty()
        : Optional.of(Content.of(hidden.getBytes(ISO_8859_1)));
  }

  private Headers hide(Headers headers, PersonalLinks personal) {
    return headers.without(
        field ->
            FIELD.matcher(field.name()).matches()
                || (personal.hasKeys()
                    && field.name().regionMatches(true, 0, "List-Unsubscribe", 0, 16))
                || (!personal.hideIn(field.written()).equals(field.written())
                    && !KEPT_FIELD.matcher(field.name()).matches()));
  }
}
