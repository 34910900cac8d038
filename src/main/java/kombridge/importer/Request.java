package kombridge.importer;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Optional;
import kombridge.store.Stamps;
import org.apiguardian.api.API;

/** What an address of the form {@code ADDRESS+REQUEST@} asks of the gateway. */
public sealed interface Request {
  /** The request of the address {@code postmaster@}. */
  String POSTMASTER = "postmaster";

  /** To join or to leave, once the sender has confirmed it. */
  record Wish(boolean joining) implements Request {}

  record Confirm(String token) implements Request {}

  /** To leave at once, by the address in a subscriber's own List-Unsubscribe. */
  record Leave(long subscriber) implements Request {}

  /** A bounce of mail to a subscriber. */
  record SubscriberBounce(long subscriber) implements Request {}

  /** A bounce of any other mail. */
  record DeliveryBounce(long delivery) implements Request {}

  record Postmaster() implements Request {}

  /** To be told how the list works. */
  @API(status = INTERNAL)
  record Help() implements Request {}

  /** Mail for the conference's supervisor. */
  @API(status = INTERNAL)
  record Owner() implements Request {}

  /** To get digests, once the sender has confirmed it. */
  @API(status = INTERNAL)
  record Digest() implements Request {}

  /** Whatever the mail's subject or first line asks for. */
  @API(status = INTERNAL)
  record Worded() implements Request {}

  /** To get mail again, by the address in a reminder to a suspended subscriber. */
  @API(status = INTERNAL)
  record Resume(long subscriber) implements Request {}

  /** To get every post again, by the address given to a subscriber who has digests or a pause. */
  @API(status = INTERNAL)
  record EveryPost(long subscriber) implements Request {}

  /** A provider's report of unwanted mail. It is known by its headers, and has no address. */
  @API(status = INTERNAL)
  record Complaint() implements Request {}

  /** Empty for what is unknown or forged. */
  static Optional<Request> parse(String text, Stamps stamps) {
    String[] words = text.split("-", 2);
    String rest = words.length > 1 ? words[1] : "";
    return switch (words[0] + (words.length > 1 ? "-" : "")) {
      case POSTMASTER -> Optional.of(new Postmaster());
      case "help" -> Optional.of(new Help());
      case "owner" -> Optional.of(new Owner());
      case "digest" -> Optional.of(new Digest());
      case "request" -> Optional.of(new Worded());
      case "resume-" ->
          stamps
              .verify(Stamps.Use.RESUME, rest)
              .<Request>map(Resume::new)
              .or(() -> stamps.verify(Stamps.Use.EVERY_POST, rest).map(EveryPost::new));
      case "subscribe", "join" -> Optional.of(new Wish(true));
      case "unsubscribe", "leave" -> Optional.of(new Wish(false));
      case "complaint-" -> Optional.of(new Complaint());
      case "confirm-" -> Optional.of(new Confirm(rest));
      case "unsubscribe-" -> stamps.verify(Stamps.Use.UNSUBSCRIBE, rest).map(Leave::new);
      case "bounce-" ->
          stamps
              .verify(Stamps.Use.SUBSCRIBER_BOUNCE, rest)
              .<Request>map(SubscriberBounce::new)
              .or(() -> stamps.verify(Stamps.Use.DELIVERY_BOUNCE, rest).map(DeliveryBounce::new));
      default -> Optional.empty();
    };
  }
}
