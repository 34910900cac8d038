package kombridge.importer.layout;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.anyascii.AnyAscii;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.importer.reading.Spelling;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.mime.Charsets;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.mime.PatchedBody;
import kombridge.mime.Patches;
import kombridge.mime.Plain;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** Lays a mail out as texts that lyskomd will take. It touches neither the server nor the store. */
public final class Layout {
  /** The name and the version of this program. */
  public static final String SOFTWARE =
      "kombridge "
          + requireNonNullElse(Layout.class.getPackage().getImplementationVersion(), "unpackaged");

  /** Follows the program's name on the texts of a tidy mail. */
  public static final String TIDY = " (tidy)";

  /** A text takes 128 comments and 32 footnotes, and people must be able to add theirs. */
  private static final int MOST_COMMENTS = 64;

  private static final int MOST_FOOTNOTES = 24;
  private static final int ROOM_FOR_NUMBERING = 16;

  /**
   * All that a plan depends on besides the mail.
   *
   * @param barredTypes the types of file that the recipients do not allow
   * @param webUrl where kept files are served, if they are
   * @param tokens the token for a kept file, by the position of the text that announces it
   */
  public record Terms(
      Config.Import settings,
      int textLimit,
      Set<String> barredTypes,
      String envelopeSender,
      boolean withHeaders,
      Optional<String> webUrl,
      IntFunction<String> tokens,
      Wording wording) {}

  private final Terms terms;
  private final boolean tidy;
  private final List<Draft> plan = new ArrayList<>();
  private final Map<Integer, Integer> links = new HashMap<>();
  private final Map<Integer, Integer> carriers = new HashMap<>();

  private Layout(Terms terms, boolean tidy) {
    this.tidy = tidy;
    this.terms = terms;
  }

  /**
   * The texts in the order in which they are created. Each refers only to earlier ones. A mail that
   * has been tidied gets no text for its overlong headers.
   */
  public static List<Draft> plan(Mail mail, Terms terms, boolean tidy) throws IOException {
    Layout layout = new Layout(terms, tidy);
    layout.mail(mail, Draft.NONE);
    return List.copyOf(layout.plan);
  }

  /** A text in the gateway's own words: a subject, a line feed and a body. */
  public static List<Draft> notice(String text, Terms terms) {
    Layout layout = new Layout(terms, false);
    String[] halves = text.split("\n", 2);
    layout.prose(halves[0], halves[1], Optional.empty(), Draft.NONE, List.of(), List.of());
    return List.copyOf(layout.plan);
  }

  private void mail(Mail mail, int owner) throws IOException {
    MailItems items = new MailItems(mail.headers(), terms.settings().mxDate());
    List<AuxItem> author = items.author();
    List<AuxItem> rest = new ArrayList<>();
    if (owner == Draft.NONE) {
      rest.add(MailItems.item(AuxTag.MX_ENVELOPE_SENDER, terms.envelopeSender()));
    }
    MailItems.lines(AuxTag.MX_MIME_MISC, mail.bodyHeaders()).ifPresent(rest::add);
    rest.addAll(items.rest());
    String subject = mail.subject();
    int position =
        prose(
            subject,
            body(mail, owner == Draft.NONE && terms.withHeaders()),
            mail.origin().patchCharset(),
            owner,
            author,
            rest);
    for (Part part : mail.parts()) {
      if (part instanceof Mail enclosed) {
        mail(enclosed, position);
      } else if (part instanceof Part.File file && !isBarred(file)) {
        file(file, subject, position, author);
      }
    }
    byte[] headers = mail.headers().written();
    if (headers.length > AuxItem.MAX_BYTES && !tidy) {
      file(Part.File.text("headers.txt", headers), subject, position, author);
    }
  }

  private boolean isBarred(Part.File file) {
    return terms.barredTypes().contains(file.type());
  }

  private String body(Mail mail, boolean withHeaders) {
    String head =
        withHeaders
            ? Stream.of("From", "To", "Cc", "Message-ID")
                .map(name -> name + ": " + String.join(", ", mail.headers().texts(name)) + "\n")
                .collect(joining("", "", "\n"))
            : "";
    String leftOut =
        mail.parts().stream()
            .filter(Part.File.class::isInstance)
            .map(Part.File.class::cast)
            .filter(this::isBarred)
            .map(file -> "\n[" + terms.wording().say(Sentence.BARRED_FILE, describe(file)) + "]")
            .collect(joining());
    String gap = leftOut.isEmpty() || mail.body().endsWith("\n") ? "" : "\n";
    return Patches.trimEnd(
        head
            + PatchedBody.withNoteIn(terms.wording(), mail.body())
            + (mail.body().isEmpty() ? leftOut.stripLeading() : gap + leftOut));
  }

  /** Adds a text and its continuations, and returns its position. */
  private int prose(
      String fullSubject,
      String body,
      Optional<Charset> needed,
      int owner,
      List<AuxItem> author,
      List<AuxItem> rest) {
    String subject = fit(Spelling.in(needed, fullSubject));
    // Latin-1 is what clients that know no charsets assume.
    Charset charset =
        needed.orElseGet(() -> isLatin1(subject) && isLatin1(body) ? ISO_8859_1 : UTF_8);
    String type = "text/plain;charset=" + Charsets.label(charset);
    byte[] data = Spelling.in(needed, body).getBytes(charset);
    int room = terms.textLimit() - subject.getBytes(charset).length - 1;
    List<byte[]> pieces =
        data.length <= room
            ? List.of(data)
            : BodyPieces.cut(
                data,
                Math.max(room - ROOM_FOR_NUMBERING, 8),
                charset.equals(UTF_8),
                Patches.isIn(body));
    int position =
        add(content(subject, charset, pieces.get(0)), type, owner, author, rest, Optional.empty());
    for (int i = 1; i < pieces.size(); i++) {
      String numbered = subject + " (" + (i + 1) + "/" + pieces.size() + ")";
      add(
          content(numbered, charset, pieces.get(i)),
          type,
          position,
          author,
          List.of(),
          Optional.empty());
    }
    return position;
  }

  private void file(Part.File file, String mailSubject, int owner, List<AuxItem> author)
      throws IOException {
    String prefix =
        file.name().isEmpty()
            ? terms.settings().unnamedPrefix()
            : terms.settings().attachmentPrefix().replace("%s", Plain.shorten(file.name(), 255));
    String written = fit(prefix + mailSubject);
    // A client decodes the subject with the file's charset, and a binary file has none.
    Charset charset = file.charset().orElse(US_ASCII);
    String subject =
        charset.newEncoder().canEncode(written) ? written : fit(AnyAscii.transliterate(written));
    List<AuxItem> rest = new ArrayList<>();
    MailItems.lines(AuxTag.MX_MIME_MISC, file.headers()).ifPresent(rest::add);
    if (subject.getBytes(charset).length + 1 + file.content().size() <= terms.textLimit()) {
      if (!file.name().isEmpty()) {
        rest.add(MailItems.item(AuxTag.MX_MIME_FILE_NAME, file.name()));
      }
      add(
          content(subject, charset, file.content().bytes()),
          file.contentType(),
          owner,
          author,
          rest,
          Optional.empty());
      return;
    }
    String token = terms.tokens().apply(plan.size());
    String notice =
        terms
            .webUrl()
            .map(
                url ->
                    terms
                        .wording()
                        .say(Sentence.LARGE_FILE_ON_WEB, describe(file), url + "/files/" + token))
            .orElse(terms.wording().say(Sentence.LARGE_FILE_KEPT, describe(file), token));
    add(
        content(written, UTF_8, notice.getBytes(UTF_8)),
        "text/plain;charset=utf-8",
        owner,
        author,
        rest,
        Optional.of(new Draft.Kept(token, file)));
  }

  private int add(
      Bytes content,
      String type,
      int owner,
      List<AuxItem> author,
      List<AuxItem> rest,
      Optional<Draft.Kept> kept) {
    List<AuxItem> items =
        new ArrayList<>(
            List.of(
                AuxItem.of(AuxTag.CONTENT_TYPE, type),
                AuxItem.of(AuxTag.CREATING_SOFTWARE, tidy ? SOFTWARE + TIDY : SOFTWARE)));
    items.addAll(author);
    items.addAll(rest);
    plan.add(
        new Draft(
            content,
            List.copyOf(items),
            owner,
            owner == Draft.NONE ? owner : carrier(owner),
            kept));
    return plan.size() - 1;
  }

  /**
   * The text that the owner's next part becomes a comment to. That is the owner while it has room
   * for links, and then its latest part, so that a client still shows the parts in order.
   */
  private int carrier(int owner) {
    int carrier = carriers.getOrDefault(owner, owner);
    if (links.getOrDefault(carrier, 0)
        >= (terms.settings().footnotes() ? MOST_FOOTNOTES : MOST_COMMENTS)) {
      carrier = plan.size() - 1;
      carriers.put(owner, carrier);
    }
    links.merge(carrier, 1, Integer::sum);
    return carrier;
  }

  private String fit(String subject) {
    return Plain.shorten(subject, Math.min(2000, terms.textLimit() / 12));
  }

  private static boolean isLatin1(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0xff) {
        return false;
      }
    }
    return true;
  }

  private String describe(Part.File file) {
    Wording wording = terms.wording();
    String name =
        file.name().isEmpty()
            ? wording.say(Sentence.NAMELESS_FILE)
            : Plain.shorten(file.name(), 255);
    return wording.say(Sentence.FILE_DESCRIPTION, name, file.type(), file.content().size());
  }

  private static Bytes content(String subject, Charset charset, byte[] body) {
    byte[] head = subject.getBytes(charset);
    return Bytes.copyOf(
        ByteBuffer.allocate(head.length + 1 + body.length)
            .put(head)
            .put((byte) '\n')
            .put(body)
            .array());
  }
}
