package kombridge.tidy;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.BitSet;
import java.util.List;
import kombridge.kom.TextNo;
import kombridge.mime.Subjects;
import org.apiguardian.api.API;

/** A text that a reader of the new one can reach by its comment links, made ready for searching. */
@API(status = INTERNAL)
public final class Ancestor {
  private final TextNo number;
  final List<String> names;
  final String topic;
  final String letters;
  final BitSet wordBoundaries = new BitSet();
  final BitSet lineBoundaries = new BitSet();

  /** Where it starts and ends, and where something has been folded out of it. */
  final BitSet seams = new BitSet();

  /** The letters of the links that {@link #letters} lacks. */
  final String links;

  /** The author is a name, an address or both. */
  public Ancestor(TextNo number, String author, String subject, String body) {
    this.number = number;
    this.names = Introductions.namesIn(author);
    this.topic = Letters.of(Subjects.topic(subject));
    StringBuilder all = new StringBuilder(body.length());
    StringBuilder linked = new StringBuilder();
    seams.set(0);
    body.lines()
        .map(Links::unwrap)
        .forEach(
            line -> {
              lineBoundaries.set(all.length());
              if (Notes.isNote(line)) {
                seams.set(all.length());
              } else {
                int start = all.length();
                all.append(
                    Letters.of(Line.of(line).words(), place -> wordBoundaries.set(start + place)));
                if (line.indexOf('<') >= 0) {
                  Letters.ADDED_LINK
                      .matcher(line)
                      .results()
                      .forEach(link -> linked.append(Letters.of(link.group(1))).append(' '));
                }
              }
            });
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
    return letters.length() + links.length() + 200;
  }
}
