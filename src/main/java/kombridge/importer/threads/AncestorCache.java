package kombridge.importer.threads;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import kombridge.kom.TextNo;
import kombridge.tidy.Ancestor;

/**
 * The latest ancestors, ready for searching. A text's content never changes, so none gets stale.
 */
public final class AncestorCache {
  private static final int MOST_CHARACTERS = 4_000_000;

  private final Map<TextNo, Ancestor> latest = new LinkedHashMap<>(64, 0.75f, true);
  private int size;

  Optional<Ancestor> get(TextNo text) {
    return Optional.ofNullable(latest.get(text));
  }

  void add(Ancestor ancestor) {
    size += latest.put(ancestor.number(), ancestor) == null ? ancestor.size() : 0;
    for (Iterator<Ancestor> oldest = latest.values().iterator();
        size > MOST_CHARACTERS;
        oldest.remove()) {
      size -= oldest.next().size();
    }
  }
}
