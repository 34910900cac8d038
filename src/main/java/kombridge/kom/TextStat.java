package kombridge.kom;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** All about a text but its content. The author of an anonymous text is {@link ConfNo#NONE}. */
public record TextStat(Instant created, ConfNo author, List<Misc> misc, List<AuxItem> auxItems) {
  private static final Set<Misc.Kind> RECIPIENTS =
      Set.of(Misc.Kind.RECIPIENT, Misc.Kind.CC_RECIPIENT, Misc.Kind.BCC_RECIPIENT);

  /** The recipients of every kind that the asker may see. */
  public List<ConfNo> recipients() {
    return numbers(RECIPIENTS).map(ConfNo::new).toList();
  }

  /** The texts that this one is a comment or a footnote to. */
  public List<TextNo> parents() {
    return numbers(Set.of(Misc.Kind.COMMENT_TO, Misc.Kind.FOOTNOTE_TO)).map(TextNo::new).toList();
  }

  /** The comments and footnotes to this text. */
  @API(status = INTERNAL)
  public List<TextNo> children() {
    return numbers(Set.of(Misc.Kind.COMMENT_IN, Misc.Kind.FOOTNOTE_IN)).map(TextNo::new).toList();
  }

  /** Who has made the conference a recipient, if it was not the author. */
  @API(status = INTERNAL)
  public Optional<ConfNo> addedBy(ConfNo conference) {
    return IntStream.range(1, misc.size())
        .filter(
            i ->
                misc.get(i).kind() == Misc.Kind.SENT_BY
                    && RECIPIENTS.contains(misc.get(i - 1).kind())
                    && misc.get(i - 1).number() == conference.value())
        .mapToObj(i -> new ConfNo(misc.get(i).number()))
        .findFirst();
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

  /** The text that its author has marked this one as a part of, with mx-mime-belongs-to. */
  @API(status = INTERNAL)
  public Optional<TextNo> owner() {
    return byAuthor().firstAux(AuxTag.MX_MIME_BELONGS_TO).flatMap(TextNo::parse);
  }

  /** Whether its author has given it a mail's sender or headers. */
  @API(status = INTERNAL)
  public boolean hasMailHeaders() {
    return !byAuthor().aux(AuxTag.MX_FROM).isEmpty() || !byAuthor().aux(AuxTag.MX_MISC).isEmpty();
  }

  /** Whether the gateway has written it in its own words, and not made it from a mail. */
  @API(status = INTERNAL)
  public boolean isOwnLetterOf(ConfNo gateway) {
    return author.equals(gateway) && !hasMailHeaders() && owner().isEmpty();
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
