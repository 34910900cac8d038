package kombridge.bounces;

import static java.util.stream.Collectors.toMap;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import kombridge.blame.SameRefusal;
import kombridge.store.Delivery;
import kombridge.store.Fates;
import kombridge.store.Outbox;
import kombridge.store.Troubles;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Weighs each of the relay's refusals against what it did with the mail's other deliveries. It
 * remembers what it has read, so it serves for one pass through the chores.
 */
final class Refusals {
  /** What a refusal says of its recipient. */
  enum Weight {
    /** The relay has taken the mail for nobody so far, and has yet to answer for some. */
    TOO_EARLY,
    /** Nothing, since many got the same and the mail was taken for nobody. */
    SAME_FOR_ALL,
    /** What its words say. */
    ITS_OWN
  }

  private static final Logger LOG = LoggerFactory.getLogger(Refusals.class);

  private final Outbox outbox;
  private final Fates fates;
  private final Troubles troubles;

  /** Both maps go by Message-ID: a delivery that still waited, and who got the same refusal. */
  private final Map<String, Delivery> awaited = new HashMap<>();

  private final Map<String, Set<String>> alike = new HashMap<>();

  Refusals(Outbox outbox, Troubles troubles) {
    this.outbox = outbox;
    this.fates = outbox.fates();
    this.troubles = troubles;
  }

  /** When it finds a mail that was refused for all, it shows that to the operator. */
  Weight weigh(Delivery refused) {
    String id = refused.mail().messageId();
    if (!alike.containsKey(id)) {
      if (stillWaits(awaited.get(id))) {
        return Weight.TOO_EARLY;
      }
      Optional<Delivery> waiting =
          fates.anyAccepted(id) || fates.count(id) < SameRefusal.MANY
              ? Optional.empty()
              : fates.lastWaiting(id);
      if (waiting.isPresent()) {
        awaited.put(id, waiting.get());
        return Weight.TOO_EARLY;
      }
      // It is asked again, since the last delivery may just have been accepted.
      alike.put(id, fates.anyAccepted(id) ? Set.of() : refusedAlike(id));
    }
    return alike.getOrDefault(id, Set.of()).contains(refused.recipient())
        ? Weight.SAME_FOR_ALL
        : Weight.ITS_OWN;
  }

  private boolean stillWaits(@Nullable Delivery delivery) {
    return delivery != null
        && outbox
            .get(delivery.id())
            .filter(now -> now.state() == Delivery.State.WAITING)
            .isPresent();
  }

  private Set<String> refusedAlike(String id) {
    Map<String, String> words =
        fates.failed(id).stream()
            .collect(toMap(Delivery::recipient, Delivery::reason, (first, second) -> second));
    Set<String> many = SameRefusal.among(words);
    if (!many.isEmpty()) {
      String said = words.getOrDefault(Collections.min(many), "");
      String shown = many.size() + " recipients of " + id + ": " + said;
      troubles.note(Troubles.Kind.REFUSED_FOR_ALL, shown);
      LOG.warn("no bounce is counted, since the relay gave the same refusal for {}", shown);
    }
    return many;
  }
}
