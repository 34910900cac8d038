package kombridge.mime;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The lines of a text, which only a line feed ends. A final line feed starts no further line. Each
 * line is cut out when it is asked for, so millions of short ones take little memory.
 */
@API(status = INTERNAL)
public final class TextLines extends AbstractList<String> implements RandomAccess {
  private final String text;
  private final int[] ends;

  public TextLines(String text) {
    this.text = text.isEmpty() || text.endsWith("\n") ? text : text + "\n";
    this.ends = IntStream.range(0, this.text.length()).filter(this::isEnd).toArray();
  }

  private boolean isEnd(int offset) {
    return text.charAt(offset) == '\n';
  }

  @Override
  public String get(int index) {
    return text.substring(start(index), ends[index]);
  }

  @Override
  public int size() {
    return ends.length;
  }

  /** The lines from one index up to another, each with its line feed. */
  String text(int from, int to) {
    return text.substring(start(from), start(to));
  }

  private int start(int index) {
    return index == 0 ? 0 : ends[index - 1] + 1;
  }
}
