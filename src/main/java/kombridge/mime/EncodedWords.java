package kombridge.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * RFC 2047 encoded words. Neighbours in one charset are joined before they are decoded, since
 * mailers cut them in the middle of a character, which Jakarta Mail garbles.
 */
final class EncodedWords {
  static final Pattern WORD =
      Pattern.compile(
          "=\\?([^?*\\s]{0,40})(?:\\*[\\w-]{0,20})?\\?"
              + " ?([BbQq])\\?([^?]*+(?:\\?(?!=)[^?]*+){0,4}+)(?:\\?=|$)");
  private static final Pattern NOT_BASE64 = Pattern.compile("[^A-Za-z0-9+/]+");
  private static final int BYTES_PER_WORD = 36;

  private EncodedWords() {}

  static String decode(String text) {
    if (!text.contains("=?")) {
      return text;
    }
    StringBuilder decoded = new StringBuilder();
    List<MatchResult> run = new ArrayList<>();
    int end = 0;
    for (Matcher word = WORD.matcher(text); word.find(); end = word.end()) {
      String gap = text.substring(end, word.start());
      boolean adjacent = !run.isEmpty() && gap.isBlank();
      if (!adjacent || !run.get(0).group(1).equalsIgnoreCase(word.group(1))) {
        decoded.append(decode(run)).append(adjacent ? "" : gap);
        run.clear();
      }
      run.add(word.toMatchResult());
    }
    return decoded.append(decode(run)).append(text, end, text.length()).toString();
  }

  private static String decode(List<MatchResult> run) {
    if (run.isEmpty()) {
      return "";
    }
    // Base64 words without padding may be one run that was cut anywhere, or each complete. Both
    // readings are tried, and the one with fewer invalid characters is taken.
    String joined = Charsets.decode(bytes(run, true), run.get(0).group(1));
    String apart = Charsets.decode(bytes(run, false), run.get(0).group(1));
    return oddness(apart) < oddness(joined) ? apart : joined;
  }

  private static long oddness(String text) {
    return text.chars()
        .mapToLong(c -> Character.isISOControl(c) || c == 0xfffd ? 3 : c > 127 ? 1 : 0)
        .sum();
  }

  private static byte[] bytes(List<MatchResult> run, boolean joinBase64) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StringBuilder pending = new StringBuilder();
    for (int i = 0; i < run.size(); i++) {
      String encoding = run.get(i).group(2);
      boolean quoted = encoding.equalsIgnoreCase("Q");
      pending.append(run.get(i).group(3));
      if (i + 1 == run.size()
          || !run.get(i + 1).group(2).equalsIgnoreCase(encoding)
          || !(quoted || joinBase64)) {
        bytes.writeBytes(
            quoted
                ? unescape(pending.toString().replace('_', ' ').getBytes(UTF_8), '=')
                : base64(pending.toString()));
        pending.setLength(0);
      }
    }
    return bytes.toByteArray();
  }

  /** Decodes whatever is Base64 in the text; padding may be missing, or stand in the middle. */
  static byte[] base64(String text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String piece : text.split("=", -1)) {
      String clean = NOT_BASE64.matcher(piece).replaceAll("");
      bytes.writeBytes(
          Base64.getDecoder()
              .decode(clean.length() % 4 == 1 ? clean.substring(0, clean.length() - 1) : clean));
    }
    return bytes.toByteArray();
  }

  /** Turns the mark and two hexadecimal digits into a byte, and leaves all else. */
  static byte[] unescape(byte[] text, char mark) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length);
    for (int i = 0; i < text.length; i++) {
      if (text[i] == mark
          && i + 2 < text.length
          && HexFormat.isHexDigit(text[i + 1])
          && HexFormat.isHexDigit(text[i + 2])) {
        bytes.write(HexFormat.fromHexDigit(text[i + 1]) * 16 + HexFormat.fromHexDigit(text[i + 2]));
        i += 2;
      } else {
        bytes.write(text[i]);
      }
    }
    return bytes.toByteArray();
  }

  /** Whether a reader would get the line back unchanged if it stood in a header as it is. */
  static boolean isPlain(String line) {
    return line.chars().allMatch(c -> c >= ' ' && c < 127)
        && !line.contains("=?")
        && line.length() <= 900;
  }

  /** Encodes as UTF-8 words, each of whole characters, with spaces between them. */
  static String encode(String line) {
    StringJoiner words = new StringJoiner(" ");
    byte[] data = line.getBytes(UTF_8);
    int from = 0;
    while (from < data.length) {
      int to = Math.min(from + BYTES_PER_WORD, data.length);
      while (to < data.length && (data[to] & 0xc0) == 0x80) {
        to--;
      }
      words.add(
          "=?UTF-8?B?"
              + Base64.getEncoder().encodeToString(Arrays.copyOfRange(data, from, to))
              + "?=");
      from = to;
    }
    return words.toString();
  }
}
