package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.mozilla.universalchardet.UniversalDetector;

/** Decodes text by what its sender meant, which a label often fails to say. It never fails. */
public final class Charsets {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Set<String> COMMON = Set.of("utf-8", "us-ascii", "windows-1252");
  private static final Set<String> READ_ASCII_AS_IT_IS =
      Set.of("", "utf-8", "us-ascii", "iso-8859-1");

  /** The detector is slow, so it gets only a sample from where the text leaves ASCII. */
  private static final int DETECTED_BYTES = 4096;

  private static final Pattern ISO_8859 = Pattern.compile("iso[-_ ]?8859[-_ ]?(\\d+).*");
  private static final Pattern WINDOWS =
      Pattern.compile("(?:x-)?(?:windows|win|cp|ms)[-_ ]?(125\\d|874)");

  /** Labels that Java lacks, and its own names for which senders mean a larger charset. */
  private static final Map<String, String> MEANT =
      Map.ofEntries(
          Map.entry("iso-8859-1", "windows-1252"),
          Map.entry("latin-1", "windows-1252"),
          Map.entry("iso-8859-9", "windows-1254"),
          Map.entry("tis-620", "x-windows-874"),
          Map.entry("x-iso-8859-11", "x-windows-874"),
          Map.entry("euc-kr", "x-windows-949"),
          Map.entry("cp949", "x-windows-949"),
          Map.entry("shift_jis", "windows-31j"),
          Map.entry("cp932", "windows-31j"),
          Map.entry("gb2312", "GB18030"),
          Map.entry("gbk", "GB18030"),
          Map.entry("x-gbk", "GB18030"),
          Map.entry("big5", "x-windows-950"),
          Map.entry("cp950", "x-windows-950"),
          Map.entry("iso-2022-jp", "x-windows-50221"),
          Map.entry("iso-2022-jp-1", "ISO-2022-JP-2"),
          Map.entry("macintosh", "x-MacRoman"),
          Map.entry("x-mac-roman", "x-MacRoman"),
          Map.entry("mac-roman", "x-MacRoman"),
          Map.entry("x-mac-cyrillic", "x-MacCyrillic"),
          Map.entry("maccyrillic", "x-MacCyrillic"),
          Map.entry("utf_8", "UTF-8"),
          Map.entry("cp65001", "UTF-8"),
          Map.entry("ucs-2", "UTF-16"));

  private static final Map<String, String> LABELS =
      Map.ofEntries(
          Map.entry("x-windows-50221", "iso-2022-jp"),
          Map.entry("windows-31j", "shift_jis"),
          Map.entry("x-windows-949", "euc-kr"),
          Map.entry("x-windows-950", "big5"),
          Map.entry("x-windows-874", "tis-620"),
          Map.entry("x-macroman", "macintosh"));

  private Charsets() {}

  /** The name that others know the charset by, in lower case. */
  @API(status = INTERNAL)
  public static String label(Charset charset) {
    String name = charset.name().toLowerCase(Locale.ROOT);
    return LABELS.getOrDefault(name, name);
  }

  /** Decodes; the label may be empty, unknown or wrong. */
  public static String decode(byte[] data, String label) {
    String name = label.strip().toLowerCase(Locale.ROOT);
    if (READ_ASCII_AS_IT_IS.contains(name) && isPlainAscii(data)) {
      return new String(data, ISO_8859_1);
    }
    Optional<Charset> labelled = lookUp(name);
    Optional<Charset> wide = wide(data, labelled);
    if (wide.isPresent()) {
      return new String(data, wide.get()).replace("\ufeff", "");
    }
    Optional<Charset> narrow =
        labelled.filter(charset -> !isWide(charset) && !charset.equals(US_ASCII));
    int high = highBytes(data);
    if (high == 0) {
      return decodeSevenBit(data, name, narrow);
    }
    Optional<String> utf8 = strictly(data, UTF_8);
    // Text in another charset is valid UTF-8 only by rare chance, or if it is short and East Asian.
    if (utf8.isPresent()
        && (high >= 12
            || narrow
                .filter(Charsets::isMultibyte)
                .flatMap(charset -> strictly(data, charset))
                .isEmpty())) {
      return utf8.get();
    }
    Optional<Charset> legacy =
        narrow.filter(charset -> !charset.equals(UTF_8) && !isStateful(charset));
    if (legacy.isPresent()) {
      return repair(data, legacy.get(), high).orElseGet(() -> guess(data, high));
    }
    return guess(data, high);
  }

  /** A zero or an escape may be the sign of another charset than the label's. */
  private static boolean isPlainAscii(byte[] data) {
    for (byte b : data) {
      if (b <= 0 || b == 0x1b) {
        return false;
      }
    }
    return true;
  }

  /** The charset that {@link #decode} would use for text that it reads in one; else empty. */
  static Optional<Charset> identify(byte[] data, String label) {
    Optional<Charset> labelled = lookUp(label.strip().toLowerCase(Locale.ROOT));
    String text = decode(data, label);
    return wide(data, labelled)
        .or(
            () ->
                Stream.concat(
                        Stream.of(UTF_8, ISO_8859_1),
                        Stream.concat(labelled.stream(), Stream.of(WESTERN)))
                    .filter(charset -> new String(data, charset).equals(text))
                    .findFirst())
        .or(() -> detect(data));
  }

  static boolean isWide(Charset charset) {
    return charset.name().contains("UTF-16") || charset.name().contains("UTF-32");
  }

  /** Whether the bytes are text at all. */
  static boolean isText(byte[] data, String label) {
    int controls = 0;
    for (byte b : data) {
      controls += b >= 0 && b < 7 ? 1 : 0;
    }
    return controls <= Math.max(4, data.length / 200)
        || wide(data, lookUp(label.toLowerCase(Locale.ROOT))).isPresent();
  }

  private static Optional<Charset> lookUp(String label) {
    if (label.isEmpty()) {
      return Optional.empty();
    }
    Matcher iso = ISO_8859.matcher(label);
    Matcher windows = WINDOWS.matcher(label);
    String name =
        iso.matches()
            ? "iso-8859-" + iso.group(1)
            : windows.matches() ? "windows-" + windows.group(1) : label;
    return named(MEANT.getOrDefault(name, name))
        .map(
            charset ->
                named(MEANT.getOrDefault(charset.name().toLowerCase(Locale.ROOT), charset.name()))
                    .orElse(charset));
  }

  private static Optional<Charset> named(String name) {
    String key = name.toLowerCase(Locale.ROOT);
    return COMMON.contains(key)
        ? Optional.of(Charset.forName(key))
        : Optional.ofNullable(Every.BY_NAME.get(key));
  }

  /**
   * Java searches every jar for a name that it does not know, so all are listed when first needed.
   */
  private static final class Every {
    static final Map<String, Charset> BY_NAME =
        Charset.availableCharsets().values().stream()
            .flatMap(
                charset ->
                    Stream.concat(Stream.of(charset.name()), charset.aliases().stream())
                        .map(name -> Map.entry(name.toLowerCase(Locale.ROOT), charset)))
            .collect(
                Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first));
  }

  private static Optional<Charset> wide(byte[] data, Optional<Charset> labelled) {
    String start = new String(data, 0, Math.min(data.length, 4), ISO_8859_1);
    if (start.equals("\u00ff\u00fe\0\0") || start.equals("\0\0\u00fe\u00ff")) {
      return named("UTF-32");
    }
    if (start.startsWith("\u00ff\u00fe") || start.startsWith("\u00fe\u00ff")) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    int[] zeros = new int[2];
    int sample = Math.min(data.length, 1000);
    for (int i = 0; i < sample; i++) {
      zeros[i % 2] += data[i] == 0 ? 1 : 0;
    }
    Charset byZeros = zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    if (labelled.filter(Charsets::isWide).isEmpty()) {
      return sample >= 8
              && Math.max(zeros[0], zeros[1]) > sample * 0.4
              && Math.min(zeros[0], zeros[1]) == 0
          ? Optional.of(byZeros)
          : Optional.empty();
    }
    boolean mislabelled =
        zeros[0] + zeros[1] == 0
            && strictly(data, UTF_8)
                .filter(text -> data.length % 2 == 1 || text.contains(" ") || text.contains("\n"))
                .isPresent();
    return mislabelled
        ? Optional.empty()
        : labelled.map(charset -> charset.equals(StandardCharsets.UTF_16) ? byZeros : charset);
  }

  private static String decodeSevenBit(byte[] data, String label, Optional<Charset> labelled) {
    String ascii = new String(data, ISO_8859_1);
    if (label.endsWith("utf-7") || label.equals("utf7")) {
      return ShiftedText.utf7(ascii);
    }
    if (label.startsWith("hz")) {
      return ShiftedText.hz(ascii);
    }
    if (ascii.contains("\u001b$)C")) {
      return new String(data, Charset.forName("ISO-2022-KR"));
    }
    if (ascii.contains("\u001b$(D")) {
      return new String(data, Charset.forName("ISO-2022-JP-2"));
    }
    if (ascii.contains("\u001b$B") || ascii.contains("\u001b$@")) {
      return new String(data, Charset.forName("x-windows-50221"));
    }
    return labelled
        .filter(Charsets::isStateful)
        .map(charset -> new String(data, charset))
        .orElse(ascii);
  }

  private static boolean isStateful(Charset charset) {
    return charset.name().contains("2022") || charset.name().contains("5022");
  }

  private static boolean isMultibyte(Charset charset) {
    return charset.canEncode() && charset.newEncoder().maxBytesPerChar() > 1;
  }

  /** The text, unless so much of it is invalid that the label must be wrong. */
  private static Optional<String> repair(byte[] data, Charset charset, int high) {
    String text = new String(data, charset);
    return text.chars().filter(c -> c == 0xfffd).count() * 4 <= high
        ? Optional.of(text)
        : Optional.empty();
  }

  /** For text of no usable label: UTF-8 with stray bytes, a detected charset, or Western. */
  private static String guess(byte[] data, int high) {
    ByteBuffer in = ByteBuffer.wrap(data);
    CharBuffer out = CharBuffer.allocate(data.length);
    CharsetDecoder decoder = UTF_8.newDecoder();
    int stray = 0;
    while (decoder.decode(in, out, true).isError()) {
      out.put(new String(new byte[] {in.get()}, WESTERN));
      stray++;
    }
    // Western text has few letters outside ASCII, and the detector takes it for almost anything.
    boolean foreign = stray * 4 > high && high >= 8 && runsOfHighBytes(data) * 5 < high * 2;
    return (foreign ? detect(data) : Optional.<Charset>empty())
        .map(charset -> new String(data, charset))
        .orElseGet(() -> out.flip().toString());
  }

  private static Optional<Charset> detect(byte[] data) {
    UniversalDetector detector = new UniversalDetector();
    int start = 0;
    while (start < data.length && data[start] >= 0) {
      start++;
    }
    start = Math.max(0, start - DETECTED_BYTES / 8);
    detector.handleData(data, start, Math.min(data.length - start, DETECTED_BYTES));
    detector.dataEnd();
    return Optional.ofNullable(detector.getDetectedCharset())
        .flatMap(name -> lookUp(name.toLowerCase(Locale.ROOT)));
  }

  static Optional<String> strictly(byte[] data, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(data)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static int highBytes(byte[] data) {
    int count = 0;
    for (byte b : data) {
      count += b < 0 ? 1 : 0;
    }
    return count;
  }

  /** A run goes on over one ASCII byte, which may be the second of a two-byte character. */
  private static int runsOfHighBytes(byte[] data) {
    int runs = 0;
    for (int i = 0; i < data.length; i++) {
      runs += data[i] < 0 && (i < 1 || data[i - 1] >= 0) && (i < 2 || data[i - 2] >= 0) ? 1 : 0;
    }
    return runs;
  }
}
