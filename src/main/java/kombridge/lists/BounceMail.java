package kombridge.lists;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.importer.Outcomes;
import kombridge.importer.Request;
import kombridge.mime.DeliveryReport;
import kombridge.mime.Mail;
import kombridge.mirror.Mentions;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Outbox;
import kombridge.store.Troubles;

/** Acts on mail to one of the signed bounce addresses. */
final class BounceMail {
  private final Outbox outbox;
  private final Bounces bounces;
  private final Undelivered undelivered;
  private final Troubles troubles;
  private final Outcomes outcomes;

  BounceMail(
      Outbox outbox,
      Bounces bounces,
      Undelivered undelivered,
      Troubles troubles,
      Outcomes outcomes) {
    this.outbox = outbox;
    this.bounces = bounces;
    this.undelivered = undelivered;
    this.troubles = troubles;
    this.outcomes = outcomes;
  }

  /** The changes also finish the entry. */
  Changes prepare(Entry entry, Request address, Mail mail) throws IOException {
    Optional<Failure> read = DeliveryReport.read(mail).map(Failure::of);
    if (read.isEmpty()) {
      return () ->
          outcomes.done(entry, "sent to a bounce address, but reports no permanent failure");
    }
    Failure failure = read.get();
    List<Changes> changes = new ArrayList<>();
    Optional<Delivery> delivery;
    if (address instanceof Request.SubscriberBounce bounce) {
      delivery =
          Mentions.ids(mail).stream()
              .flatMap(id -> outbox.toSubscriber(bounce.subscriber(), id).stream())
              .findFirst();
      if (failure.fault() == Fault.ADDRESS) {
        changes.add(bounces.score(bounce.subscriber(), failure.words()));
      }
    } else {
      delivery = outbox.get(((Request.DeliveryBounce) address).delivery());
    }
    if (delivery.isPresent() && delivery.get().state() == Delivery.State.SENT) {
      changes.add(undelivered.tell(delivery.get(), failure));
      changes.add(() -> outbox.finish(delivery.get(), Delivery.State.FAILED, failure.words()));
    }
    if (failure.fault() == Fault.SETUP) {
      changes.add(() -> troubles.note(Troubles.Kind.REPORTED, failure.words()));
    }
    return Changes.all(changes)
        .and(() -> outcomes.done(entry, describe(failure.fault()) + ": " + failure.words()));
  }

  private static String describe(Fault fault) {
    return switch (fault) {
      case ADDRESS -> "a bounce for a fault of the address";
      case MAIL -> "a bounce for a fault of the mail";
      case SETUP -> "a bounce for a fault of our set-up";
      case UNKNOWN -> "a bounce that blames nobody";
    };
  }
}
