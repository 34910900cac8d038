package kombridge.mime;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two 7-bit charsets of mail that Java lacks. */
final class ShiftedText {
  private static final Pattern UTF_7_RUN = Pattern.compile("\\+([A-Za-z0-9+/]*+)-?");
  private static final Pattern HZ_RUN = Pattern.compile("~~|~\r?\n|~\\{((?:[!-}][!-~])*+)(?:~})?");

  private ShiftedText() {}

  /** RFC 2152. */
  static String utf7(String ascii) {
    return UTF_7_RUN
        .matcher(ascii)
        .replaceAll(
            run -> {
              byte[] units = EncodedWords.base64(run.group(1));
              return Matcher.quoteReplacement(
                  run.group(1).isEmpty()
                      ? "+"
                      : new String(units, 0, units.length & ~1, StandardCharsets.UTF_16BE));
            });
  }

  /** RFC 1843: GB 2312 with the high bits off. */
  static String hz(String ascii) {
    return HZ_RUN
        .matcher(ascii)
        .replaceAll(
            run -> {
              if (run.group(1) == null) {
                return run.group().equals("~~") ? "~" : "";
              }
              byte[] data = run.group(1).getBytes(US_ASCII);
              for (int i = 0; i < data.length; i++) {
                data[i] |= (byte) 0x80;
              }
              return Matcher.quoteReplacement(new String(data, Charset.forName("GB18030")));
            });
  }
}
