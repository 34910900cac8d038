package kombridge.tidy;

import java.util.BitSet;
import kombridge.kom.TextNo;
import kombridge.mime.Headers;

/** A text that a reader of the new one can reach by its comment links, made ready for searching. */
public final class Ancestor {
  private final TextNo number;
  final Heading heading;

  /** Its body as {@link Letters}. The sets below hold places in this. */
  final String letters;

  final BitSet lineBoundaries = new BitSet();

  /** Where it starts and ends, and where something has been folded out of it. */
  final BitSet seams = new BitSet();

  /** The targets of the links that {@link #letters} lacks. */
  final String links;

  /** The headers are its mail's, or as a text written in LysKOM would have them. */
  public Ancestor(TextNo number, Headers headers, String body) {
    this.number = number;
    this.heading = Heading.of(headers);
    StringBuilder all = new StringBuilder(body.length());
    StringBuilder linked = new StringBuilder();
    seams.set(0);
    for (String text : body.split("\n", -1)) {
      lineBoundaries.set(all.length());
      if (Notes.isNote(text)) {
        seams.set(all.length());
      } else {
        Letters line = Letters.of(Line.of(Links.unwrap(text)).words());
        all.append(line.text());
        line.links().forEach(link -> linked.append(link).append(' '));
      }
    }
    lineBoundaries.set(all.length());
    seams.set(all.length());
    letters = all.toString();
    links = linked.toString();
  }

  public TextNo number() {
    return number;
  }

  /** About how many characters it holds in memory. */
  public int size() {
    return letters.length() + links.length() + heading.size();
  }
}
