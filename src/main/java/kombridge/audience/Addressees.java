package kombridge.audience;

import java.util.Optional;
import kombridge.config.Conference;
import kombridge.mirror.ListAddress;
import kombridge.store.Delivery;
import kombridge.store.Outgoing;
import kombridge.store.Subscriber;

/** Decides, when a delivery's turn has come, whether its recipient is still meant to have it. */
public final class Addressees {
  /** What is to become of a delivery. */
  public sealed interface Sending {}

  public record Send() implements Sending {}

  /** The recipient is not to have it, now or later. */
  public record Drop(String reason) implements Sending {}

  /** The configuration no longer names the recipient. If that is a mistake, it can be retried. */
  public record Fail(String reason) implements Sending {}

  private Addressees() {}

  /**
   * Decides by the store and the configuration as they are now.
   *
   * @param subscriber the subscriber whom the delivery is for, if there is still such a one
   * @param conference the conference that it is sent for, if that is still served
   */
  public static Sending decide(
      Delivery delivery, Optional<Subscriber> subscriber, Optional<Conference> conference) {
    if (delivery.subscriber() != 0) {
      return subscriber
          .filter(found -> found.state() != Subscriber.State.LEFT)
          .map(found -> decide(found, conference))
          .orElse(new Drop("the subscriber has left"));
    }
    boolean formerList =
        delivery.mail().kind() == Outgoing.Kind.TEXT
            && conference.filter(found -> isList(delivery.recipient(), found)).isEmpty();
    return formerList ? new Fail("the conference no longer mirrors this list") : new Send();
  }

  /** Only the operator may subscribe an address that takes the mirrored list's commands. */
  private static Sending decide(Subscriber subscriber, Optional<Conference> conference) {
    if (conference.isEmpty()) {
      return new Fail("the conference is no longer served");
    }
    boolean asked =
        subscriber.source() == Subscriber.Source.MESSAGE
            || subscriber.source() == Subscriber.Source.MAIL;
    boolean commands =
        conference
            .flatMap(Conference::list)
            .filter(list -> ListAddress.of(list).isService(subscriber.address()))
            .isPresent();
    return asked && commands
        ? new Drop(
            "the address takes commands for the mirrored list, so only the operator may subscribe"
                + " it")
        : new Send();
  }

  /**
   * The conference as it signs a text that a member sends to an address of their choice. A list
   * obeys any command From its subscribed address, so that address is used only towards the list.
   */
  public static Conference sendingTo(String recipient, Conference conference) {
    return conference.list().isEmpty() || isList(recipient, conference)
        ? conference
        : conference.at("p" + conference.number());
  }

  /** Whether the address is the one for posts to the list that the conference mirrors. */
  public static boolean isList(String recipient, Conference conference) {
    return conference.list().filter(recipient::equalsIgnoreCase).isPresent();
  }
}
