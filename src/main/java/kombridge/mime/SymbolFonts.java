package kombridge.mime;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jsoup.nodes.Element;

/** The fonts in which Outlook writes a smiley, an arrow or a bullet as if it were a letter. */
final class SymbolFonts {
  private static final Pattern FAMILY =
      Pattern.compile("(?i)(?<![\\w-])font-family\\s*:\\s*[\"']?([^;,\"']+)");

  /** Each holds pairs: a letter, and what the font draws for it. */
  private static final String WINGDINGS =
      "J☺K😐L☹C👍D👎(☎*✉l●m○n■o□q❑u◆v❖w◆§▪¨◻Ø➢ß←à→á↑â↓ç←è→ï⇦ð⇨ó⇔û✗ü✓ý☒þ☑";

  private static final String SYMBOL =
      "aαbβcχdδeεfφgγhηiιjϕkκlλmμnνoοpπqθrρsσtτuυwωxξyψzζDΔFΦGΓLΛPΠQΘSΣWΩXΞYΨ·•£≤³≥¹≠»≈¥∞®→¬←«↔Þ⇒Û⇔´×¸÷Ö√å∑ò∫¶∂¨♦§♣©♥ª♠";

  private SymbolFonts() {}

  /** The font that an element sets for what is in it, in lower case. */
  static Optional<String> setBy(Element element) {
    Matcher family = FAMILY.matcher(element.attr("style"));
    String name =
        family.find()
            ? family.group(1)
            : element.nameIs("font") ? element.attr("face").split(",", 2)[0] : "";
    return Optional.of(name.strip().toLowerCase(Locale.ROOT)).filter(found -> !found.isEmpty());
  }

  /** The text as it looks in the font. Whole words are taken to have got such a font by mistake. */
  static String drawn(String text, String font) {
    String pairs = font.equals("wingdings") ? WINGDINGS : font.equals("symbol") ? SYMBOL : "";
    if (pairs.isEmpty() || text.chars().filter(Character::isLetter).distinct().count() > 3) {
      return text;
    }
    int[] table = pairs.codePoints().toArray();
    StringBuilder drawn = new StringBuilder();
    text.codePoints()
        .forEach(
            written -> {
              // Word moves these fonts' letters to the private area.
              int letter = written >> 8 == 0xf0 ? written & 0xff : written;
              drawn.appendCodePoint(
                  IntStream.range(0, table.length / 2)
                      .filter(i -> table[2 * i] == letter)
                      .map(i -> table[2 * i + 1])
                      .findFirst()
                      .orElse(letter));
            });
    return drawn.toString();
  }
}
