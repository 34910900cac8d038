package kombridge.bounces;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import kombridge.blame.Complaints;
import kombridge.blame.Failure;
import kombridge.blame.Fault;
import kombridge.hosting.Asker;
import kombridge.hosting.Members;
import kombridge.importer.Request;
import kombridge.mime.DeliveryReport;
import kombridge.mime.Mail;
import kombridge.mirror.Mentions;
import kombridge.store.Changes;
import kombridge.store.Delivery;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.store.Troubles;

/** Acts on bounces and complaint reports. The changes also finish the entry. */
public final class BounceMail {

  private final Store store;
  private final Members members;
  private final BounceScore score;
  private final Undelivered undelivered;

  public BounceMail(Store store, Members members, BounceScore score, Undelivered undelivered) {
    this.store = store;
    this.members = members;
    this.score = score;
    this.undelivered = undelivered;
  }

  /** Unsubscribes the subscriber whose signed address or link the report carries. */
  public Changes complaint(Entry entry, Mail report) throws IOException {
    List<String> evidence = Complaints.evidence(report);
    Optional<Subscriber> subscriber =
        Stream.concat(
                entry.envelope().asked().map(Envelope.Asked::text).stream(), evidence.stream())
            .flatMap(text -> store.stamps().subscriberIn(text).stream())
            .findFirst()
            .flatMap(store.subscribers()::get);
    if (evidence.isEmpty() || subscriber.isEmpty()) {
      return () ->
          store
              .outcomes()
              .done(entry, "ignored: a report that is not a complaint from a known subscriber");
    }
    return () -> {
      members.leave(Asker.holder(subscriber.get()), subscriber.get().address(), false);
      store
          .outcomes()
          .done(
              entry, "a complaint from <" + subscriber.get().address() + ">, who is unsubscribed");
    };
  }

  /** For mail to one of the signed bounce addresses. */
  public Changes bounce(Entry entry, Request address, Mail mail) throws IOException {
    Optional<Failure> read = DeliveryReport.read(mail).map(Failure::of);
    if (read.isEmpty()) {
      return () ->
          store
              .outcomes()
              .done(entry, "sent to a bounce address, but reports no permanent failure");
    }
    Failure failure = read.get();
    List<Changes> changes = new ArrayList<>();
    Optional<Delivery> delivery;
    if (address instanceof Request.SubscriberBounce bounce) {
      delivery =
          Mentions.ids(mail).stream()
              .flatMap(id -> store.outbox().toSubscriber(bounce.subscriber(), id).stream())
              .findFirst();
      if (failure.fault() == Fault.ADDRESS) {
        changes.add(score.add(bounce.subscriber(), failure.words()));
      }
    } else {
      delivery = store.outbox().get(((Request.DeliveryBounce) address).delivery());
    }
    if (delivery.isPresent() && delivery.get().state() == Delivery.State.SENT) {
      changes.add(undelivered.tell(delivery.get(), failure));
      changes.add(
          () -> store.outbox().finish(delivery.get(), Delivery.State.FAILED, failure.words()));
    }
    if (failure.fault() == Fault.SETUP) {
      changes.add(() -> store.troubles().note(Troubles.Kind.REPORTED, failure.words()));
    }
    return Changes.all(changes)
        .and(
            () -> store.outcomes().done(entry, describe(failure.fault()) + ": " + failure.words()));
  }

  private static String describe(Fault fault) {
    return switch (fault) {
      case ADDRESS -> "a bounce that blames the recipient's address";
      case MAIL -> "a bounce that blames the mail's size or content";
      case SETUP -> "a bounce that blames the gateway's set-up";
      case UNKNOWN -> "a bounce whose cause is not known";
    };
  }
}
