package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.net.UnknownHostException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.apiguardian.api.API;

/** Makes text safe for a terminal: no control character but line feed and tab is left. */
public final class Plain {
  private static final Pattern ESCAPES =
      Pattern.compile(
          "(?:\u001b\\[|\u009b)[0-?]{0,64}[ -/]{0,4}[@-~]|\u001b][^\u0007\u001b\n"
              + "]{0,512}+(?:\u0007|\u001b\\\\)|\u001b[()][0-9A-B]");

  private static final Pattern ACCENT = Pattern.compile("\\p{M}");
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{N}]+");

  private Plain() {}

  /** With LF for every kind of line end, and without escape sequences and control characters. */
  public static String text(String text) {
    if (isClean(text)) {
      return text;
    }
    String rest = ESCAPES.matcher(text).replaceAll("");
    StringBuilder clean = new StringBuilder(rest.length());
    for (int i = 0; i < rest.length(); i++) {
      char c = rest.charAt(i);
      if (c == '\r') {
        // CR CR LF comes of converting line ends twice.
        if (!rest.startsWith("\n", i + 1) && !rest.startsWith("\r\n", i + 1)) {
          clean.append('\n');
        }
      } else if (c == '\n'
          || c == '\f'
          || c == '\u000b'
          || c == '\u0085'
          || c == '\u2028'
          || c == '\u2029') {
        clean.append('\n');
      } else if (c == '\t' || (!Character.isISOControl(c) && c != '\ufeff')) {
        clean.append(c);
      }
    }
    return clean.toString();
  }

  private static boolean isClean(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' '
          ? c != '\n' && c != '\t'
          : c >= 0x7f && (c <= 0x9f || c == '\u2028' || c == '\u2029' || c == '\ufeff')) {
        return false;
      }
    }
    return true;
  }

  /** As one trimmed line, also without the marks that make text run backwards. */
  public static String line(String text) {
    return text(text)
        .replace('\n', ' ')
        .replace('\t', ' ')
        .replace("\u202d", "")
        .replace("\u202e", "")
        .strip();
  }

  /**
   * Why a connection failed, as one short line. That is the message of the deepest cause, or of a
   * TLS failure on the way, whose own causes say less.
   */
  @API(status = INTERNAL)
  public static String cause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null || failure instanceof SSLException
        ? (failure instanceof UnknownHostException ? "unknown host " : "")
            + shorten(line(String.valueOf(failure.getMessage())), 500)
        : cause(cause);
  }

  /** The start of the text, with an ellipsis if it had more than so many characters. */
  public static String shorten(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length)) + "...";
  }

  /** Decomposed, in lower case, without accents, and with one space between words. */
  @API(status = INTERNAL)
  public static String folded(String text, Normalizer.Form form) {
    String bare = ACCENT.matcher(Normalizer.normalize(text, form)).replaceAll("");
    return GAP.matcher(bare).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }
}
