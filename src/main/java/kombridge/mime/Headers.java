package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The header lines of a mail or a part. Names match in any letter case. A line that is not a field
 * continues the one before it.
 */
public final class Headers {
  static final Headers NONE = new Headers("", "");

  private static final int LONGEST_TEXT = 4000;
  private static final int LONGEST_NAME = 1000;

  /** One field. Each character of {@code written} stands for one byte. */
  record Field(String name, String written) {
    String value() {
      return written.substring(written.indexOf(':') + 1).replace("\n", "").strip();
    }
  }

  /** The fields that have been parsed, by name. An import asks for the same few many times. */
  private static final class Parsed {
    final Map<String, String> texts = new ConcurrentHashMap<>();
    final Map<String, List<Mailbox>> mailboxes = new ConcurrentHashMap<>();
    final Map<String, List<String>> ids = new ConcurrentHashMap<>();
    final Map<String, Optional<MailDate>> dates = new ConcurrentHashMap<>();
    final Map<String, ContentField> contents = new ConcurrentHashMap<>();
  }

  private final String block;

  /** Where each field starts in the block, and last where one more would. */
  private final int[] starts;

  private final String charset;
  private final Optional<Mailbox> author;
  private final Optional<String> subject;

  private final Parsed parsed;

  /** The block has a character for each byte, and LF between lines. */
  Headers(String block, String charset) {
    this(block, fieldStarts(block), charset, Optional.empty(), Optional.empty(), new Parsed());
  }

  private Headers(
      String block,
      int[] starts,
      String charset,
      Optional<Mailbox> author,
      Optional<String> subject,
      Parsed parsed) {
    this.parsed = parsed;
    this.subject = subject;
    this.block = block;
    this.starts = starts;
    this.charset = charset;
    this.author = author;
  }

  /** The same headers, with a guess at what raw 8-bit text in them is written in. */
  Headers inCharset(String label) {
    return new Headers(block, starts, label, Optional.empty(), Optional.empty(), new Parsed());
  }

  /** The same lines as written, but with this as the mailbox that From is read as. */
  @API(status = INTERNAL)
  public Headers withAuthor(Mailbox mailbox) {
    return new Headers(block, starts, charset, Optional.of(mailbox), subject, parsed);
  }

  /** The same lines as written, but with this as the text of Subject. */
  @API(status = INTERNAL)
  public Headers withSubject(String text) {
    return new Headers(block, starts, charset, author, Optional.of(text), parsed);
  }

  /** The same headers, less these fields. */
  Headers without(Predicate<Field> unwanted) {
    List<Field> all = fields("");
    List<String> kept = all.stream().filter(unwanted.negate()).map(Field::written).toList();
    if (kept.size() == all.size()) {
      return this;
    }
    String rest = String.join("\n", kept);
    return new Headers(rest, fieldStarts(rest), charset, author, subject, new Parsed());
  }

  /** Reads header lines that stand alone, as in the aux-item {@code mx-misc}. */
  @API(status = INTERNAL)
  public static Headers parse(String lines) throws IOException {
    return of(lines.getBytes(UTF_8));
  }

  /** Reads the headers at the start of these bytes. */
  @API(status = INTERNAL)
  public static Headers of(byte[] start) throws IOException {
    return Outline.of(Content.of(start), MailLimits.LOOSE).headers();
  }

  /** The index of the colon if a field starts at {@code from}, else -1. */
  static int colon(String text, int from) {
    int i = from;
    while (i < text.length()
        && text.charAt(i) > ' '
        && text.charAt(i) < 127
        && text.charAt(i) != ':') {
      i++;
    }
    int nameEnd = i;
    while (i < text.length() && (text.charAt(i) == ' ' || text.charAt(i) == '\t')) {
      i++;
    }
    return nameEnd > from && i < text.length() && text.charAt(i) == ':' ? i : -1;
  }

  /** The fields whose names start with the prefix. */
  List<Field> fields(String prefix) {
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < starts.length - 1; i++) {
      int at = starts[i];
      if (block.regionMatches(true, at, prefix, 0, prefix.length())) {
        fields.add(
            new Field(
                block.substring(at, colon(block, at)).strip(),
                block.substring(at, starts[i + 1] - 1)));
      }
    }
    return fields;
  }

  private static int[] fieldStarts(String block) {
    IntStream.Builder starts = IntStream.builder();
    int at = 0;
    while (at < block.length()) {
      if (colon(block, at) > 0) {
        starts.add(at);
      }
      int lineFeed = block.indexOf('\n', at);
      at = (lineFeed < 0 ? block.length() : lineFeed) + 1;
    }
    return starts.add(at).build().toArray();
  }

  /** The unfolded values of the fields with this name, with a character for each byte. */
  List<String> raw(String name) {
    List<String> values = new ArrayList<>();
    for (Field field : fields(name)) {
      if (field.name().length() == name.length()) {
        values.add(field.value());
      }
    }
    return values;
  }

  /** The first such value that is not empty, else the empty string. */
  String firstRaw(String name) {
    for (String value : raw(name)) {
      if (!value.isEmpty()) {
        return value;
      }
    }
    return "";
  }

  String characters(String raw) {
    return Charsets.decode(raw.getBytes(ISO_8859_1), charset);
  }

  String decode(String raw) {
    return raw.isEmpty() ? "" : Plain.line(EncodedWords.decode(characters(raw)));
  }

  public boolean has(String name) {
    return !raw(name).isEmpty();
  }

  /**
   * The first value, decoded to one clean line; the empty string if there is none. It is cut after
   * 4,000 characters, so that no pattern that is tried on it can take long.
   */
  public String text(String name) {
    return Plain.shorten(wholeText(name), LONGEST_TEXT);
  }

  /** The first value, decoded to one clean line, however long it is. */
  @API(status = INTERNAL)
  public String wholeText(String name) {
    return subject.isPresent() && name.equalsIgnoreCase("Subject")
        ? subject.get()
        : parsed.texts.computeIfAbsent(name, field -> decode(firstRaw(field)));
  }

  /** Every value, each decoded to one clean line. */
  public List<String> texts(String name) {
    return raw(name).stream().map(this::decode).toList();
  }

  /** Every field as one decoded line, {@code Name: value}. */
  public List<String> lines() {
    return fields("").stream().map(field -> field.name() + ": " + decode(field.value())).toList();
  }

  /** A name or an address is cut after 1,000 characters, for the same reason as a value. */
  public List<Mailbox> mailboxes(String name) {
    return wholeMailboxes(name).stream()
        .map(
            whole ->
                new Mailbox(
                    Plain.shorten(whole.name(), LONGEST_NAME),
                    Plain.shorten(whole.address(), LONGEST_NAME)))
        .toList();
  }

  @API(status = INTERNAL)
  public List<Mailbox> wholeMailboxes(String name) {
    return author.isPresent() && name.equalsIgnoreCase("From")
        ? List.of(author.get())
        : parsed.mailboxes.computeIfAbsent(name, field -> parseEach(field, AddressParser::parse));
  }

  private <T> List<T> parseEach(String name, Function<String, List<T>> parser) {
    List<T> all = new ArrayList<>();
    for (String value : raw(name)) {
      all.addAll(parser.apply(characters(value)));
    }
    return List.copyOf(all);
  }

  /** The first address in From, else the empty string. */
  public String fromAddress() {
    return mailboxes("From").stream().map(Mailbox::address).findFirst().orElse("");
  }

  /** The first name in From, else its address in a form that no program takes for one. */
  @API(status = INTERNAL)
  public String authorName() {
    return mailboxes("From").stream()
        .map(Mailbox::name)
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse(fromAddress().replace("@", " at "));
  }

  /** The Message-IDs in the fields with this name, in angle brackets. */
  public List<String> ids(String name) {
    return parsed.ids.computeIfAbsent(name, field -> parseEach(field, MessageIds::parse));
  }

  public Optional<String> messageId() {
    return ids("Message-ID").stream().findFirst();
  }

  /** The Date, in the sender's zone; empty if it cannot be read. */
  public Optional<MailDate> date() {
    return parsed.dates.computeIfAbsent("Date", field -> MailDate.parse(firstRaw(field)));
  }

  public ContentField contentField(String name) {
    return parsed.contents.computeIfAbsent(
        name, field -> ContentField.parse(firstRaw(field), this));
  }

  /** MIME-Version and the Content fields. */
  public Headers mimeOnly() {
    return new Headers(
        fields("").stream()
            .filter(field -> isMime(field.name()))
            .map(Field::written)
            .collect(joining("\n")),
        charset);
  }

  static boolean isMime(String name) {
    return name.regionMatches(true, 0, "Content-", 0, 8) || name.equalsIgnoreCase("MIME-Version");
  }

  /** The lines as they were written, joined by LF. */
  public byte[] written() {
    return block.getBytes(ISO_8859_1);
  }
}
