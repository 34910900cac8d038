package kombridge.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lets a fuzzer's short input stand for a long one, so that it finds work that grows too fast. */
public final class Repeats {
  private static final Pattern MARKED = Pattern.compile("(?s)\\[\\[\\*(.{1,200}?)\\*]]");
  private static final int MOST_BYTES = 200_000;

  private Repeats() {}

  /** The data with each stretch between {@code [[*} and {@code *]]} repeated to fill the room. */
  public static byte[] expand(byte[] data) {
    String text = new String(data, ISO_8859_1);
    int room = MOST_BYTES / (int) Math.max(1, MARKED.matcher(text).results().count());
    return MARKED
        .matcher(text)
        .replaceAll(
            part -> Matcher.quoteReplacement(part.group(1).repeat(room / part.group(1).length())))
        .getBytes(ISO_8859_1);
  }
}
