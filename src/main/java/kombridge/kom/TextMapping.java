package kombridge.kom;

import java.util.List;

/**
 * The existing texts with local numbers from {@code begin} up to, but not including, {@code end}.
 *
 * @param more whether there are further texts in the direction that was asked for
 */
public record TextMapping(int begin, int end, boolean more, List<Entry> entries) {
  /** A text and its number within a conference, or among the texts of its author. */
  public record Entry(int local, TextNo text) {}
}
