package kombridge.audience;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import kombridge.config.Conference;
import kombridge.store.Delivery;
import kombridge.store.Outgoing;
import kombridge.store.Subscriber;
import org.apiguardian.api.API;

/** Decides, when a delivery's turn has come, whether its recipient is still meant to have it. */
@API(status = INTERNAL)
public final class Addressees {
  /** What is to become of a delivery. */
  public sealed interface Verdict {}

  public record Send() implements Verdict {}

  /** The recipient is not to have it, now or later. */
  public record Drop(String reason) implements Verdict {}

  /** The configuration no longer names the recipient. If that is a mistake, it can be retried. */
  public record Fail(String reason) implements Verdict {}

  private Addressees() {}

  /**
   * Decides by the store and the configuration as they are now.
   *
   * @param subscriber the subscriber whom the delivery is for, if there is still such a one
   * @param conference the conference that it is sent for, if that is still served
   */
  public static Verdict decide(
      Delivery delivery, Optional<Subscriber> subscriber, Optional<Conference> conference) {
    if (delivery.subscriber() != 0) {
      return subscriber.filter(found -> found.state() != Subscriber.State.LEFT).isPresent()
          ? new Send()
          : new Drop("the subscriber has left");
    }
    boolean formerList =
        delivery.mail().kind() == Outgoing.Kind.TEXT
            && conference
                .flatMap(Conference::list)
                .filter(delivery.recipient()::equalsIgnoreCase)
                .isEmpty();
    return formerList ? new Fail("the conference no longer mirrors this list") : new Send();
  }
}
