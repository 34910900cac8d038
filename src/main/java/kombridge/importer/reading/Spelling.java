package kombridge.importer.reading;

import com.anyascii.AnyAscii;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Optional;

/** Spells words in the charset that a patch beside them needs. */
public final class Spelling {
  private Spelling() {}

  /** The characters that the charset lacks are transliterated to ASCII. */
  public static String in(Optional<Charset> charset, String text) {
    if (charset.isEmpty() || charset.get().newEncoder().canEncode(text)) {
      return text;
    }
    CharsetEncoder encoder = charset.get().newEncoder();
    StringBuilder spelt = new StringBuilder(text.length());
    text.codePoints()
        .mapToObj(Character::toString)
        .forEach(c -> spelt.append(encoder.canEncode(c) ? c : AnyAscii.transliterate(c)));
    return spelt.toString();
  }
}
