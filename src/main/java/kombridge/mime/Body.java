package kombridge.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The content of an outgoing mail or part: its Content headers, an empty line, and 7-bit data. */
public interface Body {
  void writeTo(OutputStream out) throws IOException;

  /** UTF-8 plain text. */
  static Body text(String text) {
    return out -> SevenBit.writeText("text/plain", Plain.text(text) + "\n", out);
  }

  /** UTF-8 plain text, which is flowed if it has long lines. */
  @API(status = INTERNAL)
  static Body prose(String text) {
    String clean = Plain.text(text);
    return Flowed.suits(clean)
        ? out -> SevenBit.writeText("text/plain; format=flowed", Flowed.wrap(clean), out)
        : text(clean);
  }

  /**
   * A plain text between a quotation and a footer, either of which may be empty. A patch in the
   * text keeps its bytes.
   */
  @API(status = INTERNAL)
  static Body plain(String above, byte[] data, String charset, String below) {
    String words = Charsets.decode(data, charset);
    return PatchText.of(data, words, new ContentField("text/plain", Map.of("charset", charset)))
        .map(patch -> patch(above, patch, below))
        .orElseGet(
            () ->
                prose(
                    Stream.of(above, Plain.text(words).stripTrailing(), below)
                        .filter(text -> !text.isEmpty())
                        .collect(joining("\n\n"))));
  }

  /** What the patch's charset cannot spell becomes parts of its own. */
  private static Body patch(String above, PatchText patch, String below) {
    Charset charset =
        patch
            .charset()
            .filter(found -> !found.equals(US_ASCII) && found.newEncoder().canEncode(patch.shown()))
            .orElse(UTF_8);
    if (!charset.newEncoder().canEncode(above + below)) {
      return mixed(
          Stream.of(
                  Stream.of(above).filter(not(String::isEmpty)).map(Body::prose),
                  Stream.of(patch("", patch, "")),
                  Stream.of(below).filter(not(String::isEmpty)).map(Body::text))
              .flatMap(parts -> parts)
              .toList());
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    all.writeBytes((above.isEmpty() ? "" : Plain.text(above) + "\n\n").getBytes(charset));
    all.writeBytes(patch.bytes(charset));
    all.writeBytes((below.isEmpty() ? "" : "\n" + Plain.text(below) + "\n").getBytes(charset));
    return out -> SevenBit.writePatch(all.toByteArray(), charset, out);
  }

  /**
   * HTML, with a plain rendering for the programs and lists that take none. HTML that costs too
   * much to render leaves alone.
   */
  @API(status = INTERNAL)
  static Body html(String html) {
    Body rich = out -> SevenBit.writeText("text/html", Plain.text(html) + "\n", out);
    return rendered(html)
        .map(
            words ->
                multipart(ContentField.parse("multipart/alternative"), List.of(prose(words), rich)))
        .orElse(rich);
  }

  /** RFC 1896 text as plain text, since hardly any mail program reads it. */
  @API(status = INTERNAL)
  static Body enriched(String text) {
    return prose(rendered(HtmlText.fromEnriched(text)).orElse(text));
  }

  private static Optional<String> rendered(String html) {
    Budget budget = new Budget(MailLimits.LOOSE);
    return budget.attempt(() -> HtmlText.render(html, budget));
  }

  @API(status = INTERNAL)
  static Body multipart(ContentField type, List<Body> parts) {
    return out -> SevenBit.writeMultipart(type, parts, false, out);
  }

  /** A file to be saved, or shown if it is a picture. */
  static Body file(ContentField type, String name, Content data) {
    return out -> SevenBit.writeFile(type, Entity.baseName(name), data, out);
  }

  static Body mixed(List<Body> parts) {
    return multipart(ContentField.parse("multipart/mixed"), parts);
  }

  /**
   * The content of another mail, with a footer. That is added to plain text, unless it might break
   * a signature or the charset; else it is a part of its own, and the rest stays the same. A signed
   * part keeps any 8-bit data; see {@link EightBit}.
   */
  @API(status = INTERNAL)
  static Body withFooter(Entity mail, String footer) throws IOException {
    Body whole = out -> SevenBit.writeEntity(mail, false, true, out);
    if (footer.isEmpty()) {
      return whole;
    }
    boolean lone =
        mail.type().value().equals("text/plain")
            && mail.fileName().isEmpty()
            && mail.body().size() < 1 << 20;
    byte[] data = lone ? mail.decoded().bytes() : new byte[0];
    String words = Charsets.decode(data, mail.type().charset());
    if (!lone
        || words.contains("-----BEGIN PGP")
        || mail.type().parameter("delsp").equalsIgnoreCase("yes")) {
      boolean eightBit = SevenBit.hasSigned8Bit(mail);
      return out ->
          SevenBit.writeMultipart(
              ContentField.parse("multipart/mixed"), List.of(whole, text(footer)), eightBit, out);
    }
    String own = words.replace("\r\n", "\n");
    boolean hasFooter = own.stripTrailing().endsWith("\n" + footer.stripTrailing());
    Optional<PatchText> patch = PatchText.of(data, words, mail.type());
    if (patch.isPresent()) {
      return patch("", patch.get(), hasFooter ? "" : footer);
    }
    String type =
        mail.type().parameter("format").equalsIgnoreCase("flowed")
            ? "text/plain; format=flowed"
            : "text/plain";
    String all =
        hasFooter ? own : own + (own.endsWith("\n") ? "\n" : "\n\n") + Plain.text(footer) + "\n";
    return out -> SevenBit.writeText(type, all, out);
  }

  /** Another mail, whole, as a part. */
  static Body enclosing(Entity mail) {
    return of(
        new Entity(
            Headers.NONE, ContentField.parse("message/rfc822"), mail.body(), List.of(mail), false));
  }

  /** The content of another mail, with its structure. Only its Content headers come along. */
  static Body of(Entity entity) {
    return out -> SevenBit.writeEntity(entity, false, false, out);
  }
}
