package kombridge.lists;

import java.io.IOException;
import java.util.Optional;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Outbox;

/** Acts on mail to one of the signed bounce addresses. */
final class BounceMail {
  /** Tells those who are to hear that a delivery has failed. */
  interface Reporter {
    Changes report(Delivery delivery, String reason) throws IOException;
  }

  private final Outbox outbox;
  private final Reporter reporter;
  private final Bounces bounces;
  private final Outcomes outcomes;

  BounceMail(Outbox outbox, Bounces bounces, Reporter reporter, Outcomes outcomes) {
    this.reporter = reporter;
    this.outbox = outbox;
    this.bounces = bounces;
    this.outcomes = outcomes;
  }

  /** The changes also finish the entry. */
  Changes prepare(Entry entry, Request address, Mail mail) throws IOException {
    Optional<String> failure = Robots.permanentFailure(mail);
    if (failure.isEmpty()) {
      return () ->
          outcomes.done(entry, "sent to a bounce address, but reports no permanent failure");
    }
    Changes consequence =
        address instanceof Request.SubscriberBounce bounce
            ? bounces.score(bounce.subscriber(), failure.get())
            : fail(((Request.DeliveryBounce) address).delivery(), failure.get());
    return consequence.and(() -> outcomes.done(entry, failure.get()));
  }

  private Changes fail(long id, String reason) throws IOException {
    Optional<Delivery> sent = outbox.get(id).filter(found -> found.state() == Delivery.State.SENT);
    return sent.isEmpty()
        ? Changes.NONE
        : reporter
            .report(sent.get(), reason)
            .and(() -> outbox.finish(sent.get(), Delivery.State.FAILED, reason));
  }
}
