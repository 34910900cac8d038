package kombridge.importer.triage;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import kombridge.audience.Readers;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;

/**
 * Decides what a mail is: an echo, a duplicate, something to hold, or new. It touches neither the
 * server nor the store.
 */
public final class MailTriage {
  /** lyskomd takes 512 recipients and links on a text. */
  private static final int MOST_RECIPIENTS = 500;

  /**
   * One of the conferences that the mail is addressed to.
   *
   * @param copy the text that the mail already is, or has been, in the conference that would get it
   */
  record Target(ConfNo addressed, Policy.Ruling ruling, Optional<TextNo> copy) {}

  /**
   * A text that an earlier copy of the mail became, and that still exists.
   *
   * @param conferences every conference that it is or has been in
   * @param readableIn if it relies on other texts, the conferences that have all of those
   */
  record Copy(TextNo text, Variant variant, Set<ConfNo> conferences, Set<ConfNo> readableIn) {}

  /**
   * All that the decision depends on.
   *
   * @param open those that anyone may read, among the conferences of the rulings and the copies
   * @param tidy those that want tidy texts, among the same conferences
   */
  public record Facts(
      Optional<Echoes.Echo> echo,
      List<Target> targets,
      List<Copy> copies,
      Set<ConfNo> open,
      Set<ConfNo> tidy) {}

  /** What a mail is. */
  public sealed interface Decision {}

  /** The gateway's own mail, come back. */
  public record Own(Echoes.Echo echo) implements Decision {}

  /** The mail is this text already, which is to gain the conferences that lack it. */
  public record Duplicate(TextNo text, List<ConfNo> added) implements Decision {}

  /**
   * These of its targets do not admit the mail, for the same reason. Any others have it already.
   */
  public record Diverted(List<ConfNo> targets, Policy.Ruling ruling) implements Decision {}

  /** The mail gets texts of its own in these conferences. */
  public record New(List<ConfNo> conferences, Set<String> barredTypes) implements Decision {}

  /** The targets cannot be treated alike, so each group is to be decided on its own. */
  public record Split(List<List<ConfNo>> groups) implements Decision {}

  private MailTriage() {}

  public static Decision decide(Facts facts) {
    if (facts.echo().isPresent()) {
      return new Own(facts.echo().get());
    }
    List<Target> lacking =
        facts.targets().stream().filter(target -> target.copy().isEmpty()).toList();
    if (lacking.isEmpty()) {
      return new Duplicate(
          facts.targets().get(facts.targets().size() - 1).copy().orElseThrow(), List.of());
    }
    Map<Object, List<ConfNo>> groups = new LinkedHashMap<>();
    Set<ConfNo> admitted = new LinkedHashSet<>();
    for (Target target : lacking) {
      Object group = target.ruling();
      if (target.ruling() instanceof Policy.Admit admit) {
        admitted.add(admit.conference());
        group =
            Readers.mayShareText(Set.of(admit.conference()), facts.open())
                ? List.of(
                    admit.barredTypes(),
                    facts.tidy().contains(admit.conference()),
                    (admitted.size() - 1) / MOST_RECIPIENTS)
                : admit.conference();
      }
      groups.computeIfAbsent(group, key -> new ArrayList<>()).add(target.addressed());
    }
    if (groups.size() > 1) {
      return new Split(List.copyOf(groups.values()));
    }
    Policy.Ruling ruling = lacking.get(0).ruling();
    if (ruling instanceof Policy.Admit admit) {
      return admitted(facts, List.copyOf(admitted), admit.barredTypes());
    }
    return new Diverted(lacking.stream().map(Target::addressed).toList(), ruling);
  }

  private static Decision admitted(Facts facts, List<ConfNo> conferences, Set<String> barredTypes) {
    for (Copy copy : facts.copies()) {
      Set<ConfNo> all = new HashSet<>(conferences);
      all.addAll(copy.conferences());

      Variant variant = copy.variant();
      if (variant.barredTypes().equals(barredTypes)
          && (!variant.tidy() || facts.tidy().containsAll(conferences))
          && (variant.reliedOn().isEmpty() || copy.readableIn().containsAll(conferences))
          && all.size() <= MOST_RECIPIENTS
          && Readers.mayShareText(all, facts.open())) {
        return new Duplicate(copy.text(), conferences);
      }
    }
    return new New(conferences, barredTypes);
  }
}
