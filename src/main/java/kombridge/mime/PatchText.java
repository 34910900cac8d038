package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A plain text that holds a patch. The patch is bytes, which must stay as they are. The prose
 * around it is characters, which are cleaned like any others and may change their charset.
 */
final class PatchText {
  /**
   * What could make a terminal do more than move on: every control character but a tab, a line or
   * form feed, and the carriage return of a DOS line end.
   */
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}&&[^\t\n\f\r]]|\r(?!\n)");

  private final TextLines lines;

  /** The same lines, with a character for each byte. */
  private final TextLines raw;

  private final BitSet patch;
  private final String label;

  private PatchText(TextLines lines, TextLines raw, String label) {
    this.lines = lines;
    this.raw = raw;
    this.patch = Patches.linesOf(lines);
    this.label = label;
  }

  /**
   * Empty for a text without a patch.
   *
   * @param decoded the data as {@link Charsets#decode} reads it
   */
  static Optional<PatchText> of(byte[] data, String decoded, ContentField type) {
    int returns = Patches.returnsAtLineEnd(decoded);
    if (returns < 0) {
      return Optional.empty();
    }
    // In UTF-16 and its like the bytes are no patch at all, so the characters must stand for it.
    String bytes = new String(data, ISO_8859_1);
    boolean recoded = !Patches.isIn(bytes) || type.charset().matches("(?i).*utf-?7");
    String label = recoded ? "utf-8" : type.charset();
    String source =
        (recoded ? asBytes(decoded, UTF_8) : bytes).replace("\r".repeat(returns) + "\n", "\n");
    if (type.parameter("format").equalsIgnoreCase("flowed")) {
      source = Flowed.joinAroundPatch(source, type.parameter("delsp").equalsIgnoreCase("yes"));
    }
    TextLines raw = new TextLines(source);
    TextLines lines = new TextLines(Charsets.decode(source.getBytes(ISO_8859_1), label));
    // A wrong charset may swallow a line feed.
    return Optional.of(new PatchText(lines.size() == raw.size() ? lines : raw, raw, label));
  }

  /** Whether a terminal can be shown the patch as it is. */
  boolean isSafe() {
    String bytes = patchOf(raw);
    return bytes.indexOf('\u001b') < 0 && !UNSAFE.matcher(patchOf(lines)).find();
  }

  /** The charset that gives the patch its bytes: ASCII if any would, and empty if none does. */
  Optional<Charset> charset() {
    String characters = patchOf(lines);
    byte[] bytes = patchOf(raw).getBytes(ISO_8859_1);
    return Stream.concat(
            Stream.of(US_ASCII, UTF_8, ISO_8859_1), Charsets.identify(bytes, label).stream())
        .filter(
            charset -> charset.canEncode() && Arrays.equals(characters.getBytes(charset), bytes))
        .findFirst();
  }

  /** The text for a reader. Only a line of the patch that is not safe is cleaned. */
  String shown() {
    return join(
        UnaryOperator.identity(),
        at -> {
          String line = lines.text(at, at + 1);
          return UNSAFE.matcher(line).find() ? Plain.text(line) : line;
        });
  }

  /** The text for git: the patch's own bytes, amid prose in this charset. It ends a line. */
  byte[] bytes(Charset charset) {
    String all = join(prose -> asBytes(prose, charset), at -> raw.text(at, at + 1));
    return (all.endsWith("\n") ? all : all + "\n").getBytes(ISO_8859_1);
  }

  private String join(UnaryOperator<String> prose, IntFunction<String> patchLine) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (int at = patch.nextSetBit(0); at >= 0; at = patch.nextSetBit(from)) {
      text.append(prose.apply(Plain.text(lines.text(from, at)))).append(patchLine.apply(at));
      from = at + 1;
    }
    return text + prose.apply(Plain.text(lines.text(from, lines.size())).stripTrailing());
  }

  private String patchOf(TextLines all) {
    StringBuilder text = new StringBuilder();
    patch.stream().forEach(at -> text.append(all.text(at, at + 1)));
    return text.toString();
  }

  private static String asBytes(String text, Charset charset) {
    return new String(text.getBytes(charset), ISO_8859_1);
  }
}
