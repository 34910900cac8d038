package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The words of a part that is meant to be read: plain text, HTML, enriched text or RTF.
 *
 * @param text all of it as prose, also if it holds a patch
 * @param markup the type of markup that it was made from; empty for plain text
 * @param files the pictures and uuencoded files that stood in it
 */
record InlineText(String text, String markup, Optional<PatchText> patch, List<Part.File> files) {
  private static final Pattern META_CHARSET =
      Pattern.compile("(?i)<meta[^>]{0,200}charset\\s*=\\s*[\"']?([\\w-]+)");

  /** The names that mail programs and gateways make up for a body. */
  private static final Pattern BODY_NAME =
      Pattern.compile(
          "(?i)((message|msg|(rtf-)?body|text|mail|mail"
              + " attachment|att|part|noname|unnamed|untitled)[ ._-]?\\d*(\\.(txt|html?|rtf))?)?");

  private static final long STEPS_FOR_A_BYTE = 10;
  private static final long STEPS_FOR_A_PATCH_LINE = 1000;

  /** Empty if the part is no text, or does not fit the budget. */
  static Optional<InlineText> read(Entity part, Content data, Budget budget) throws IOException {
    ContentField type = part.type();
    if (type.value().matches("text/(html|enriched|richtext)")) {
      return budget.attempt(() -> ofMarkup(type, data, budget)).flatMap(read -> read);
    }
    if (isRtf(type.value())) {
      return budget.attempt(() -> ofRtf(type, data, budget)).flatMap(read -> read);
    }
    return type.value().equals("text/plain") || part.isMultipart()
        ? budget.attempt(() -> ofPlain(type, data, budget)).flatMap(read -> read)
        : Optional.empty();
  }

  /** The words of a part that is labelled as a file. If it has no type, its name tells. */
  static Optional<InlineText> readFile(Entity entity, Content data, Budget budget)
      throws IOException {
    if (!entity.type().value().equals("application/octet-stream")) {
      return read(entity, data, budget);
    }
    String name = entity.fileName().toLowerCase(Locale.ROOT);
    String type =
        switch (name.contains(".") ? name.substring(name.lastIndexOf('.')) : "") {
          case "", ".txt" -> "text/plain";
          case ".htm", ".html" -> "text/html";
          case ".rtf" -> "text/rtf";
          default -> "";
        };
    if (type.isEmpty() || !isText(data) || !(name.contains(".") || isBodyName(name))) {
      return Optional.empty();
    }
    ContentField named = new ContentField(type, entity.type().parameters());
    return read(new Entity(entity.headers(), named, entity.body(), List.of(), false), data, budget);
  }

  static boolean isBodyName(String fileName) {
    return BODY_NAME.matcher(fileName).matches();
  }

  /** For a part without a type, so it is stricter than {@link Charsets#isText}. */
  private static boolean isText(Content data) throws IOException {
    byte[] start = data.first(4096);
    String text = new String(start, UTF_8);
    return text.contains(" ")
        && !text.startsWith("%")
        && text.chars().noneMatch(c -> c < ' ' && c != '\t' && c != '\n' && c != '\r')
        && text.chars().filter(c -> c == 0xfffd).count() * 8 <= start.length;
  }

  static boolean isRtf(String type) {
    return type.matches("(text|application)/(x-)?rtf");
  }

  private static Optional<InlineText> ofRtf(ContentField type, Content data, Budget budget)
      throws IOException {
    budget.needsText(data.size());
    Optional<String> text = RtfText.render(data.bytes(), budget).map(Plain::text);
    budget.holdText(text.map(String::length).orElse(0));
    return text.map(words -> new InlineText(words, type.value(), Optional.empty(), List.of()));
  }

  private static Optional<InlineText> ofMarkup(ContentField type, Content data, Budget budget)
      throws IOException {
    boolean html = type.value().equals("text/html");
    budget.needsText(data.size());
    budget.work(STEPS_FOR_A_BYTE * data.size());
    DataPictures pictures = html ? DataPictures.extract(data) : new DataPictures(data, List.of());
    byte[] bytes = pictures.rest().bytes();
    if (!Charsets.isText(bytes, type.charset()) || !budget.takesFiles(pictures.files().size())) {
      return Optional.empty();
    }
    String text =
        Charsets.decode(
            bytes, html && type.charset().isEmpty() ? metaCharset(bytes) : type.charset());
    String rendered = HtmlText.render(html ? text : HtmlText.fromEnriched(text), budget);
    budget.holdText(data.size() - bytes.length);
    return Optional.of(new InlineText(rendered, type.value(), Optional.empty(), pictures.files()));
  }

  /** Plain text is read also when the work is used up, so that a costly part hides no other. */
  private static Optional<InlineText> ofPlain(ContentField type, Content data, Budget budget)
      throws IOException {
    budget.needsText(data.size());
    byte[] bytes = data.bytes();
    if (!Charsets.isText(bytes, type.charset())) {
      return Optional.empty();
    }
    budget.holdText(bytes.length);
    budget.charge(STEPS_FOR_A_BYTE * bytes.length);
    String text = Charsets.decode(bytes, type.charset());
    if (Patches.mayBeIn(text)) {
      budget.work(STEPS_FOR_A_PATCH_LINE * text.chars().filter(c -> c == '\n').count());
    }
    String clean = Plain.text(text);
    Uuencoded found = Uuencoded.extract(clean);
    Uuencoded uuencoded =
        budget.takesFiles(found.files().size()) ? found : new Uuencoded(clean, List.of());
    String prose =
        type.parameter("format").equalsIgnoreCase("flowed")
            ? Flowed.join(uuencoded.rest(), type.parameter("delsp").equalsIgnoreCase("yes"))
            : uuencoded.rest();
    return Optional.of(
        new InlineText(prose, "", PatchText.of(bytes, text, type), uuencoded.files()));
  }

  private static String metaCharset(byte[] html) {
    Matcher meta =
        META_CHARSET.matcher(new String(html, 0, Math.min(html.length, 4096), ISO_8859_1));
    return meta.find() ? meta.group(1) : "";
  }
}
