package kombridge.config;

import java.util.Locale;

/** The encoding of one label of a domain (RFC 3492). The JDK keeps its own to itself. */
final class Punycode {
  private static final String DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";
  private static final int BASE = 36;
  private static final int FIRST_BIAS = 72;

  private Punycode() {}

  /** The label must be no longer than a domain's may be, so that no number overflows. */
  static String encode(String label) {
    int[] letters = label.codePoints().toArray();
    StringBuilder out = new StringBuilder(label.replaceAll("\\P{ASCII}", ""));
    int ascii = out.length();
    out.append(ascii > 0 ? "-" : "");
    int done = ascii;
    int bias = FIRST_BIAS;
    int delta = 0;
    int from = 128;
    for (int next : label.codePoints().filter(c -> c >= 128).distinct().sorted().toArray()) {
      delta += (next - from) * (done + 1);
      for (int letter : letters) {
        if (letter < next) {
          delta++;
        } else if (letter == next) {
          write(delta, bias, out);
          bias = adapt(delta, done + 1, done == ascii);
          delta = 0;
          done++;
        }
      }
      delta++;
      from = next + 1;
    }
    return out.toString();
  }

  private static void write(int number, int bias, StringBuilder out) {
    int rest = number;
    for (int k = BASE; rest >= threshold(k, bias); k += BASE) {
      int least = threshold(k, bias);
      out.append(DIGITS.charAt(least + (rest - least) % (BASE - least)));
      rest = (rest - least) / (BASE - least);
    }
    out.append(DIGITS.charAt(rest));
  }

  /** Of what is no Punycode it makes nonsense, which the caller finds by encoding it again. */
  static String decode(String encoded) {
    int dash = encoded.lastIndexOf('-');
    StringBuilder out = new StringBuilder(encoded.substring(0, Math.max(dash, 0)));
    int bias = FIRST_BIAS;
    long letter = 128;
    long place = 0;
    long delta = 0;
    long weight = 1;
    int k = BASE;
    for (char c : encoded.substring(dash + 1).toLowerCase(Locale.ROOT).toCharArray()) {
      int digit = DIGITS.indexOf(c);
      int count = out.codePointCount(0, out.length()) + 1;
      delta += digit * weight;
      if (digit < 0 || letter + (place + delta) / count > Character.MAX_CODE_POINT) {
        return "";
      }
      if (digit >= threshold(k, bias)) {
        weight *= BASE - threshold(k, bias);
        k += BASE;
        continue;
      }
      bias = adapt((int) delta, count, place == 0);
      letter += (place + delta) / count;
      place = (place + delta) % count;
      out.insert(out.offsetByCodePoints(0, (int) place++), Character.toChars((int) letter));
      delta = 0;
      weight = 1;
      k = BASE;
    }
    return out.toString();
  }

  private static int threshold(int k, int bias) {
    return Math.max(1, Math.min(26, k - bias));
  }

  private static int adapt(int last, int count, boolean first) {
    int delta = last / (first ? 700 : 2);
    delta += delta / count;
    int k = 0;
    for (; delta > 455; k += BASE) {
      delta /= BASE - 1;
    }
    return k + BASE * delta / (delta + 38);
  }
}
