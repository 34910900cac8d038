package kombridge.retrieval;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.exporter.KomText;
import kombridge.importer.layout.Layout;
import kombridge.kom.AuxTag;
import kombridge.kom.Bytes;
import kombridge.kom.TextNo;
import kombridge.mime.Body;
import kombridge.mime.Charsets;
import kombridge.mime.Content;
import kombridge.mime.ContentField;
import kombridge.mime.Headers;
import kombridge.mime.Letter;
import kombridge.mime.Mailbox;
import kombridge.mime.Patches;
import kombridge.mime.WholeMail;
import kombridge.retrieval.MailTexts.Text;
import kombridge.store.KeptFiles;
import kombridge.store.PermanentFailure;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;
import org.slf4j.LoggerFactory;

/** Makes a mail again from the texts that it became. It holds one file in memory at a time. */
final class Rebuilder {
  private static final Pattern PIECE = Pattern.compile(" \\(\\d+/\\d+\\)");

  /** A text's number in a note of a tidy text, in any language. */
  private static final Pattern NOTED =
      Pattern.compile(
          Wording.all().stream()
              .flatMap(
                  wording ->
                      Stream.of(
                          wording.say(Sentence.QUOTE_OF, "\0"),
                          wording.say(Sentence.REPEATED_LINES, "\0"),
                          wording.say(Sentence.CLOSING_LINES, "\0"),
                          wording.say(Sentence.REPEATED_FILE, "", "\0")))
              .map(note -> Pattern.quote(note.substring(0, note.indexOf('\0'))))
              .collect(joining("|", "(?:", ")(\\d{1,9})")));

  private static final Pattern NOTE = Pattern.compile("(?m)^\\[.*]$");

  private final MailTexts conference;
  private final KeptFiles files;

  Rebuilder(MailTexts conference, KeptFiles files) {
    this.conference = conference;
    this.files = files;
  }

  void write(Text mail, OutputStream out) throws IOException {
    KomText text = read(mail);
    List<byte[]> pieces = new ArrayList<>(List.of(text.data()));
    List<Body> parts = new ArrayList<>();
    for (Text part : conference.parts(mail)) {
      if (!part.aux(AuxTag.MX_MISC).isEmpty() || !part.aux(AuxTag.MX_MIME_PART_IN).isEmpty()) {
        parts.add(
            to -> {
              to.write("Content-Type: message/rfc822\r\n\r\n".getBytes(US_ASCII));
              write(part, to);
            });
      } else if (continues(part, text)) {
        pieces.add(read(part).data());
      } else {
        parts.add(to -> file(part).writeTo(to));
      }
    }
    // A file that has lost its mail is still a file.
    boolean words =
        text.isPlain()
            && mail.aux(AuxTag.MX_MIME_FILE_NAME).isEmpty()
            && files.announcedBy(mail.number()).isEmpty();
    parts.add(0, words ? body(mail, pieces, text.charset()) : file(mail));
    Headers headers = headers(mail, AuxTag.MX_MISC);
    out.write(WholeMail.head(headers));
    lacking(headers, mail, text).writeTo(out, parts.size() == 1 ? parts.get(0) : Body.mixed(parts));
  }

  private KomText read(Text text) throws IOException {
    // A text that has been deleted in the last moment is empty.
    Bytes content = conference.texts().content(text.number()).await().orElse(Bytes.of(""));
    return new KomText(text.number(), text.stat(), "", content);
  }

  private boolean continues(Text part, KomText owner) throws IOException {
    if (!part.aux(AuxTag.MX_MIME_MISC).isEmpty() || !part.aux(AuxTag.MX_MIME_FILE_NAME).isEmpty()) {
      return false;
    }
    String subject = " " + read(part).subject();
    String own = (" " + owner.subject()).stripTrailing();
    return subject.startsWith(own) && PIECE.matcher(subject.substring(own.length())).matches();
  }

  private Body file(Text part) throws IOException {
    Optional<KeptFiles.Kept> kept = files.announcedBy(part.number());
    try {
      if (kept.isPresent()) {
        ContentField type = headers(part, AuxTag.MX_MIME_MISC).contentField("Content-Type");
        return Body.file(type, kept.get().name(), Content.of(files.verified(kept.get())));
      }
    } catch (PermanentFailure e) {
      LoggerFactory.getLogger(Rebuilder.class)
          .warn(
              "the kept file of text {} cannot be read, so the mail has that text in its place: {}",
              part.number(),
              e.getMessage());
    }
    return read(part).asFile();
  }

  private Body body(Text mail, List<byte[]> pieces, String charset) throws IOException {
    byte[] data = join(pieces, false);
    String words = Charsets.decode(data, charset);
    boolean patch = Patches.isIn(words);
    if (!patch && pieces.size() > 1) {
      words = Charsets.decode(join(pieces, true), charset);
    }
    boolean tidy =
        mail.aux(AuxTag.CREATING_SOFTWARE).stream().anyMatch(name -> name.endsWith(Layout.TIDY));
    String shown = tidy ? withoutOutsiders(words) : words;
    return patch
        ? Body.plain("", shown.equals(words) ? data : shown.getBytes(charset), charset, "")
        : Body.text(shown);
  }

  /**
   * Unless it has a patch, a body is cut at a line feed, which neither piece keeps. Only a line
   * that is longer than a text is cut elsewhere: after a space, or where the text is full.
   */
  private static byte[] join(List<byte[]> pieces, boolean lineFeeds) {
    int full = pieces.stream().mapToInt(piece -> piece.length).max().orElse(0) - 3;
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    boolean lineEnded = false;
    for (byte[] piece : pieces) {
      if (lineEnded) {
        all.write('\n');
      }
      all.writeBytes(piece);
      if (lineFeeds) {
        String text = new String(piece, US_ASCII);
        lineEnded = text.lastIndexOf('\n') > 0 || (!text.endsWith(" ") && piece.length < full);
      }
    }
    return all.toByteArray();
  }

  /** The body with a question mark for each text in its notes that the conference does not have. */
  private String withoutOutsiders(String body) throws IOException {
    StringBuilder shown = new StringBuilder();
    int done = 0;
    for (Matcher note = NOTE.matcher(body); note.find(); ) {
      for (Matcher noted = NOTED.matcher(body).region(note.start(), note.end()); noted.find(); ) {
        if (conference.find(new TextNo(Integer.parseInt(noted.group(1)))).isEmpty()) {
          shown.append(body, done, noted.start(1)).append('?');
          done = noted.end(1);
        }
      }
    }
    return shown.append(body, done, body.length()).toString();
  }

  private static Headers headers(Text text, AuxTag tag) throws IOException {
    return Headers.of(
        text.stat().byAuthor().auxItems().stream()
            .filter(item -> item.is(tag))
            .findFirst()
            .map(item -> item.data().toArray())
            .orElse(new byte[0]));
  }

  /** The fields that the mail never had, or that its aux-item had no room for. */
  private static Letter lacking(Headers headers, Text mail, KomText text) {
    Letter letter = new Letter();
    if (!headers.has("From")) {
      String name = mail.aux(AuxTag.MX_AUTHOR).stream().findFirst().orElse("");
      letter.mailboxes(
          "From",
          mail.aux(AuxTag.MX_FROM).stream().limit(1).map(from -> new Mailbox(name, from)).toList());
    }
    if (!headers.has("Subject")) {
      letter.text("Subject", text.subject());
    }
    if (!headers.has("Date")) {
      letter.date(mail.date());
    }
    return headers.has("Message-ID")
        ? letter
        : letter.ids("Message-ID", mail.aux(AuxTag.MX_MESSAGE_ID));
  }
}
