package kombridge.importer.threads;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kombridge.kom.Bytes;
import kombridge.kom.Calls;
import kombridge.kom.Connection;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Content;

/**
 * The texts that a batch is about to create, under the numbers that they get if nobody else writes
 * meanwhile. A reply can then be planned before its parent exists. Such a plan is carried out only
 * if all before it has gone as forecast.
 */
public final class Forecast {
  /**
   * A text as the server will have it.
   *
   * @param keptFile the file that the text announces, if that is too large for a text
   */
  public record Text(Bytes content, Optional<Content> keptFile, TextStat stat) {}

  /** Any server has room for so many comments to a text, beside its parts. */
  private static final int SURE_REPLIES = 16;

  private final Connection kom;
  private final Map<String, TextNo> names = new HashMap<>();
  private final Map<TextNo, Text> texts = new HashMap<>();
  private final Map<TextNo, Integer> replies = new HashMap<>();
  private int next;
  private int latestUsed;

  public Forecast(Connection kom) {
    this.kom = kom;
  }

  /** Sets aside the next so many numbers, and returns the first of them. */
  public TextNo reserve(int count) throws IOException {
    TextNo first = next == 0 ? kom.call(Calls.firstUnusedTextNo()) : new TextNo(next);
    next = first.value() + count;
    return first;
  }

  /**
   * Counts a reply to the text. True if the text is in the forecast, and surely has room for it.
   */
  public boolean reserveReply(TextNo parent) {
    return texts.containsKey(parent) && replies.merge(parent, 1, Integer::sum) <= SURE_REPLIES;
  }

  /** Adds a mail's texts, numbered from its main text on, and the names that replies call it by. */
  public void add(TextNo main, List<Text> coming, List<String> called) {
    for (int i = 0; i < coming.size(); i++) {
      texts.put(new TextNo(main.value() + i), coming.get(i));
    }
    called.forEach(name -> names.put(name, main));
  }

  Optional<TextNo> named(String name) {
    return Optional.ofNullable(names.get(name)).filter(number -> text(number).isPresent());
  }

  /** Also records the use, for {@link #takeLatestUsed}. So a caller must not cache the answer. */
  Optional<Text> text(TextNo number) {
    Text text = texts.get(number);
    latestUsed = Math.max(latestUsed, text == null ? 0 : number.value());
    return Optional.ofNullable(text);
  }

  /**
   * The highest of its texts that has been looked up since the last call, and that a plan thus
   * rests on.
   */
  public Optional<TextNo> takeLatestUsed() {
    Optional<TextNo> latest = Optional.of(latestUsed).filter(number -> number > 0).map(TextNo::new);
    latestUsed = 0;
    return latest;
  }
}
