package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Sorts the parts of one mail into its body and its files. The only thing left out is an
 * alternative rendering of the body, such as the HTML beside plain text, and a part whose content
 * Apple Mail has kept elsewhere.
 */
final class MailReader {
  private static final Pattern REPORT =
      Pattern.compile(
          "message/(global-)?(delivery-status|disposition-notification|feedback-report|headers)|text/rfc822-headers");

  /** A longer file is no message, and as a body it would fill several texts. */
  private static final int LONGEST_SHOWN_FILE = 100_000;

  /** The markup of a passage from winmail.dat, which may only repeat the body. */
  private static final String TNEF = "tnef";

  private static final int STEPS_FOR_A_BYTE = 10;
  private static final int SAMPLE_BYTES = 4 << 20;
  private static final int LEAST_SAMPLE_BYTES = 512;

  private final MailLimits limits;
  private final boolean keepHtml;
  private final Outline outline;
  private final List<Part> unpacked = new ArrayList<>();

  private final Budget budget;

  /** The part that each file was made from, if nothing in the file is shown. */
  private final IdentityHashMap<Part, Entity> unread = new IdentityHashMap<>();

  MailReader(MailLimits limits, boolean keepHtml) {
    this.limits = limits;
    this.keepHtml = keepHtml;
    this.budget = new Budget(limits);
    this.outline = new Outline(limits, budget);
  }

  /** What has been found in a mail, or in one of its alternatives. */
  private record Found(List<Passage> passages, List<Part> parts) {
    Found() {
      this(new ArrayList<>(), new ArrayList<>());
    }

    void add(String text, Headers headers, String markup, Optional<PatchText> patch) {
      int end = text.length();
      while (end > 0
          && (Character.isWhitespace(text.charAt(end - 1)) || text.charAt(end - 1) == '\u00a0')) {
        end--;
      }
      if (end > 0) {
        passages.add(new Passage(text.substring(0, end), headers, markup, patch));
      }
    }
  }

  Mail read(Content raw) throws IOException {
    // The parts that are found later, inside others, have a count of their own.
    return mail(new Outline(limits, budget).whole(raw), 0);
  }

  private Mail mail(Entity entity, int depth) throws IOException {
    Found found = new Found();
    collect(entity, found, depth);
    if (found.passages.isEmpty()) {
      showFile(found);
    }
    if (found.passages.stream().anyMatch(passage -> passage.markup().equals(TNEF))) {
      String others =
          Passage.words(
              found.passages.stream().filter(passage -> !passage.markup().equals(TNEF)).toList());
      found.passages.removeIf(
          passage ->
              passage.markup().equals(TNEF)
                  && Renderings.canCompare(passage.text(), others, budget)
                  && Renderings.repeats(passage.text(), others));
    }
    Headers bodyHeaders =
        found.passages.isEmpty() ? entity.headers() : found.passages.get(0).headers();
    String body = Passage.words(found.passages);
    Mail prose =
        new Mail(
            entity.headers(),
            bodyHeaders.mimeOnly(),
            body,
            found.passages.stream().anyMatch(passage -> passage.markup().equals("text/html")),
            List.copyOf(found.parts),
            new Mail.Origin(
                Optional.of(entity),
                List.copyOf(unpacked),
                Optional.empty(),
                Optional.empty(),
                budget.stepsLeft()));
    List<PatchText> patches =
        found.passages.stream().flatMap(passage -> passage.patch().stream()).toList();
    return patches.isEmpty()
        ? prose
        : PatchedBody.of(prose, Passage.shown(found.passages), patches);
  }

  /**
   * Gives a mail without a body the words of its only file, or of a file whose name is that of a
   * body. The file stays too.
   */
  private void showFile(Found found) throws IOException {
    for (Part part : found.parts) {
      Entity entity = unread.get(part);
      if (entity != null
          && part instanceof Part.File file
          && (found.parts.size() == 1
              || (!file.name().isEmpty() && InlineText.isBodyName(file.name())))) {
        InlineText.readFile(entity, file.content(), budget)
            .filter(words -> words.text().length() <= LONGEST_SHOWN_FILE)
            .ifPresent(
                words -> found.add(words.text(), entity.headers(), words.markup(), words.patch()));
        return;
      }
    }
  }

  private void collect(Entity entity, Found found, int depth) throws IOException {
    if (entity.children().isEmpty()) {
      leaf(entity, found, depth);
    } else if (entity.isMultipart()) {
      multipart(entity.type().value(), entity.children(), found, depth + 1);
    } else {
      found.parts.add(mail(entity.children().get(0), depth + 1));
    }
  }

  private void multipart(String type, List<Entity> children, Found found, int depth)
      throws IOException {
    List<List<Passage>> renderings = new ArrayList<>();
    Found after = new Found();
    boolean hasBody =
        type.equals("multipart/alternative")
            && children.stream()
                .anyMatch(child -> child.type().value().matches("text/(plain|html)|multipart/.*"));
    for (Entity child : children) {
      if (hasBody && Renderings.isFurther(child.type().value())) {
        continue;
      }
      Found own =
          !type.equals("multipart/alternative") || (child.stray() && renderings.isEmpty())
              ? found
              : child.stray() ? after : new Found(new ArrayList<>(), found.parts);
      collect(child, own, depth);
      if (type.equals("multipart/alternative") && !child.stray()) {
        renderings.add(own.passages);
      }
    }
    found.passages.addAll(Renderings.choose(renderings, budget));
    found.passages.addAll(after.passages);
    found.parts.addAll(after.parts);
  }

  private void leaf(Entity entity, Found found, int depth) throws IOException {
    if (entity.lacksContent()) {
      return;
    }
    Transfer transfer = Transfer.decode(entity);
    Content data = transfer.data();
    boolean meant = isMeantToBeRead(entity, found);
    if (!unpack(entity, data, found, depth)
        && !(meant && inline(entity, InlineText.read(entity, data, budget), found))) {
      Part.File file = file(entity, data);
      if (open(entity, data, found, depth) || (!meant && inlineMislabelled(entity, data, found))) {
        // Tidying drops what is unpacked, and the words of RTF leave its pictures behind.
        if (!InlineText.isRtf(file.type())) {
          unpacked.add(file);
        }
      } else if (!meant) {
        unread.put(file, entity);
      }
      found.parts.add(file);
    }
    if (transfer.trailer().size() > 0) {
      leaf(
          new Entity(
              Headers.NONE, ContentField.parse("text/plain"), transfer.trailer(), List.of(), true),
          found,
          depth);
    }
  }

  /** Opens a container that the outline could not see into. */
  private boolean unpack(Entity entity, Content data, Found found, int depth) throws IOException {
    String type = entity.type().value();
    boolean tnef = !type.startsWith("text/") && Tnef.startsLikeOne(data.first(4));
    if (!(tnef || entity.isMultipart() || Entity.isMessage(type))
        || depth >= limits.nesting()
        || !affordsToUnpack(data)) {
      return false;
    }
    if (tnef) {
      return unpackTnef(data, found);
    }
    try {
      Content held = Content.of(data.bytes());
      if (!entity.isMultipart()) {
        return found.parts.add(mail(outline.read(held, depth + 1), depth + 1));
      }
      List<Entity> children = outline.splitByGuess(entity, held, depth);
      multipart(type, children, found, depth + 1);
      return !children.isEmpty();
    } catch (LimitException e) {
      // The mail as a whole has been accepted, so this part stays as it came.
      return false;
    }
  }

  private boolean affordsToUnpack(Content data) {
    return budget
        .attempt(
            () -> {
              budget.unpack(data.size());
              return budget.affords(STEPS_FOR_A_BYTE * data.size());
            })
        .orElse(false);
  }

  private boolean unpackTnef(Content data, Found found) throws IOException {
    Optional<Tnef> tnef =
        budget
            .attempt(() -> Tnef.read(data.bytes(), budget))
            .flatMap(read -> read)
            .filter(read -> budget.takesFiles(read.files().size()));
    tnef.ifPresent(
        read -> {
          found.add(read.body(), Headers.NONE, TNEF, Optional.empty());
          found.parts.addAll(read.files());
        });
    return tnef.filter(Tnef::whole).isPresent();
  }

  /** Adds a body that is labelled as a file: the first part, with no name that a person gave it. */
  private boolean inlineMislabelled(Entity entity, Content data, Found found) throws IOException {
    return found.passages.isEmpty()
        && found.parts.isEmpty()
        && InlineText.isBodyName(entity.fileName())
        && inline(entity, InlineText.readFile(entity, data, budget), found);
  }

  /** Adds what is inside a signed part, or a forwarded mail that is labelled as a file. */
  private boolean open(Entity entity, Content data, Found found, int depth) throws IOException {
    boolean signed = Signed.mayBe(entity);
    if (!(signed || entity.fileName().toLowerCase(Locale.ROOT).endsWith(".eml"))
        || depth >= limits.nesting()
        || !affordsToUnpack(data)) {
      return false;
    }
    Optional<byte[]> inner =
        signed
            ? budget.attempt(() -> Signed.open(entity, data.bytes(), budget)).flatMap(open -> open)
            : Optional.of(data.bytes());
    try {
      Optional<Entity> read =
          inner.isEmpty()
              ? Optional.empty()
              : Optional.of(outline.read(Content.of(inner.get()), depth + 1));
      if (read.isPresent() && signed) {
        collect(read.get(), found, depth + 1);
        return true;
      }
      return read.isPresent()
          && read.get().headers().has("From")
          && found.parts.add(mail(read.get(), depth + 1));
    } catch (LimitException e) {
      return false;
    }
  }

  private static boolean isMeantToBeRead(Entity entity, Found found) {
    String disposition = entity.headers().contentField("Content-Disposition").value();
    return !entity.type().value().equals("application/octet-stream")
        && !InlineText.isRtf(entity.type().value())
        && (entity.fileName().isEmpty()
            ? !disposition.equals("attachment")
            : disposition.equals("inline") && found.passages.isEmpty());
  }

  /** Adds the part to the body if it is text. False if it must be a file, or a file too. */
  private boolean inline(Entity entity, Optional<InlineText> read, Found found) {
    read.ifPresent(
        words -> {
          found.add(words.text(), entity.headers(), words.markup(), words.patch());
          found.parts.addAll(words.files());
        });
    return read.filter(words -> !(keepHtml && words.markup().equals("text/html"))).isPresent();
  }

  private Part.File file(Entity entity, Content data) throws IOException {
    String given = entity.type().value();
    String type =
        REPORT.matcher(given).matches()
            ? "text/plain"
            : entity.isMultipart() ? "application/octet-stream" : given;
    byte[] sample = type.startsWith("text/") ? data.first(SAMPLE_BYTES) : new byte[0];
    // Working out a charset is slow, unless it is UTF-8.
    if (Charsets.strictly(sample, UTF_8).isEmpty()
        && !budget.affords(2L * STEPS_FOR_A_BYTE * sample.length)) {
      sample = data.first(LEAST_SAMPLE_BYTES);
    }
    return Part.File.of(
        type,
        entity.type().charset(),
        entity.fileName(),
        entity.headers().mimeOnly(),
        data,
        sample);
  }
}
