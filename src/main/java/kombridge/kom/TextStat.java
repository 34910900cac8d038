package kombridge.kom;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All about a text but its content. The author of an anonymous text is {@link ConfNo#NONE}. */
public record TextStat(Instant created, ConfNo author, List<Misc> misc, List<AuxItem> auxItems) {
  /** The recipients of every kind that the asker may see. */
  public List<ConfNo> recipients() {
    return numbers(Set.of(Misc.Kind.RECIPIENT, Misc.Kind.CC_RECIPIENT, Misc.Kind.BCC_RECIPIENT))
        .map(ConfNo::new)
        .toList();
  }

  /** The texts that this one is a comment or a footnote to. */
  public List<TextNo> parents() {
    return numbers(Set.of(Misc.Kind.COMMENT_TO, Misc.Kind.FOOTNOTE_TO)).map(TextNo::new).toList();
  }

  /** Without the recipients, links and aux-items that others than the author have added. */
  public TextStat byAuthor() {
    List<Misc> own =
        IntStream.range(0, misc.size())
            .filter(i -> i + 1 == misc.size() || misc.get(i + 1).kind() != Misc.Kind.SENT_BY)
            .mapToObj(misc::get)
            .toList();
    return new TextStat(
        created,
        author,
        own,
        auxItems.stream().filter(item -> item.creator().equals(author)).toList());
  }

  public List<String> aux(AuxTag tag) {
    return AuxItem.texts(auxItems, tag);
  }

  public Optional<String> firstAux(AuxTag tag) {
    return aux(tag).stream().findFirst();
  }

  private Stream<Integer> numbers(Set<Misc.Kind> kinds) {
    return misc.stream().filter(entry -> kinds.contains(entry.kind())).map(Misc::number);
  }
}
