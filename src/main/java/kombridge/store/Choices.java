package kombridge.store;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kombridge.config.Citation;
import kombridge.config.Conference;
import org.apiguardian.api.API;

/**
 * What a subscriber gets, and how.
 *
 * @param ownPosts whether their own mail comes back to them
 * @param passedOn whether they get others' mail, and not only what is written in LysKOM
 * @param moderated whether their mail is held for the supervisor
 * @param style theirs in place of the conference's
 */
@API(status = INTERNAL)
public record Choices(
    Mode delivery, boolean ownPosts, boolean passedOn, boolean moderated, Optional<Style> style) {
  public static final Choices USUAL = new Choices(Mode.MAIL, true, true, false, Optional.empty());

  /** How posts are sent. */
  public enum Mode {
    MAIL,
    DIGEST,
    NONE
  }

  /** How a text is made into mail. */
  public record Style(Citation citation, String footer) {}

  public Choices with(Mode mode) {
    return new Choices(mode, ownPosts, passedOn, moderated, style);
  }

  /** What someone who comes back starts with. Leaving is no way out of being moderated. */
  public Choices afresh() {
    return new Choices(USUAL.delivery, USUAL.ownPosts, USUAL.passedOn, moderated, USUAL.style);
  }

  /** With one choice changed, by its name on the command line. Empty if either word is unknown. */
  public Optional<Choices> with(String key, String value) {
    String word = value.toLowerCase(Locale.ROOT);
    Optional<Boolean> flag =
        word.matches("true|false") ? Optional.of(Boolean.valueOf(word)) : Optional.empty();
    return switch (key) {
      case "delivery" ->
          Stream.of(Mode.values())
              .filter(mode -> mode.name().equalsIgnoreCase(word))
              .findFirst()
              .map(this::with);
      case "own-posts" -> flag.map(on -> new Choices(delivery, on, passedOn, moderated, style));
      case "passed-on" -> flag.map(on -> new Choices(delivery, ownPosts, on, moderated, style));
      case "moderated" -> flag.map(on -> new Choices(delivery, ownPosts, passedOn, on, style));
      case "own-footer" ->
          flag.filter(on -> !on)
              .map(off -> new Choices(delivery, ownPosts, passedOn, moderated, Optional.empty()));
      default -> Optional.empty();
    };
  }

  /** The subscribers in groups that have the same style, and so can share one mail. */
  public static Collection<List<Subscriber>> byStyle(Stream<Subscriber> subscribers) {
    return subscribers
        .collect(
            Collectors.groupingBy(
                each -> each.choices().style(), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** The conference as it is for this subscriber. */
  public Conference view(Conference conference) {
    return style
        .map(
            own ->
                conference.with(
                    own.citation(), own.footer(), conference.passOn(), conference.sender()))
        .orElse(conference);
  }
}
