package kombridge.exporter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.Citation;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.config.Language;
import kombridge.kom.AuxTag;
import kombridge.mime.Body;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.Entity;
import kombridge.mime.Letter;
import kombridge.mime.LimitException;
import kombridge.mime.MailLimits;
import kombridge.mime.Mailbox;
import kombridge.mime.Outline;
import kombridge.mime.Plain;

/** Makes the mail for a text. It touches neither the server nor the store. */
public final class Composer {
  /**
   * A mail that lacks only the headers that depend on its recipient.
   *
   * @param letter takes further headers
   */
  public record Composed(Letter letter, Body body) {
    public void writeTo(OutputStream out) throws IOException {
      letter.writeTo(out, body);
    }
  }

  private Composer() {}

  /** The name of the conference is for its footer. */
  public static Composed compose(
      Gatherer.Gathered gathered, Conference conference, String conferenceName, Config config)
      throws IOException {
    KomText text = gathered.text();
    List<String> references = gathered.references();
    Letter letter =
        new Letter()
            .date(text.stat().created())
            .mailbox("From", new Mailbox(text.authorName(), config.address(conference.address())))
            .mailboxes(
                "Reply-To", conference.list().map(list -> new Mailbox("", list)).stream().toList())
            .text("Subject", Plain.shorten(text.subject(), 2000))
            .header("Message-ID", gathered.messageId())
            .ids(
                "In-Reply-To",
                references.subList(Math.max(0, references.size() - 1), references.size()))
            .ids("References", references);
    String quote =
        gathered
            .cited()
            .map(cited -> quote(cited, conference.citation(), config.lists().language()))
            .orElse("");
    String footer =
        conference.footer().isBlank()
            ? ""
            : "-- \n"
                + Pattern.compile("%[cs%]")
                    .matcher(conference.footer())
                    .replaceAll(
                        mark ->
                            Matcher.quoteReplacement(
                                switch (mark.group()) {
                                  case "%c" -> conferenceName;
                                  case "%s" -> text.authorName();
                                  default -> "%";
                                }));
    if (text.isPlain()) {
      return new Composed(letter, Body.text(paragraphs(quote, text.body(), footer)));
    }
    Optional<Entity> structure = structure(text);
    List<Body> parts = new ArrayList<>();
    if (!quote.isEmpty()) {
      parts.add(Body.text(quote));
    }
    parts.add(
        structure
            .map(Body::of)
            .orElseGet(() -> Body.file(text.type(), fileName(text), Content.of(text.data()))));
    if (!footer.isEmpty()) {
      parts.add(Body.text(footer));
    }
    return new Composed(
        letter, structure.isPresent() && parts.size() == 1 ? parts.get(0) : Body.mixed(parts));
  }

  private static String paragraphs(String... texts) {
    return Stream.of(texts).filter(text -> !text.isEmpty()).collect(joining("\n\n"));
  }

  private static String quote(KomText cited, Citation citation, Language language) {
    List<String> lines = cited.body().lines().toList();
    String quoted =
        IntStream.range(0, lines.size())
            .filter(i -> citation == Citation.ALL || !isQuotation(lines, i))
            .mapToObj(lines::get)
            .collect(joining("\n"))
            .strip()
            .lines()
            .map(line -> line.isEmpty() || line.startsWith(">") ? ">" + line : "> " + line)
            .collect(joining("\n"));
    return quoted.isEmpty()
        ? ""
        : Plain.line(cited.authorName())
            + (language == Language.SV ? " skrev:\n" : " wrote:\n")
            + quoted;
  }

  /** A quoted line, or the line that says who wrote those after it. */
  private static boolean isQuotation(List<String> lines, int index) {
    String line = lines.get(index).strip();
    return line.startsWith(">")
        || (line.length() < 300
            && line.matches("(?s).*\\b(wrote|writes|skrev|skriver)\\b.*:")
            && lines.stream()
                .skip(index + 1L)
                .limit(2)
                .anyMatch(next -> next.stripLeading().startsWith(">")));
  }

  /** A multipart text has its boundary in its type, and an MHTML text is a whole message. */
  private static Optional<Entity> structure(KomText text) throws IOException {
    ContentField type = text.type();
    if (!type.value().startsWith("multipart/") && !type.value().equals("message/rfc822")) {
      return Optional.empty();
    }
    boolean mhtml =
        type.value().equals("message/rfc822")
            && type.parameter("x-lyskom-variant").equalsIgnoreCase("rfc2557");
    ByteArrayOutputStream raw = new ByteArrayOutputStream();
    raw.writeBytes((mhtml ? "" : "Content-Type: " + text.writtenType() + "\n\n").getBytes(UTF_8));
    raw.writeBytes(text.data());
    try {
      return Optional.of(Outline.of(Content.of(raw.toByteArray()), MailLimits.LOOSE));
    } catch (LimitException e) {
      return Optional.empty();
    }
  }

  private static String fileName(KomText text) {
    String subtype = text.type().value().replaceFirst(".*/", "");
    return text.stat()
        .firstAux(AuxTag.MX_MIME_FILE_NAME)
        .or(() -> Optional.ofNullable(text.type().parameters().get("name")))
        .orElse("text-" + text.number() + (subtype.matches("[a-z0-9]{1,4}") ? "." + subtype : ""));
  }
}
