package kombridge.importer.threads;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.importer.lookup.Snapshot;
import kombridge.importer.reading.ThreadNames;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.ExportIds;
import kombridge.store.Index;

/**
 * Finds a mail's parent, and the replies that came before it. A reply hangs under the best parent
 * that is known, and moves when a better one comes: a nearer one, or the same in its own
 * conference.
 */
public final class ReplyLinks {
  private final Index index;
  private final Snapshot snapshot;
  private final Forecast forecast;

  public ReplyLinks(Index index, Snapshot snapshot, Forecast forecast) {
    this.index = index;
    this.snapshot = snapshot;
    this.forecast = forecast;
  }

  /** The best of the ancestors that the mail names and the gateway knows, imported or exported. */
  public Optional<Threading.Tie> parent(ThreadNames names, List<ConfNo> targets)
      throws IOException {
    for (int position = 0; position < names.parents().size(); position++) {
      String name = names.parents().get(position);
      List<TextNo> copies =
          Stream.concat(index.named(name).stream(), forecast.named(name).stream()).toList();
      Optional<TextNo> here = copies.stream().filter(copy -> isIn(copy, targets)).findFirst();
      Optional<TextNo> best = here.isPresent() ? here : exported(name, targets);
      if (best.isPresent() || !copies.isEmpty()) {
        return Optional.of(
            new Threading.Tie(
                best.orElseGet(() -> copies.get(0)), Threading.rank(position, best.isPresent())));
      }
    }
    return Optional.empty();
  }

  /**
   * The exported text that a mail answers. If its parent is a mail that is in none of the
   * conferences, such as an earlier reply that went to an author alone, that one's parent counts.
   */
  public Optional<TextNo> exportedAncestor(ThreadNames names, List<ConfNo> targets)
      throws IOException {
    return parent(names, targets).stream()
        .flatMap(tie -> lineage(tie.parent()).stream())
        .takeWhile(text -> !isIn(text, targets))
        .filter(text -> forecast.text(text).isEmpty() && index.mainOf(text).isEmpty())
        .findFirst();
  }

  /**
   * The exported text that has this Message-ID. Anyone can make up an ID that lacks the gateway's
   * stamp, so that counts only if the text is in one of the targets.
   */
  private Optional<TextNo> exported(String id, List<ConfNo> targets) throws IOException {
    ExportIds ids = snapshot.exportIds();
    Optional<TextNo> ours = ids.verified(id);
    Optional<TextNo> claimed =
        ours.isPresent() ? Optional.empty() : ids.claimed(id, snapshot.config());
    return claimed.isPresent()
            && snapshot
                .access()
                .text(claimed.get())
                .filter(text -> !Collections.disjoint(text.recipients(), targets))
                .isPresent()
        ? claimed
        : ours;
  }

  /**
   * The mail's place in its thread, with the replies that it is a better parent for. The text
   * {@code from} and its ancestors are left out, so that no links form a ring.
   */
  public Threading threading(ThreadNames names, List<ConfNo> targets, Optional<TextNo> from) {
    Map<TextNo, Threading.Adoption> found = new LinkedHashMap<>();
    for (String name : names.own()) {
      for (Index.Awaiting awaiting : index.awaiting(name)) {
        int rank = Threading.rank(awaiting.position(), isIn(awaiting.reply().text(), targets));
        if (rank < awaiting.reply().parentRank()) {
          found.putIfAbsent(
              awaiting.reply().text(), new Threading.Adoption(awaiting.reply(), rank));
        }
      }
    }
    if (!found.isEmpty()) {
      from.map(this::lineage).orElse(List.of()).forEach(found::remove);
    }
    return new Threading(index, names, List.copyOf(found.values()));
  }

  private List<TextNo> lineage(TextNo text) {
    Set<TextNo> line = new LinkedHashSet<>();
    Optional<TextNo> next = Optional.of(text);
    while (next.flatMap(forecast::text).isPresent() && line.add(next.orElseThrow())) {
      next =
          next.flatMap(forecast::text)
              .flatMap(coming -> coming.stat().parents().stream().findFirst());
    }
    next.map(index::lineage).ifPresent(line::addAll);
    return List.copyOf(line);
  }

  private boolean isIn(TextNo text, List<ConfNo> conferences) {
    return forecast
        .text(text)
        .map(coming -> coming.stat().recipients().stream())
        .orElseGet(() -> index.placements(text).stream().map(Index.Placement::conference))
        .anyMatch(conferences::contains);
  }
}
