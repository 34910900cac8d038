package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits an mbox into mails, as a stream. A separator is a whole {@code From} line with a date, or
 * with only an address between an empty line and a header, so that an unquoted "From here on" stays
 * in its mail. A Content-Length that ends at a separator is trusted, and one {@code >} is taken
 * from each quoted {@code From} line.
 */
public final class Mbox {
  private static final Pattern SEPARATOR =
      Pattern.compile(
          "From (?:(\"[^\"]*\"\\S*|"
              + HiddenAddress.PATTERN
              + "|\\S+(?: at \\S+)?) )? *"
              + "(?:[A-Za-z]{3},? +(?:[A-Za-z]{3} +\\d\\d?|\\d\\d? [A-Za-z]{3} \\d{2,4})"
              + "|\\d{4}-\\d\\d-\\d\\d) +\\d\\d?:\\d\\d[^\\n]{0,60}\\n?");

  /** The first line of a patch from git, whose date is always this. */
  private static final Pattern GIT =
      Pattern.compile("From \\p{XDigit}{40,64} Mon Sep 17 00:00:00 2001\\s*");

  private static final Pattern UNDATED =
      Pattern.compile("From ?(\\S*@\\S+|\\S+ at \\S+|-|MAILER-DAEMON)? ?\r?\n");
  private static final Pattern OPENING_FIELD =
      Pattern.compile(
          "(?i)(from|to|date|subject|received|return-path|message-id|delivered-to|mime-version|x-[\\w-]+):"
              + " ");
  private static final Pattern LENGTH = Pattern.compile("(?i)Content-Length: *(\\d{1,7})\\s*");
  private static final Pattern QUOTED = Pattern.compile(">+From ");
  private static final int PIECE = 4096;

  private final BufferedInputStream in;
  private @Nullable InputStream current;
  private String line;

  /** Whether the input is a series of patches from git, each of which is a mail. */
  private final boolean ofPatches;

  public Mbox(InputStream in) throws IOException {
    this.in = new BufferedInputStream(in, 1 << 16);
    do {
      line = readPiece();
    } while (!line.isEmpty() && line.isBlank());
    ofPatches = GIT.matcher(line).matches();
  }

  /** Input that is one mail, with or without a {@code From} line before it. Nothing is unquoted. */
  public static Item single(InputStream input) throws IOException {
    BufferedInputStream in = new BufferedInputStream(input);
    in.mark(PIECE);
    String start = new String(in.readNBytes(PIECE), ISO_8859_1);
    in.reset();
    Optional<String> separator =
        Optional.of(start.substring(0, start.indexOf('\n') + 1)).filter(Mbox::opensMail);
    in.skipNBytes(separator.map(String::length).orElse(0));
    return new Item(separator.map(Mbox::sender), in);
  }

  /**
   * The first line of the input needs no date to be a separator. {@code From :} is none, but an
   * obsolete form of the From header.
   */
  private static boolean opensMail(String line) {
    return line.startsWith("From ") && Headers.colon(line, 0) < 0;
  }

  /** The envelope sender in a {@code From} line: empty for a bounce, or if it names none. */
  private static String sender(String separator) {
    Matcher dated = SEPARATOR.matcher(separator);
    String line =
        dated.matches() && dated.group(1) != null
            ? "From " + HiddenAddress.reveal(dated.group(1))
            : separator;
    String[] words = line.strip().split(" +", 5);
    String sender =
        words.length < 2
            ? ""
            : words.length > 3 && words[2].equals("at") ? words[1] + "@" + words[3] : words[1];
    return sender.equalsIgnoreCase("MAILER-DAEMON") || sender.equals("<>") ? "" : sender;
  }

  static boolean isSeparator(String line) {
    return line.startsWith("From ") && SEPARATOR.matcher(line).matches();
  }

  /** A mail, which can be read until the next one is asked for. A lone mail has no separator. */
  public record Item(Optional<String> sender, InputStream content) {}

  /** The next mail. Input that does not start with a {@code From} line is one single mail. */
  public Optional<Item> next() throws IOException {
    if (current != null) {
      current.transferTo(OutputStream.nullOutputStream());
    }
    if (line.isEmpty()) {
      return Optional.empty();
    }
    boolean separated = opensMail(line);
    Optional<String> sender = separated ? Optional.of(sender(line)) : Optional.empty();
    line = separated ? readPiece() : line;
    current = new OneMail(separated);
    return Optional.of(new Item(sender, current));
  }

  /** Whether the line in hand starts the next mail. */
  private boolean atSeparator(boolean afterEmptyLine) throws IOException {
    if (!line.startsWith("From ")) {
      return false;
    }
    if (isSeparator(line)) {
      return ofPatches || !GIT.matcher(line).matches();
    }
    in.mark(100);
    String next = new String(in.readNBytes(100), ISO_8859_1);
    in.reset();
    return afterEmptyLine
        && UNDATED.matcher(line).matches()
        && OPENING_FIELD.matcher(next).lookingAt();
  }

  /** A line, or as much of a long one as is held at a time; empty at the end. */
  private String readPiece() throws IOException {
    byte[] piece = new byte[128];
    in.mark(PIECE);
    int count = in.readNBytes(piece, 0, piece.length);
    String text = new String(piece, 0, count, ISO_8859_1);
    if (text.indexOf('\n') < 0) {
      text += new String(in.readNBytes(PIECE - piece.length), ISO_8859_1);
    }
    int length = text.indexOf('\n') < 0 ? text.length() : text.indexOf('\n') + 1;
    in.reset();
    in.skipNBytes(length);
    return text.substring(0, length);
  }

  private final class OneMail extends ChunkedInput {
    private final boolean separated;
    private ByteBuffer ready = ByteBuffer.allocate(0);
    private boolean atLineStart = true;
    private boolean inHeaders = true;
    private boolean afterEmptyLine;
    private int declaredLength;
    private long trusted;

    OneMail(boolean separated) {
      this.separated = separated;
    }

    @Override
    protected ByteBuffer unread() throws IOException {
      while (!ready.hasRemaining() && !atEnd()) {
        String taken = line;
        boolean empty = atLineStart && (taken.equals("\n") || taken.equals("\r\n"));
        boolean quoted =
            separated && atLineStart && taken.startsWith(">") && QUOTED.matcher(taken).lookingAt();
        trusted -= taken.length();
        if (inHeaders) {
          noteLength(taken, empty);
        }
        atLineStart = taken.endsWith("\n");
        afterEmptyLine = empty;
        line = readPiece();
        // The empty line before a separator belongs to the mbox.
        ready =
            ByteBuffer.wrap(
                (empty && separated && atEnd() ? "" : taken.substring(quoted ? 1 : 0))
                    .getBytes(ISO_8859_1));
      }
      return ready;
    }

    private boolean atEnd() throws IOException {
      return line.isEmpty()
          || (separated && atLineStart && trusted <= 0 && atSeparator(afterEmptyLine));
    }

    private void noteLength(String header, boolean last) throws IOException {
      Matcher length = LENGTH.matcher(header);
      declaredLength = length.matches() ? Integer.parseInt(length.group(1)) : declaredLength;
      inHeaders = !last;
      if (last && separated && declaredLength > 0) {
        in.mark(declaredLength + 300);
        byte[] ahead = in.readNBytes(declaredLength + 300);
        in.reset();
        if (ahead.length >= declaredLength) {
          String after =
              new String(ahead, declaredLength, ahead.length - declaredLength, ISO_8859_1)
                  .stripLeading();
          trusted =
              after.isEmpty() || isSeparator(after.lines().findFirst().orElse(""))
                  ? declaredLength
                  : 0;
        }
      }
    }
  }
}
