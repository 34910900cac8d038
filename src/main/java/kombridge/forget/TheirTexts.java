package kombridge.forget;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.Pending;
import kombridge.kom.TextMapping;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Deletions;

/**
 * Finds the texts made from a person's mail, on the server alone. Anyone can put {@code mx-from} on
 * a text, so only what the gateway's person has written counts.
 */
final class TheirTexts {
  private static final int PAGE = 200;

  private final Address address;
  private final Connection kom;
  private final ConfNo gateway;
  private final Set<TextNo> seen = new HashSet<>();
  private final NavigableSet<TextNo> theirs = new TreeSet<>(Comparator.comparing(TextNo::value));
  private final Set<TextNo> forwarded = new LinkedHashSet<>();
  private int next = 1;

  TheirTexts(Address address, Connection kom, ConfNo gateway) {
    this.address = address;
    this.kom = kom;
    this.gateway = gateway;
  }

  /**
   * Looks at the texts that have come since the last call, and returns all that are found so far.
   * The newest come first, so that a part is deleted before the text that tells whose it is.
   */
  List<TextNo> search() throws IOException {
    List<TextMapping.Entry> created = new Access(kom).createdTexts(gateway, next);
    for (int from = 0; from < created.size(); from += PAGE) {
      List<TextMapping.Entry> page = created.subList(from, Math.min(from + PAGE, created.size()));
      List<Pending<TextStat>> stats =
          page.stream().map(entry -> kom.send(Calls.getTextStat(entry.text()))).toList();
      for (int i = 0; i < page.size(); i++) {
        TextNo text = page.get(i).text();
        stats
            .get(i)
            .awaitUnless(KomError.NO_SUCH_TEXT)
            .ifPresent(stat -> judge(text, stat.byAuthor()));
        next = page.get(i).local() + 1;
      }
    }
    return List.copyOf(theirs.descendingSet());
  }

  /**
   * A part goes by the text that it belongs to, and by its own author only if that text is gone.
   */
  private void judge(TextNo text, TextStat stat) {
    Optional<TextNo> owner = stat.owner().filter(seen::contains);
    boolean named = isFrom(stat);
    if (owner.map(theirs::contains).orElse(named)) {
      theirs.add(text);
    } else if (named) {
      forwarded.add(text);
    }
    seen.add(text);
  }

  private boolean isFrom(TextStat stat) {
    return stat.author().equals(gateway) && stat.aux(AuxTag.MX_FROM).stream().anyMatch(address::is);
  }

  /** Whether this one main text is the person's. */
  boolean has(TextNo main) throws IOException {
    return new Access(kom).text(main).map(TextStat::byAuthor).filter(this::isFrom).isPresent();
  }

  /** The texts made from the person's mail where another person's mail enclosed it. */
  Set<TextNo> forwarded() {
    return forwarded;
  }

  /**
   * The deletion is noted first, so that the gateway repeats it if a crash of lyskomd undoes it.
   */
  void delete(TextNo text, Deletions deletions) throws IOException {
    deletions.add(text);
    kom.callUnless(Calls.deleteText(text), KomError.NO_SUCH_TEXT);
  }
}
