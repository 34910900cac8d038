package kombridge.importer;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import kombridge.kom.Access;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.TextNo;
import kombridge.store.ExportIds;
import kombridge.store.Index;
import org.slf4j.LoggerFactory;

/**
 * Finds a mail's parent, and the replies that came before it. A reply hangs under the best parent
 * that is known, and moves when a better one comes: a nearer one, or the same in its own
 * conference.
 */
final class ReplyLinks {
  /** A comment link. A lower rank is a better parent. */
  record Tie(TextNo parent, int rank) {}

  /** A reply that the new text is a better parent for. */
  record Adoption(Index.Known reply, int rank) {}

  /** A reply waits for its nearest ancestors only. */
  private static final int MOST_AWAITED = 10;

  private final Index index;
  private final Snapshot snapshot;
  private final Forecast forecast;

  ReplyLinks(Index index, Snapshot snapshot, Forecast forecast) {
    this.index = index;
    this.snapshot = snapshot;
    this.forecast = forecast;
  }

  /** The best of the ancestors that the mail names and the gateway knows, imported or exported. */
  Optional<Tie> parent(ThreadNames names, List<ConfNo> targets) throws IOException {
    for (int position = 0; position < names.parents().size(); position++) {
      String name = names.parents().get(position);
      List<TextNo> copies =
          Stream.concat(index.named(name).stream(), forecast.named(name).stream()).toList();
      Optional<TextNo> here = copies.stream().filter(copy -> isIn(copy, targets)).findFirst();
      Optional<TextNo> best = here.isPresent() ? here : exported(name, targets);
      if (best.isPresent() || !copies.isEmpty()) {
        return Optional.of(
            new Tie(best.orElseGet(() -> copies.get(0)), rank(position, best.isPresent())));
      }
    }
    return Optional.empty();
  }

  /**
   * The exported text that a mail answers. If its parent is a mail that is in none of the
   * conferences, such as an earlier reply that went to an author alone, that one's parent counts.
   */
  Optional<TextNo> exportedAncestor(ThreadNames names, List<ConfNo> targets) throws IOException {
    return parent(names, targets).stream()
        .flatMap(tie -> lineage(tie.parent()).stream())
        .takeWhile(text -> !isIn(text, targets))
        .filter(text -> forecast.text(text).isEmpty() && index.mainOf(text).isEmpty())
        .findFirst();
  }

  /** Anyone can make up an ID without our tag, so such a one counts only within the targets. */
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
   * The replies that a mail with these names is a better parent for. The text {@code from} and its
   * ancestors are left out, so that no links form a ring.
   */
  List<Adoption> adoptions(ThreadNames names, List<ConfNo> targets, Optional<TextNo> from) {
    Map<TextNo, Adoption> found = new LinkedHashMap<>();
    for (String name : names.own()) {
      for (Index.Awaiting awaiting : index.awaiting(name)) {
        int rank = rank(awaiting.position(), isIn(awaiting.reply().text(), targets));
        if (rank < awaiting.reply().parentRank()) {
          found.putIfAbsent(awaiting.reply().text(), new Adoption(awaiting.reply(), rank));
        }
      }
    }
    if (!found.isEmpty()) {
      from.map(this::lineage).orElse(List.of()).forEach(found::remove);
    }
    return List.copyOf(found.values());
  }

  /** Makes the links on the server, and returns those that it took. */
  static List<Adoption> link(Connection kom, TextNo parent, List<Adoption> adoptions)
      throws IOException {
    List<Adoption> linked = new ArrayList<>();
    for (Adoption adoption : adoptions) {
      TextNo reply = adoption.reply().text();
      if (comment(kom, reply, parent)) {
        linked.add(adoption);
        unlinkOthers(kom, reply, parent, adoption.reply().parent());
      }
    }
    return linked;
  }

  /**
   * Links the earlier replies that the index has for a text, since a crash may have undone that.
   */
  void linkAgain(Connection kom, TextNo parent) throws IOException {
    for (TextNo reply : index.repliesTo(parent)) {
      if (reply.value() < parent.value() && comment(kom, reply, parent)) {
        unlinkOthers(kom, reply, parent, Optional.empty());
      }
    }
  }

  /**
   * Removes a reply's other parents, but for those that people have given it. The server is asked,
   * since a crash may have brought back a link that the index no longer knows.
   */
  private static void unlinkOthers(
      Connection kom, TextNo reply, TextNo parent, Optional<TextNo> former) throws IOException {
    Set<TextNo> others = new HashSet<>(former.stream().toList());
    try {
      new Access(kom).text(reply).ifPresent(stat -> others.addAll(stat.byAuthor().parents()));
    } catch (ProtocolException e) {
      LoggerFactory.getLogger(ReplyLinks.class)
          .debug("the links of text {} cannot be read", reply, e);
    }
    others.remove(parent);
    for (TextNo other : others) {
      kom.callUnless(
          Calls.subComment(reply, other),
          KomError.NO_SUCH_TEXT,
          KomError.NOT_COMMENT,
          KomError.PERMISSION_DENIED);
    }
  }

  /** Whether the link is there afterwards. */
  private static boolean comment(Connection kom, TextNo reply, TextNo parent) throws IOException {
    try {
      return !reply.equals(parent) && kom.call(Calls.addComment(reply, parent));
    } catch (KomException e) {
      if (e.error().temporary()) {
        throw e;
      }
      return e.is(KomError.ALREADY_COMMENT);
    }
  }

  /** Records the names of a text, and the links that replies have got to it. */
  void recordNames(TextNo text, ThreadNames names, List<Adoption> linked) {
    names.own().forEach(name -> index.addAlias(name, text));
    linked.forEach(adoption -> index.relink(adoption.reply().text(), text, adoption.rank()));
  }

  /**
   * Records a new mail: its names, its replies, and the parents that would be better than its own.
   */
  void recordMail(Index.Known mail, ThreadNames names, List<Adoption> linked) {
    index.add(mail);
    recordNames(mail.text(), names, linked);
    for (int position = 0;
        position < Math.min(names.parents().size(), MOST_AWAITED)
            && rank(position, true) < mail.parentRank();
        position++) {
      index.await(names.parents().get(position), mail.text(), position);
    }
  }

  boolean hasNames(TextNo text, ThreadNames names) {
    return names.own().stream().allMatch(name -> index.named(name).contains(text));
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

  private static int rank(int position, boolean sameConference) {
    return 2 * position + (sameConference ? 0 : 1);
  }
}
